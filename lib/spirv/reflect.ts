/** What a shader needs from its pipeline: descriptors, push constants, inputs and outputs. */
import { refuse } from '../base/errors.js';
import { quote } from '../base/text.js';
import type { Format, NumericType } from '../vulkan/formats.js';
import { Decoration, Dim, IMAGE_FORMATS, Known, SpvOp, Storage } from './grammar.js';
import type { EntryPoint, SpirvModule } from './module.js';
import { findStaticUse, type VariableUse } from './static-use.js';
import type { Types } from './types.js';
import { refuseSpirv } from './words.js';

export type DescriptorType =
  | 'sampler'
  | 'combined-image-sampler'
  | 'sampled-image'
  | 'storage-image'
  | 'uniform-texel-buffer'
  | 'storage-texel-buffer'
  | 'uniform-buffer'
  | 'storage-buffer'
  | 'input-attachment';

export interface ImageShape {
  readonly dim: Dim;
  readonly isArrayed: boolean;
  readonly isMultisampled: boolean;
  readonly numeric: NumericType;
  readonly format: Format | undefined;
}

export interface ShaderBinding {
  readonly set: number;
  readonly binding: number;
  readonly name: string;
  readonly type: DescriptorType;
  /** 0 for an array with no length. */
  readonly count: number;
  /** Vulkan's static use, which counts branches that specialization removes. */
  readonly isUsed: boolean;
  /** The constant indices in use, rising; null if any is not constant. `[0]` if it is no array. */
  readonly usedElements: readonly number[] | null;
  /** This and what follows are of the code that is left once it is specialized. */
  readonly reads: boolean;
  readonly writes: boolean;
  readonly isAtomic: boolean;
  /** It is read or written, and by atomics alone. */
  readonly onlyAtomics: boolean;
  /** The samplers that an image is sampled or gathered through: itself, if it is combined. */
  readonly sampledWith: readonly { readonly set: number; readonly binding: number }[];
  /** It is sampled with a depth reference, or is the sampler for that. */
  readonly isCompared: boolean;
  /** It is storage, and is not declared `readonly`. */
  readonly isWritable: boolean;
  readonly image: ImageShape | undefined;
  readonly inputAttachmentIndex: number | undefined;
}

export interface Varying {
  readonly location: number;
  readonly count: number;
  readonly numeric: NumericType;
  readonly name: string;
  readonly isUsed: boolean;
}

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
  readonly workgroupSize: readonly (number | undefined)[] | undefined;
  readonly needsLocalSizeId: boolean;
  /** A lower bound. */
  readonly sharedMemorySize: number;
}

const STORAGE_IMAGE = 2;

function unsupported(what: string): never {
  refuse('UNSUPPORTED_SHADER', 'code', `declares ${what}, which this library cannot bind.`);
}

function describeImage(module: SpirvModule, types: Types, image: number, name: string): ImageShape {
  const { op, operands } = module.global(image);
  if (op !== SpvOp.TypeImage || operands.length < 8)
    refuseSpirv(`is damaged: %${image} is not an image type`);
  const dim: Dim = operands[2];
  if (dim > Dim.SubpassData) unsupported(`${name}, an image of an extension's kind`);
  const format = operands[7] === 0 ? undefined : IMAGE_FORMATS.at(operands[7] - 1);
  return {
    dim,
    isArrayed: operands[4] === 1,
    isMultisampled: operands[5] === 1,
    numeric: types.numericOf(operands[1]),
    format,
  };
}

