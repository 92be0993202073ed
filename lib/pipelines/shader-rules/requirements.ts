/** Whether a device allows a module's version, capabilities and extensions, and if not, what would. */
import { refuse } from '../../base/errors.js';
import { quote } from '../../base/text.js';
import { type FeatureName, FeatureStructRows } from '../../generated/features.js';
import type { Properties } from '../../generated/properties.js';
import { type Enabler, SpirvCapabilities, SpirvExtensions } from '../../generated/spirv.js';
import type { SpirvModule } from '../../spirv/module.js';
import { type Capabilities, EXTENSION_FEATURES, featureHint } from '../../vulkan/capabilities.js';

/** The newest SPIR-V 1.x for each Vulkan 1.x. */
const NEWEST_SPIRV = [0, 3, 5, 6, 6];

function isOn(capabilities: Capabilities, enabler: Enabler): boolean {
  const [kind, name] = enabler.split(' ');
  if (kind === 'version') return Number(name) <= capabilities.minorVersion;
  if (kind === 'extension') return capabilities.extensions.includes(name);
  if (kind === 'feature') return capabilities.features[name as FeatureName];
  if (kind === 'property') return capabilities.properties[name as keyof Properties] === true;
  return kind === 'subgroup' && capabilities.properties.subgroupSupportedOperations.includes(name);
}

/** The features whose being on would satisfy it. An extension comes with any of its features. */
function featuresFor(enabler: Enabler): readonly FeatureName[] {
  const [kind, name] = enabler.split(' ');
  if (kind === 'feature') return [name as FeatureName];
  if (kind !== 'extension') return [];
  return (
    EXTENSION_FEATURES.get(name) ??
    FeatureStructRows.find(({ extensions }) => extensions.at(0)?.[0] === name)?.features ??
    []
  );
}

function describe(enabler: Enabler): string {
  const [kind, name, extension] = enabler.split(' ');
  if (kind === 'version') return `Vulkan 1.${name}`;
  if (kind === 'subgroup') return `'${name}' subgroup operations`;
  if (kind === 'left-out') return `the ${name} feature of ${extension}`;
  return kind === 'extension' ? name : `the ${name} ${kind}`;
}

/** Continues "uses X, which". */
function whyNot(capabilities: Capabilities, enablers: readonly Enabler[]): string {
  if (enablers.length === 0) return 'is not for Vulkan, or is newer than this library';
  const { features, supportedFeatures, supportedExtensions } = capabilities;
  const off = enablers
    .flatMap(featuresFor)
    .find((name) => supportedFeatures[name] && !features[name]);
  if (off) return `needs ${featureHint(capabilities, off)}`;
  const leftOut = enablers.find((enabler) =>
    supportedExtensions.includes(/^(?:extension|left-out \w+) (\w+)$/.exec(enabler)?.[1] ?? ''),
  );
  return leftOut
    ? `needs ${describe(leftOut)}, which this library leaves out`
    : `needs ${enablers.map(describe).join(' or ')}, which this device lacks`;
}

function requireOne(
  capabilities: Capabilities,
  enablers: readonly Enabler[],
  what: string,
  code: string,
): void {
  if (!enablers.some((enabler) => isOn(capabilities, enabler)))
    refuse(code, 'code', `uses ${what}, which ${whyNot(capabilities, enablers)}.`);
}

export function checkRequirements(capabilities: Capabilities, module: SpirvModule): void {
  const { minorVersion, extensions } = capabilities;
  const newest = Math.max(
    NEWEST_SPIRV[minorVersion],
    extensions.includes('VK_KHR_spirv_1_4') ? 4 : 0,
  );
  if (module.minorVersion > newest) {
    refuse(
      'VUID-VkShaderModuleCreateInfo-pCode-08737',
      'code',
      `is SPIR-V 1.${module.minorVersion}, too new for Vulkan 1.${minorVersion}. Compile it with --target-env=vulkan1.${minorVersion}.`,
    );
  }
  for (const number of module.capabilities) {
    const [name, ...enablers] = SpirvCapabilities[number] ?? [String(number)];
    const code =
      enablers.length > 0
        ? 'VUID-VkShaderModuleCreateInfo-pCode-08740'
        : 'VUID-VkShaderModuleCreateInfo-pCode-08739';
    requireOne(capabilities, enablers, `the capability ${quote(name)}`, code);
  }
  for (const name of module.extensions) {
    const enablers = (Object.hasOwn(SpirvExtensions, name) && SpirvExtensions[name]) || [];
    const code =
      enablers.length > 0
        ? 'VUID-VkShaderModuleCreateInfo-pCode-08742'
        : 'VUID-VkShaderModuleCreateInfo-pCode-08741';
    requireOne(capabilities, enablers, `the extension ${quote(name)}`, code);
  }
}
