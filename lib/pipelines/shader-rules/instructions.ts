/** The rules of single instructions that depend on the device: atomics, subgroups, images. */
import { refuse } from '../../base/errors.js';
import type { FeatureName } from '../../generated/features.js';
import type { Value } from '../../spirv/constants.js';
import {
  IMAGE_FORMATS,
  isAtomic,
  isGather,
  isSampling,
  Scope,
  SpvOp,
  Storage,
} from '../../spirv/grammar.js';
import { patternOf } from '../../spirv/module.js';
import { channelsOf } from '../../vulkan/formats.js';
import { needFeature, type ShaderSite } from './site.js';

type Check = (site: ShaderSite, op: SpvOp, operands: Uint32Array) => void;

/** The rules for 64-bit integers, then for floats. */
const ATOMIC_RULES = {
  Buffer: ['VUID-RuntimeSpirv-None-06278', 'VUID-RuntimeSpirv-None-06284'],
  Shared: ['VUID-RuntimeSpirv-None-06279', 'VUID-RuntimeSpirv-None-06285'],
  Image: ['VUID-RuntimeSpirv-None-06288', 'VUID-RuntimeSpirv-None-06286'],
};
const FMA_RULES = new Map([
  [16, ['shaderFmaFloat16', 'VUID-RuntimeSpirv-shaderFmaFloat16-10977'] as const],
  [32, ['shaderFmaFloat32', 'VUID-RuntimeSpirv-shaderFmaFloat32-10978'] as const],
  [64, ['shaderFmaFloat64', 'VUID-RuntimeSpirv-shaderFmaFloat64-10979'] as const],
]);

const enum ImageOperand {
  Bias = 1,
  Lod = 2,
  Grad = 4,
  ConstOffset = 8,
  Offset = 16,
  ConstOffsets = 32,
}

function scopeOf({ code }: ShaderSite, id: number): Scope | undefined {
  return code.constants.integer(id);
}

function checkMemoryScope(site: ShaderSite, id: number): void {
  const scope = scopeOf(site, id);
  if (scope === Scope.Device && site.capabilities.features.vulkanMemoryModel)
    needFeature(
      site,
      'vulkanMemoryModelDeviceScope',
      'VUID-RuntimeSpirv-vulkanMemoryModel-06265',
      'uses device scope under the Vulkan memory model',
    );
  if (scope === Scope.QueueFamily)
    needFeature(
      site,
      'vulkanMemoryModel',
      'VUID-RuntimeSpirv-vulkanMemoryModel-06266',
      'uses queue family scope',
    );
}

const checkAtomic: Check = (site, op, operands) => {
  const { module, types } = site.code;
  const [pointer, scope] = operands.subarray(op === SpvOp.AtomicStore ? 0 : 2);
  checkMemoryScope(site, scope);
  const pointerType = module.global(module.typeOf(pointer)).operands;
  const [storage, type]: [Storage, number] = [pointerType[1], pointerType[2]];
  const place =
    storage === Storage.Workgroup ? 'Shared' : storage === Storage.Image ? 'Image' : 'Buffer';
  const bits = types.bitsOf(type);
  const [forIntegers, forFloats] = ATOMIC_RULES[place];
  const where = `in ${place.toLowerCase()} memory`;
  if (types.numericOf(type) !== 'float') {
    if (bits === 64)
      needFeature(site, `shader${place}Int64Atomics`, forIntegers, `has 64-bit atomics ${where}`);
  } else if (types.componentsOf(type) > 1) {
    needFeature(
      site,
      'shaderFloat16VectorAtomics',
      'VUID-RuntimeSpirv-shaderFloat16VectorAtomics-09581',
      'has atomics on vectors',
    );
  } else {
    const kind = op === SpvOp.AtomicFAddEXT ? 'Add' : op >= SpvOp.AtomicFMinEXT ? 'MinMax' : 's';
    const feature = `shader${place}Float${bits}Atomic${kind}` as FeatureName;
    needFeature(site, feature, forFloats, `has atomics on ${bits}-bit floats ${where}`);
  }
};

const checkGroupOperation: Check = (site, op, operands) => {
  const { code, stage, capabilities } = site;
  const { module, types } = code;
  const { subgroupSupportedStages, subgroupQuadOperationsInAllStages } = capabilities.properties;
  if (!subgroupSupportedStages.includes(stage))
    refuse(
      'VUID-RuntimeSpirv-None-06343',
      'code',
      `uses subgroups, which this device lacks in a ${stage} shader.`,
    );
  const isQuad = op === SpvOp.GroupNonUniformQuadBroadcast || op === SpvOp.GroupNonUniformQuadSwap;
  if (isQuad && stage === 'vertex' && !subgroupQuadOperationsInAllStages)
    refuse(
      'VUID-RuntimeSpirv-None-06342',
      'code',
      'uses quad operations, which this device lacks in a vertex shader.',
    );
  const type = op === SpvOp.GroupNonUniformAllEqual ? module.typeOf(operands[3]) : operands[0];
  const bits = types.bitsOf(type);
  if (bits === 8 || bits === 16 || (bits === 64 && types.numericOf(type) !== 'float'))
    needFeature(
      site,
      'shaderSubgroupExtendedTypes',
      'VUID-RuntimeSpirv-None-06275',
      `has a subgroup operation on ${bits}-bit numbers`,
    );
  const isBroadcast =
    op === SpvOp.GroupNonUniformBroadcast || op === SpvOp.GroupNonUniformQuadBroadcast;
  if (isBroadcast && !module.globals.has(operands[4]))
    needFeature(
      site,
      'subgroupBroadcastDynamicId',
      `VUID-RuntimeSpirv-subgroupBroadcastDynamicId-${isQuad ? '06276' : '06277'}`,
      'broadcasts from an invocation that is not constant',
    );
  if (op === SpvOp.GroupNonUniformRotateKHR && operands.length > 5)
    needFeature(
      site,
      'shaderSubgroupRotateClustered',
      'VUID-RuntimeSpirv-shaderSubgroupRotateClustered-09566',
      'rotates within clusters',
    );
};