function classify(
  module: SpirvModule,
  types: Types,
  type: number,
  storage: Storage,
  name: string,
): [DescriptorType, ImageShape?] {
  if (storage !== Storage.UniformConstant) {
    const isStorage =
      storage === Storage.StorageBuffer ||
      module.decoration(type, Decoration.BufferBlock) !== undefined;
    return [isStorage ? 'storage-buffer' : 'uniform-buffer'];
  }
  const { op, operands } =
    module.globals.get(type) ?? unsupported(`${name}, of an extension's type`);
  if (op === SpvOp.TypeSampler) return ['sampler'];
  const isCombined = op === SpvOp.TypeSampledImage;
  const image = describeImage(module, types, isCombined ? operands[1] : type, name);
  if (image.dim === Dim.Buffer) {
    const isStorage = !isCombined && operands[6] === STORAGE_IMAGE;
    return [isStorage ? 'storage-texel-buffer' : 'uniform-texel-buffer', image];
  }
  if (isCombined) return ['combined-image-sampler', image];
  return [
    image.dim === Dim.SubpassData
      ? 'input-attachment'
      : operands[6] === STORAGE_IMAGE
        ? 'storage-image'
        : 'sampled-image',
    image,
  ];
}

function describeBinding(
  module: SpirvModule,
  types: Types,
  id: number,
  storage: Storage,
  use: VariableUse | undefined,
): ShaderBinding {
  const set = module.decoration(id, Decoration.DescriptorSet);
  const binding = module.decoration(id, Decoration.Binding);
  if (set === undefined || binding === undefined)
    refuseSpirv(`has a uniform, %${id}, with no set and binding. Compile it for Vulkan`);
  const declared = types.pointee(id);
  const outer = module.globals.get(declared);
  const isUnsized = outer?.op === SpvOp.TypeRuntimeArray;
  const isArray = isUnsized || outer?.op === SpvOp.TypeArray;
  const element = isArray ? outer.operands[1] : declared;
  const given = module.names.get(id) || module.names.get(element);
  const name = `binding ${binding}${given ? ` (${quote(given)})` : ''}`;
  const count = isUnsized ? 0 : isArray ? types.constant(outer.operands[2]) : 1;
  if (count === undefined || (count === 0 && !isUnsized))
    unsupported(`${name} as an array whose length is 0 or a complex expression`);
  const [type, image] = classify(module, types, element, storage, name);
  const members =
    type === 'storage-buffer'
      ? Array.from(module.global(element).operands.subarray(1), (_, i) => i)
      : [];
  const has = (decoration: Decoration): boolean =>
    module.decoration(id, decoration) !== undefined ||
    (members.length > 0 &&
      members.every((member) => module.decoration(element, decoration, member) !== undefined));
  const isWritable = type.startsWith('storage') && !has(Decoration.NonWritable);
  return {
    set,
    binding,
    name,
    type,
    count,
    isUsed: use !== undefined,
    reads: (use?.reads ?? false) && !has(Decoration.NonReadable),
    writes: (use?.writes ?? false) && isWritable,
    isAtomic: use?.isAtomic ?? false,
    usedElements: !use ? [] : isArray ? null : [0],
    onlyAtomics: false,
    sampledWith: use?.reads && type === 'combined-image-sampler' ? [{ set, binding }] : [],
    isCompared: false,
    isWritable,
    image,
    inputAttachmentIndex: module.decoration(id, Decoration.InputAttachmentIndex),
  };
}

function describeVaryings(
  module: SpirvModule,
  types: Types,
  id: number,
  isUsed: boolean,
): Varying[] {
  const type = types.pointee(id);
  const name = quote(module.names.get(id) ?? `%${id}`);
  const describe = (location: number, each: number): Varying => ({
    location,
    count: types.locationsOf(each),
    numeric: types.numericOf(each),
    name,
    isUsed,
  });
  const location = module.decoration(id, Decoration.Location);
  if (location !== undefined) return [describe(location, type)];
  const { op, operands } = module.global(type);
  return Array.from(op === SpvOp.TypeStruct ? operands.subarray(1) : []).flatMap(
    (member, index) => {
      const own = module.decoration(type, Decoration.Location, index);
      return own === undefined ? [] : [describe(own, member)];
    },
  );
}

function isMemberUsed(types: Types, use: VariableUse, member: number): boolean {
  return (
    use.firstIndices === null || [...use.firstIndices].some((id) => types.constant(id) === member)
  );
}

