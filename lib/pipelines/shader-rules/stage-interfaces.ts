/** Whether the stages of a graphics pipeline fit each other, the limits and the attachments. */
import { refuse } from '../../base/errors.js';
import type { Target } from '../../passes/target.js';
import type { Reflection } from '../../spirv/reflect.js';
import type { Varying } from '../../spirv/varyings.js';
import { type Capabilities, featureHint, requireWithinLimit } from '../../vulkan/capabilities.js';

function countLocations(varyings: readonly Varying[]): number {
  return varyings.reduce((count, { location }) => Math.max(count, location + 1), 0);
}

function show({ name, components, bits, numeric }: Varying): string {
  return `${name} (${components} ${bits}-bit ${numeric})`;
}

function checkInput(capabilities: Capabilities, input: Varying, outputs: readonly Varying[]): void {
  const { location } = input;
  const there = outputs.filter((each) => each.location === location);
  const fail = (vuid: string, fault: string): never =>
    refuse(
      vuid,
      'stages',
      `do not fit at location ${location}: the fragment shader declares ${show(input)}, ${fault}.`,
    );
  for (let word = input.component; word < input.component + input.words; word++) {
    const output = there.find(
      ({ component, words }) => component <= word && word < component + words,
    );
    if (!output) {
      const given = there.length > 0 ? `only ${there.map(show).join(' and ')}` : 'nothing there';
      return fail(
        'VUID-RuntimeSpirv-OpEntryPoint-08743',
        `but the vertex shader gives ${given}. Declare the same in both`,
      );
    }
    if (output.numeric !== input.numeric || output.bits !== input.bits)
      fail(
        'VUID-RuntimeSpirv-OpEntryPoint-07754',
        `but the vertex shader gives ${show(output)}. Declare the same in both`,
      );
    const isNarrower = input.components > 1 && output.components > input.components;
    if (isNarrower && !capabilities.features.maintenance4)
      fail(
        'VUID-RuntimeSpirv-maintenance4-06817',
        `and taking part of ${show(output)} needs ${featureHint(capabilities, 'maintenance4')}`,
      );
  }
}

function checkInputAttachments(
  { bindings, declaresInputAttachments }: Reflection,
  target: Target,
): void {
  const { renderPass, subpass } = target;
  if (!renderPass && declaresInputAttachments) {
    refuse(
      'VUID-VkGraphicsPipelineCreateInfo-renderPass-06061',
      'stages',
      'declare an input attachment, which dynamic rendering lacks. Remove it, or pass a renderPass.',
    );
  }
  for (const { inputAttachmentIndex: first, isUsed, name, count, usedElements } of bindings) {
    if (first === undefined || !isUsed) continue;
    const inputs = renderPass?.data.subpasses[subpass].inputs ?? [];
    const reached =
      usedElements ?? Array.from({ length: Math.min(count, inputs.length + 1) }, (_, i) => i);
    const missing = (count === 1 ? [0] : reached).find((element) => !inputs.at(first + element));
    if (missing === undefined) continue;
    refuse(
      'VUID-VkGraphicsPipelineCreateInfo-renderPass-06038',
      'stages',
      `read input attachment ${first + missing} through ${name}, which the subpass lacks.`,
    );
  }
}

export function checkInterfaces(
  capabilities: Capabilities,
  vertex: Reflection,
  fragment: Reflection | undefined,
  target: Target,
): void {
  const { limits } = capabilities;
  const within = (
    count: number,
    limit: keyof typeof limits & `max${string}${'Components' | 'Attachments'}`,
    what: string,
  ): void => {
    requireWithinLimit(count, limits[limit], limit, 'VUID-RuntimeSpirv-Location-06272', what);
  };
  within(
    countLocations(vertex.outputs) * 4,
    'maxVertexOutputComponents',
    "the vertex shader's output",
  );
  if (!fragment) return;
  within(
    countLocations(fragment.inputs) * 4,
    'maxFragmentInputComponents',
    "the fragment shader's input",
  );
  within(
    countLocations(fragment.outputs),
    'maxFragmentOutputAttachments',
    "the fragment shader's output",
  );
  requireWithinLimit(
    fragment.bindings.reduce(
      (sum, { writes, count, usedElements }) =>
        sum + (writes ? (usedElements?.length ?? count) : 0),
      fragment.writtenLocations.length,
    ),
    limits.maxFragmentCombinedOutputResources,
    'maxFragmentCombinedOutputResources',
    'VUID-RuntimeSpirv-Location-06428',
    'the count of what the fragment shader writes',
  );
  for (const input of fragment.inputs) checkInput(capabilities, input, vertex.outputs);
  checkInputAttachments(fragment, target);
}

/** What blending and alpha-to-coverage ask of the fragment shader's outputs. */
export function checkOutputs(
  { limits }: Capabilities,
  { outputs }: Reflection,
  usesSecondSource: boolean,
  usesAlphaToCoverage: boolean,
): void {
  const count = countLocations(outputs.filter(({ isUsed }) => isUsed));
  if (usesSecondSource && count > limits.maxFragmentDualSrcAttachments) {
    refuse(
      'VUID-vkCmdDraw-maxFragmentDualSrcAttachments-09239',
      'colorBlendState',
      `blends with a second source, but the fragment shader writes location ${count - 1} and this device's maxFragmentDualSrcAttachments is ${limits.maxFragmentDualSrcAttachments}. Write fewer attachments.`,
    );
  }
  const hasAlpha = ({ location, index, component, words }: Varying): boolean =>
    location === 0 && index === 0 && component + words === 4;
  if (usesAlphaToCoverage && !outputs.some(hasAlpha)) {
    refuse(
      'VUID-VkGraphicsPipelineCreateInfo-alphaToCoverageEnable-08891',
      'multisampleState.alphaToCoverageEnable',
      'is true, but the fragment shader has no alpha at location 0. Make that output a vec4.',
    );
  }
}