/** An offset is a scalar, a vector, or an array of vectors. */
function offsetsIn(value: Value, depth = 0): number[] {
  if (typeof value === 'bigint') return [Number(BigInt.asIntN(32, value))];
  return depth < 2 ? (value ?? []).flatMap((each) => offsetsIn(each, depth + 1)) : [];
}

const checkOffsets: Check = (site, op, operands) => {
  const at = patternOf(op).length - 1;
  const mask = operands.at(at) ?? 0;
  if (!(mask & (ImageOperand.ConstOffset | ImageOperand.Offset | ImageOperand.ConstOffsets)))
    return;
  if (mask & ImageOperand.Offset && !isGather(op))
    needFeature(
      site,
      'maintenance8',
      'VUID-RuntimeSpirv-Offset-10213',
      'samples at an offset that is not constant',
    );
  const before =
    (mask & ImageOperand.Bias ? 1 : 0) +
    (mask & ImageOperand.Lod ? 1 : 0) +
    (mask & ImageOperand.Grad ? 2 : 0);
  const { limits } = site.capabilities;
  const [least, most, tooLow, tooHigh] = isGather(op)
    ? [limits.minTexelGatherOffset, limits.maxTexelGatherOffset, 'OpImage-06376', 'OpImage-06377']
    : [limits.minTexelOffset, limits.maxTexelOffset, 'OpImageSample-06435', 'OpImageSample-06436'];
  for (const offset of offsetsIn(site.code.constants.value(operands[at + 1 + before]))) {
    if (offset < least || offset > most)
      refuse(
        `VUID-RuntimeSpirv-${offset < least ? tooLow : tooHigh}`,
        'code',
        `has a texel offset of ${offset}, but this device allows ${least} to ${most}.`,
      );
  }
};

const checkImageWrite: Check = ({ code: { module, types } }, _op, [image, , texel]) => {
  const number = module.global(module.typeOf(image)).operands.at(7);
  const format = number ? IMAGE_FORMATS.at(number - 1) : undefined;
  const wanted = format ? channelsOf(format) : 0;
  const given = types.componentsOf(module.typeOf(texel));
  if (given < wanted)
    refuse(
      'VUID-RuntimeSpirv-OpImageWrite-07112',
      'code',
      `stores ${given} of the ${wanted} components of '${format}'. Store them all.`,
    );
};

const checkClock: Check = (site, _op, operands) => {
  if (scopeOf(site, operands[2]) === Scope.Device)
    needFeature(
      site,
      'shaderDeviceClock',
      'VUID-RuntimeSpirv-shaderDeviceClock-06268',
      "reads the device's clock",
    );
  else
    needFeature(
      site,
      'shaderSubgroupClock',
      'VUID-RuntimeSpirv-shaderSubgroupClock-06267',
      "reads the subgroup's clock",
    );
};

const checkBitOperation: Check = (site, _op, operands) => {
  const bits = site.code.types.bitsOf(site.code.module.typeOf(operands[2]));
  if (bits !== 32)
    needFeature(
      site,
      'maintenance9',
      'VUID-RuntimeSpirv-None-10824',
      `counts, reverses or cuts the bits of a ${bits}-bit integer`,
    );
};

const checkFma: Check = (site, _op, [type]) => {
  const rule = FMA_RULES.get(site.code.types.bitsOf(type));
  if (rule) needFeature(site, rule[0], rule[1], 'uses OpFmaKHR');
};

const checkBarrier: Check = (site, op, operands) => {
  checkMemoryScope(site, operands[op === SpvOp.ControlBarrier ? 1 : 0]);
};

function checkFor(op: SpvOp): Check | undefined {
  if (isAtomic(op)) return checkAtomic;
  if (isSampling(op) || op === SpvOp.ImageFetch || op === SpvOp.ImageSparseFetch)
    return checkOffsets;
  if (op >= SpvOp.GroupNonUniformElect && op <= SpvOp.GroupNonUniformQuadSwap)
    return checkGroupOperation;
  if (op === SpvOp.GroupNonUniformRotateKHR) return checkGroupOperation;
  if (op >= SpvOp.BitFieldInsert && op <= SpvOp.BitCount) return checkBitOperation;
  if (op === SpvOp.ControlBarrier || op === SpvOp.MemoryBarrier) return checkBarrier;
  if (op === SpvOp.ImageWrite) return checkImageWrite;
  if (op === SpvOp.ReadClockKHR) return checkClock;
  return op === SpvOp.FmaKHR ? checkFma : undefined;
}

export function checkInstructions(site: ShaderSite): void {
  const { words } = site.code.module;
  site.code.use.forEach((op, start, end) => {
    checkFor(op)?.(site, op, words.subarray(start, end));
  });
}
