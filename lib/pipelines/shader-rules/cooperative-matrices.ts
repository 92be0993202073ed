/** Whether the device has the cooperative matrices that a shader declares and multiplies. */
import { refuse } from '../../base/errors.js';
import type { Code } from '../../spirv/code.js';
import { Scope, SpvOp } from '../../spirv/grammar.js';
import { type CooperativeMatrix, requireWithinLimit } from '../../vulkan/capabilities.js';
import { needFeature, type ShaderSite } from './site.js';
import { requireWholeSubgroups } from './subgroup-size.js';
import type { Workgroup } from './workgroup.js';

interface Matrix {
  /** As `ComponentType` names it, but 'int8' for either sign: a multiplication says which. */
  readonly component: string;
  readonly scope: CooperativeMatrix['scope'];
  readonly rows: number;
  readonly columns: number;
  readonly use: number;
}

/** A, B, C and Result. The first three are also the numbers of a matrix's use. */
const ROLES = [
  ['AType', 'MSize', 'KSize'],
  ['BType', 'KSize', 'NSize'],
  ['CType', 'MSize', 'NSize'],
  ['ResultType', 'MSize', 'NSize'],
] as const;
const ACCUMULATOR = 2;
const SATURATING = 0x10;
const FLOAT_ENCODINGS = new Map([
  [0, 'bfloat16'],
  [4214, 'float8-e4m3'],
  [4215, 'float8-e5m2'],
  [4223, 'float6-e2m3'],
  [4224, 'float6-e3m2'],
  [4225, 'float4-e2m1'],
  [4226, 'float8-unsigned-e8m0'],
  [4227, 'mxint8'],
]);
const HINT = 'device.info.cooperativeMatrices lists what it has.';

function describe({ module, constants }: Code, type: number): Matrix {
  const [, componentType, ...ids] = module.global(type).operands;
  const [scope, rows, columns, use] = ids.map((id) => constants.integer(id) ?? 0);
  const { op, operands } = module.global(componentType);
  return {
    component:
      op === SpvOp.TypeInt
        ? `int${operands[1]}`
        : (FLOAT_ENCODINGS.get(operands[2]) ?? `float${operands[1]}`),
    scope: scope === (Scope.Workgroup as number) ? 'workgroup' : 'subgroup',
    rows,
    columns,
    use,
  };
}

function show({ rows, columns, component }: Matrix): string {
  return `${rows}×${columns} ${component}`;
}

function fits(matrix: Matrix, offer: CooperativeMatrix, role: number): boolean {
  const [type, rows, columns] = ROLES[role];
  const matches = (size: number, step: number): boolean =>
    offer.isFlexible ? size > 0 && size % step === 0 : size === step;
  return (
    offer[type].replace(/^[su]int/, 'int') === matrix.component &&
    offer.scope === matrix.scope &&
    matches(matrix.rows, offer[rows]) &&
    matches(matrix.columns, offer[columns])
  );
}

export function matricesOf(code: Code): Matrix[] {
  return [...code.module.globals]
    .filter(([, { op }]) => op === SpvOp.TypeCooperativeMatrixKHR)
    .map(([id]) => describe(code, id));
}

function checkWorkgroupScope(site: ShaderSite, workgroup: Workgroup): void {
  const { limits, properties } = site.capabilities;
  const { width, invocations, subgroupSize, sharedMemorySize } = workgroup;
  needFeature(
    site,
    'cooperativeMatrixWorkgroupScope',
    'VUID-RuntimeSpirv-cooperativeMatrixWorkgroupScope-10164',
    'has a matrix of workgroup scope',
  );
  const vuid = 'VUID-VkPipelineShaderStageCreateInfo-module-10169';
  const most = properties.cooperativeMatrixWorkgroupScopeMaxWorkgroupSize;
  requireWholeSubgroups(width, subgroupSize, vuid);
  if (invocations > most || !Number.isInteger(Math.log2(invocations / subgroupSize)))
    refuse(vuid, 'the workgroup size', `is ${invocations}. Make it a power of two, up to ${most}.`);
  requireWithinLimit(
    sharedMemorySize + properties.cooperativeMatrixWorkgroupScopeReservedSharedMemory,
    limits.maxComputeSharedMemorySize,
    'maxComputeSharedMemorySize',
    'VUID-RuntimeSpirv-maxComputeSharedMemorySize-10168',
    'shared memory, with what the matrices take,',
  );
}