function isPointSize(module: SpirvModule, types: Types, id: number, use: VariableUse): boolean {
  const builtIn: number = Known.PointSizeBuiltIn;
  if (module.decoration(id, Decoration.BuiltIn) === builtIn) return true;
  const type = types.pointee(id);
  return module
    .global(type)
    .operands.some(
      (_, member) =>
        module.decoration(type, Decoration.BuiltIn, member) === builtIn &&
        isMemberUsed(types, use, member),
    );
}

function findWorkgroupSize(
  module: SpirvModule,
  types: Types,
  mode: Uint32Array | undefined,
): (number | undefined)[] | undefined {
  const builtIn = [...module.globals].find(
    ([id, { op }]) =>
      op !== SpvOp.Variable &&
      module.decoration(id, Decoration.BuiltIn) === (Known.WorkgroupSizeBuiltIn as number),
  );
  const sizes = Array.from((builtIn?.[1].operands ?? mode)?.subarray(2) ?? []);
  if (sizes.length !== 3) return undefined;
  return !builtIn && mode?.[1] === (Known.LocalSize as number)
    ? sizes
    : sizes.map((id) => types.constant(id));
}

export function reflect(module: SpirvModule, entry: EntryPoint, types: Types): Reflection {
  const uses = findStaticUse(module, entry.id);
  const interfaceIds = new Set(entry.interfaceIds);
  const mode = module.executionModes.find(
    ([id, kind]) => id === entry.id && [Known.LocalSize, Known.LocalSizeId].includes(kind),
  );
  const result = {
    bindings: [] as ShaderBinding[],
    pushConstantSize: 0,
    usedConstantOffsets: [] as number[],
    inputs: [] as Varying[],
    outputs: [] as Varying[],
    writesPointSize: false,
    hasEarlyFragmentTests: module.executionModes.some(
      ([id, kind]) => id === entry.id && kind === (Known.EarlyFragmentTests as number),
    ),
    writtenLocations: [] as number[],
    workgroupSize: findWorkgroupSize(module, types, mode),
    needsLocalSizeId: mode?.[1] === (Known.LocalSizeId as number),
    sharedMemorySize: 0,
  };
  for (const [id, { op, operands }] of module.globals) {
    if (op !== SpvOp.Variable) continue;
    const storage: Storage = operands[2];
    const use = uses.get(id);
    // In a module of several entry points, what this one leaves alone may be another's.
    if (!use && module.entryPoints.length > 1 && !interfaceIds.has(id)) continue;
    if (
      storage === Storage.UniformConstant ||
      storage === Storage.Uniform ||
      storage === Storage.StorageBuffer
    ) {
      result.bindings.push(describeBinding(module, types, id, storage, use));
    } else if (storage === Storage.PushConstant) {
      const block = types.pointee(id);
      result.pushConstantSize = Math.max(
        result.pushConstantSize,
        Math.ceil(types.sizeOf(block) / 4) * 4,
      );
      for (const [member, { start }] of types.membersOf(block).entries()) {
        if (use && isMemberUsed(types, use, member)) result.usedConstantOffsets.push(start);
      }
    } else if (storage === Storage.Workgroup && use) {
      result.sharedMemorySize += types.sizeOf(types.pointee(id));
    } else if ((storage === Storage.Input || storage === Storage.Output) && interfaceIds.has(id)) {
      (storage === Storage.Input ? result.inputs : result.outputs).push(
        ...describeVaryings(module, types, id, use !== undefined),
      );
      if (storage === Storage.Output && use?.writes) {
        result.writesPointSize ||= isPointSize(module, types, id, use);
        for (const { location, count } of describeVaryings(module, types, id, true))
          for (let i = 0; i < Math.min(count, 256); i++) result.writtenLocations.push(location + i);
      }
    }
  }
  result.writtenLocations.sort((a, b) => a - b);
  return result;
}
