/** What the draws of a graphics pipeline do to the attachments of their subpass. */
import type { GraphicsPipelineInfo } from '../../binding.js';
import { ImageAspects } from '../generated/enums.js';
import { type AttachmentEffects, effectsOf } from '../tracking/subpass-plan.js';
import { Use } from '../vulkan/usages.js';
import type { Shader } from './shader.js';

type State = Pick<
  GraphicsPipelineInfo,
  'rasterizerDiscardEnable' | 'depthTestEnable' | 'stencilTestEnable' | 'blendAttachments'
>;

export function effectsOfPipeline(
  state: State,
  writtenAspects: number,
  fragment: Shader | undefined,
): AttachmentEffects {
  if (state.rasterizerDiscardEnable) return effectsOf(0, 0, 0, 0);
  let [written, blended] = [0, 0];
  state.blendAttachments.forEach(({ colorWriteMask, blendEnable }, location) => {
    if (colorWriteMask === 0 || !fragment?.writtenLocations.includes(location)) return;
    written |= 1 << location;
    if (blendEnable) blended |= 1 << location;
  });
  // The tests follow the fragment shader, unless that asks for them first.
  const [read, write] = fragment?.hasEarlyFragmentTests
    ? [Use.earlyRead, Use.earlyWrite]
    : [Use.lateRead, Use.lateWrite];
  const usages = (isTested: boolean, aspect: number): number =>
    (isTested ? read : 0) | (writtenAspects & aspect ? write : 0);
  return effectsOf(
    written,
    blended,
    usages(state.depthTestEnable, ImageAspects.depth),
    usages(state.stencilTestEnable, ImageAspects.stencil),
  );
}
