/** The descriptors that a shader declares, and what it does with each. */
import { refuse } from '../base/errors.js';
import type { Format, NumericType } from '../vulkan/formats.js';
import type { Access } from './accesses.js';
import type { Code, Variable } from './code.js';
import { Decoration, Dim, IMAGE_FORMATS, SpvOp, Storage } from './grammar.js';
import type { SpirvModule } from './module.js';
import type { Types } from './types.js';
import { refuseSpirv } from './words.js';

/** What a shader declares a binding as. */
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
  /** Its components have 64 bits. */
  readonly isWide: boolean;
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
  /** The fewest components that a store to it gives; 4 if there is none. */
  readonly texelComponents: number;
  /** It is storage, and is not declared `readonly`. */
  readonly isWritable: boolean;
  readonly image: ImageShape | undefined;
  readonly inputAttachmentIndex: number | undefined;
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
    isWide: types.bitsOf(operands[1]) === 64,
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
  const { op, operands } = module.global(type);
  if (op < SpvOp.TypeImage || op > SpvOp.TypeSampledImage)
    unsupported(`${name}, an acceleration structure or another type of an extension`);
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

function placeOf(module: SpirvModule, id: number): { set: number; binding: number } {
  const set = module.decoration(id, Decoration.DescriptorSet);
  const binding = module.decoration(id, Decoration.Binding);
  if (set === undefined || binding === undefined)
    refuseSpirv(`has a uniform, %${id}, with no set and binding. Compile it for Vulkan`);
  return { set, binding };
}

export function describeBinding(
  code: Code,
  variable: Variable,
  access: Access | undefined,
): ShaderBinding {
  const { module, types } = code;
  const { id, storage, isUsed } = variable;
  const { set, binding } = placeOf(module, id);
  const outer = module.global(variable.type);
  const isUnsized = outer.op === SpvOp.TypeRuntimeArray;
  const isArray = isUnsized || outer.op === SpvOp.TypeArray;
  const element = isArray ? outer.operands[1] : variable.type;
  const given = module.names.get(id) || module.names.get(element);
  const name = `binding ${binding}${given ? ` (${code.nameOf(variable)})` : ''}`;
  const count = isUnsized ? 0 : isArray ? types.lengthOf(variable.type) : 1;
  if (count === undefined) unsupported(`${name} as an array whose length has no value`);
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
  const elements = !access ? [] : !isArray ? [0] : access.elements && [...access.elements];
  return {
    set,
    binding,
    name,
    type,
    count,
    isUsed,
    // An index beyond the array reaches nothing, in code that must then never run.
    usedElements:
      elements?.filter((i) => i >= 0 && (isUnsized || i < count)).sort((a, b) => a - b) ?? null,
    reads: (access?.reads ?? false) && !has(Decoration.NonReadable),
    writes: (access?.writes ?? false) && isWritable,
    isAtomic: access?.isAtomic ?? false,
    onlyAtomics: access !== undefined && access.isAtomic && !access.isPlain,
    sampledWith: Array.from(access?.samplers ?? [], (sampler) => placeOf(module, sampler)),
    isCompared: access?.isCompared ?? false,
    texelComponents: access?.texelComponents ?? 4,
    isWritable,
    image,
    inputAttachmentIndex: module.decoration(id, Decoration.InputAttachmentIndex),
  };
}
