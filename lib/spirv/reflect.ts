/** What a shader needs from its pipeline: descriptors, push constants, inputs and outputs. */
import { findAccesses } from './accesses.js';
import { describeBinding, type ShaderBinding } from './bindings.js';
import type { Code } from './code.js';
import { BuiltIn, Capability, Decoration, Mode, SpvOp, Storage } from './grammar.js';
import { describeVaryings, usedBuiltIn, type Varying } from './varyings.js';

export type { DescriptorType, ImageShape, ShaderBinding } from './bindings.js';

export interface Reflection {
  readonly bindings: ShaderBinding[];
  readonly pushConstantSize: number;
  /** The bytes that each member in use starts at. */
  readonly usedConstantOffsets: number[];
  readonly inputs: Varying[];
  readonly outputs: Varying[];
  readonly writesPointSize: boolean;
  readonly hasEarlyFragmentTests: boolean;
  /** The output locations that it stores to, rising: for a fragment shader, colour attachments. */
  readonly writtenLocations: readonly number[];
  /** Whether it can reach buffers by address. */
  readonly usesAddresses: boolean;
  readonly declaresInputAttachments: boolean;
  readonly workgroupSize: readonly (number | undefined)[] | undefined;
  /** A lower bound: drivers may pad. */
  readonly sharedMemorySize: number;
}

function findWorkgroupSize({ module, entry, constants }: Code): (number | undefined)[] | undefined {
  for (const [id, { op, operands }] of module.globals) {
    const builtIn: BuiltIn | undefined = module.decoration(id, Decoration.BuiltIn);
    if (builtIn === BuiltIn.WorkgroupSize && op !== SpvOp.Variable && operands.length === 5)
      return Array.from(operands.subarray(2), (size) => constants.integer(size));
  }
  for (const [mode, ...sizes] of module.modesOf(entry) as Iterable<Iterable<Mode>>) {
    if (mode === Mode.LocalSize && sizes.length === 3) return sizes;
    if (mode === Mode.LocalSizeId && sizes.length === 3)
      return sizes.map((id) => constants.integer(id));
  }
  return undefined;
}

function findSharedMemorySize({ module, types, variables }: Code): number {
  let size = 0;
  for (const { storage, type, isUsed } of variables) {
    if (storage !== Storage.Workgroup || !isUsed) continue;
    // Blocks all start at the same address.
    const isBlock = module.decoration(type, Decoration.Block) !== undefined;
    size = isBlock ? Math.max(size, types.sizeOf(type)) : size + types.sizeOf(type);
  }
  return size;
}

export function reflect(code: Code): Reflection {
  const { module, entry, types, variables } = code;
  const inStorage = (...storages: Storage[]): Code['variables'] =>
    variables.filter(({ storage }) => storages.includes(storage));
  const samplers = inStorage(Storage.UniformConstant)
    .filter(({ type }) => module.global(types.elementOf(type)).op === SpvOp.TypeSampler)
    .map(({ id }) => id);
  const accesses = findAccesses(module, code.constants, code.use.roots, new Set(samplers));
  const [inputs, outputs] = [Storage.Input, Storage.Output].map((storage) =>
    inStorage(storage).filter(({ isInInterface }) => isInInterface),
  );
  const written = outputs
    .filter(({ id, hasInitializer }) => hasInitializer || accesses.get(id)?.writes)
    .flatMap((output) => describeVaryings(code, output).map(({ location }) => location));
  const pushed = inStorage(Storage.PushConstant);
  return {
    bindings: inStorage(Storage.UniformConstant, Storage.Uniform, Storage.StorageBuffer).map(
      (variable) => describeBinding(code, variable, accesses.get(variable.id)),
    ),
    pushConstantSize: pushed.reduce(
      (most, { type }) => Math.max(most, Math.ceil(types.sizeOf(type) / 4) * 4),
      0,
    ),
    usedConstantOffsets: pushed.flatMap((block) =>
      types
        .membersOf(block.type)
        .flatMap(({ start }, member) => (code.isMemberUsed(block, member) ? [start] : [])),
    ),
    inputs: inputs.flatMap((input) => describeVaryings(code, input)),
    outputs: outputs.flatMap((output) => describeVaryings(code, output)),
    writesPointSize: outputs.some((output) => usedBuiltIn(code, output, BuiltIn.PointSize)),
    hasEarlyFragmentTests: module
      .modesOf(entry)
      .some(([mode]) => mode === (Mode.EarlyFragmentTests as number)),
    writtenLocations: [...new Set(written)].sort((a, b) => a - b),
    usesAddresses: module.capabilities.includes(Capability.PhysicalStorageBufferAddresses),
    declaresInputAttachments: module.capabilities.includes(Capability.InputAttachment),
    workgroupSize: findWorkgroupSize(code),
    sharedMemorySize: findSharedMemorySize(code),
  };
}
