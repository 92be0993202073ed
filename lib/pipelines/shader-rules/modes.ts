/** The rules of execution modes, which are mostly float controls. */
import { refuse } from '../../base/errors.js';
import type { Properties } from '../../generated/properties.js';
import { Mode } from '../../spirv/grammar.js';
import { needFeature, type ShaderSite } from './site.js';

const WIDTHS = [16, 32, 64] as const;

/** Each mode's name, which is also its property's, and the number of its rule for 16 bits. */
const FLOAT_CONTROLS = new Map([
  [Mode.SignedZeroInfNanPreserve, ['SignedZeroInfNanPreserve', 6293] as const],
  [Mode.DenormPreserve, ['DenormPreserve', 6296] as const],
  [Mode.DenormFlushToZero, ['DenormFlushToZero', 6299] as const],
  [Mode.RoundingModeRTE, ['RoundingModeRTE', 6302] as const],
  [Mode.RoundingModeRTZ, ['RoundingModeRTZ', 6305] as const],
]);

/** Pairs of modes that a device may be unable to set apart, with the rules for 32-bit-only and none. */
const RIVALS = [
  ['denormBehaviorIndependence', Mode.DenormPreserve, Mode.DenormFlushToZero, '06289', '06290'],
  ['roundingModeIndependence', Mode.RoundingModeRTE, Mode.RoundingModeRTZ, '06291', '06292'],
] as const;

const EARLY_AND_LATE_RULES = new Map([
  [5017, '06767'],
  [5079, '06768'],
  [5082, '06769'],
  [5080, '06770'],
  [5083, '06771'],
  [5081, '06772'],
  [5084, '06773'],
]);
const FAST_MATH_RULES = ['09559', '09561', '09563'];
/** NotNaN, NotInf and NSZ. */
const IGNORES_SPECIAL_VALUES = 7;

function checkFloatControl({ capabilities }: ShaderSite, mode: Mode, bits: number): void {
  const control = FLOAT_CONTROLS.get(mode);
  const index = WIDTHS.findIndex((width) => width === bits);
  if (!control || index < 0) return;
  const [name, firstRule] = control;
  const property = `shader${name}Float${WIDTHS[index]}` satisfies keyof Properties;
  if (capabilities.properties[property]) return;
  refuse(
    `VUID-RuntimeSpirv-${property}-0${firstRule + index}`,
    'code',
    `asks for ${name} on ${bits}-bit floats, which this device lacks. Ask for it only where device.info.properties.${property} is true.`,
  );
}

function checkIndependence({ capabilities }: ShaderSite, modes: readonly Uint32Array[]): void {
  for (const [property, one, other, ifOnly32, ifNone] of RIVALS) {
    const independence = capabilities.properties[property];
    const isAsked = (wanted: number): boolean =>
      modes.some(([mode, bits]) => mode === wanted && (independence === 'none' || bits !== 32));
    if (independence === 'all' || !isAsked(one) || !isAsked(other)) continue;
    refuse(
      `VUID-RuntimeSpirv-${property}-${independence === 'none' ? ifNone : ifOnly32}`,
      'code',
      `asks for both ${FLOAT_CONTROLS.get(one)?.[0]} and ${FLOAT_CONTROLS.get(other)?.[0]}, but this device's ${property} is '${independence}'. Use one for every width.`,
    );
  }
}

function checkFastMath({ capabilities, code }: ShaderSite, type: number, flagsId: number): void {
  const index = WIDTHS.findIndex((width) => width === code.types.bitsOf(type));
  const flags = code.constants.integer(flagsId) ?? IGNORES_SPECIAL_VALUES;
  if (index < 0 || (flags & IGNORES_SPECIAL_VALUES) === IGNORES_SPECIAL_VALUES) return;
  const property = `shaderSignedZeroInfNanPreserveFloat${WIDTHS[index]}` as const;
  if (capabilities.properties[property]) return;
  refuse(
    `VUID-RuntimeSpirv-${property}-${FAST_MATH_RULES[index]}`,
    'code',
    `keeps signed zeros, infinities or NaNs in its FPFastMathDefault, but this device's ${property} is false.`,
  );
}

export function checkModes(site: ShaderSite): void {
  const { code, capabilities, stage } = site;
  const modes = code.module.modesOf(code.entry);
  for (const operands of modes) {
    const mode: Mode = operands[0];
    checkFloatControl(site, mode, operands[1]);
    if (mode === Mode.FPFastMathDefault) checkFastMath(site, operands[1], operands[2]);
    if (mode === Mode.LocalSizeId)
      needFeature(site, 'maintenance4', 'VUID-RuntimeSpirv-LocalSizeId-06434', 'uses LocalSizeId');
    if (mode === Mode.SubgroupUniformControlFlow) {
      const vuid = 'VUID-RuntimeSpirv-SubgroupUniformControlFlowKHR-06379';
      const what = 'asks for subgroup-uniform control flow';
      needFeature(site, 'shaderSubgroupUniformControlFlow', vuid, what);
      if (!capabilities.properties.subgroupSupportedStages.includes(stage))
        refuse(vuid, 'code', `${what}, but this device has no subgroups in a ${stage} shader.`);
    }
    const rule = EARLY_AND_LATE_RULES.get(mode);
    if (rule)
      needFeature(
        site,
        'shaderEarlyAndLateFragmentTests',
        `VUID-RuntimeSpirv-shaderEarlyAndLateFragmentTests-${rule}`,
        'asks for early and late fragment tests',
      );
  }
  checkIndependence(site, modes);
}
