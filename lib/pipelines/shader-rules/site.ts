/** What the rules of a shader's code are checked against, and how they refuse. */
import { refuse } from '../../base/errors.js';
import type { FeatureName } from '../../generated/features.js';
import type { Code } from '../../spirv/code.js';
import type { ShaderStageName } from '../../spirv/grammar.js';
import { type Capabilities, featureHint } from '../../vulkan/capabilities.js';

export interface ShaderSite {
  readonly capabilities: Capabilities;
  readonly code: Code;
  readonly stage: ShaderStageName;
}

/** `what` continues "code ...". */
export function needFeature(
  { capabilities }: ShaderSite,
  feature: FeatureName,
  vuid: string,
  what: string,
): void {
  if (!capabilities.features[feature])
    refuse(vuid, 'code', `${what}. That needs ${featureHint(capabilities, feature)}.`);
}