function checkProducts({ code, capabilities }: ShaderSite, offers: CooperativeMatrix[]): void {
  const { module } = code;
  code.use.forEach((op, start, end) => {
    if (op !== SpvOp.CooperativeMatrixMulAddKHR) return;
    const [result, , a, b, c, flags = 0] = module.words.subarray(start, end);
    const types = [module.typeOf(a), module.typeOf(b), module.typeOf(c), result];
    const matrices = types.map((type) => describe(code, type));
    const hasSign = (offer: CooperativeMatrix, role: number): boolean =>
      !/^[su]int/.test(offer[ROLES[role][0]]) ||
      offer[ROLES[role][0]].startsWith('s') === ((flags & (1 << role)) !== 0);
    const matches = (offer: CooperativeMatrix): boolean =>
      offer.saturatingAccumulation === ((flags & SATURATING) !== 0) &&
      matrices.every((matrix, role) => fits(matrix, offer, role) && hasSign(offer, role));
    if (offers.some(matches)) return;
    refuse(
      capabilities.features.cooperativeMatrixFlexibleDimensions
        ? 'VUID-RuntimeSpirv-cooperativeMatrixFlexibleDimensions-10166'
        : 'VUID-RuntimeSpirv-OpCooperativeMatrixMulAddKHR-10060',
      'code',
      `multiplies ${show(matrices[0])} by ${show(matrices[1])} into ${show(matrices[3])}, which this device cannot do. ${HINT}`,
    );
  });
}

/** `workgroup` is for a compute shader. */
export function checkCooperativeMatrices(
  site: ShaderSite,
  matrices: readonly Matrix[],
  workgroup: Workgroup | undefined,
): void {
  if (matrices.length === 0) return;
  const { features, properties, cooperativeMatrices } = site.capabilities;
  if (!properties.cooperativeMatrixSupportedStages.includes(site.stage))
    refuse(
      'VUID-RuntimeSpirv-cooperativeMatrixSupportedStages-08985',
      'code',
      `has cooperative matrices, which this device lacks in a ${site.stage} shader.`,
    );
  if (workgroup && matrices.some(({ scope }) => scope === 'workgroup'))
    checkWorkgroupScope(site, workgroup);
  else if (workgroup)
    requireWholeSubgroups(
      workgroup.width,
      workgroup.subgroupSize,
      'VUID-VkPipelineShaderStageCreateInfo-module-08987',
    );
  // That feature allows more shapes, by a query that the library does not make.
  if (features.cooperativeMatrixProperties2) return;
  const isFlexible = features.cooperativeMatrixFlexibleDimensions;
  const offers = cooperativeMatrices.filter(
    (offer) =>
      (isFlexible || !offer.isFlexible) &&
      [0, workgroup?.invocations].includes(offer.workgroupInvocations),
  );
  for (const matrix of matrices) {
    const roles = matrix.use >= ACCUMULATOR ? [2, 3] : [matrix.use === 1 ? 1 : 0];
    if (!offers.some((offer) => roles.some((role) => fits(matrix, offer, role)))) {
      refuse(
        isFlexible
          ? 'VUID-RuntimeSpirv-cooperativeMatrixFlexibleDimensions-10165'
          : 'VUID-RuntimeSpirv-OpTypeCooperativeMatrixKHR-10163',
        'code',
        `has a ${show(matrix)} cooperative matrix, which this device lacks as ${ROLES[roles[0]][0][0]}. ${HINT}`,
      );
    }
    if (!isFlexible) continue;
    requireWithinLimit(
      Math.max(matrix.rows, matrix.columns),
      properties.cooperativeMatrixFlexibleDimensionsMaxDimension,
      'cooperativeMatrixFlexibleDimensionsMaxDimension',
      'VUID-RuntimeSpirv-cooperativeMatrixFlexibleDimensionsMaxDimension-10167',
      "a cooperative matrix's side",
    );
  }
  checkProducts(site, offers);
}
