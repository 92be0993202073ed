/** Whether a pipeline, or a secondary, can be used in the pass that is going on. */
import { refuse, refuseCall } from '../../base/errors.js';
import { ImageAspects, RenderingFlags } from '../../generated/enums.js';
import type { Pass } from '../../passes/pass.js';
import type { Target } from '../../passes/target.js';
import type { GraphicsState, PipelineResource } from '../../pipelines/pipeline.js';
import type { CommandBufferResource, Recording } from '../../recording/recording.js';
import { isReadOnlyLayout } from '../../rules/layout-rules.js';
import { featureHint } from '../../vulkan/capabilities.js';
import { type FormatInfo, showFormat } from '../../vulkan/formats.js';
import { withAttachments } from './attachments.js';

/** Each format has a rule for an attachment that the pass has, and one for one that it lacks. */
interface Rules {
  readonly dynamic: string;
  readonly renderPass: string;
  readonly subpass: string;
  readonly colorCount: string;
  readonly color: readonly [string, string];
  readonly depth: readonly [string, string];
  readonly stencil: readonly [string, string];
  readonly samples: string;
}

const DRAW_RULES: Rules = {
  dynamic: 'renderPass-06198',
  renderPass: 'renderPass-02684',
  subpass: 'subpass-02685',
  colorCount: 'colorAttachmentCount-06179',
  color: ['dynamicRenderingUnusedAttachments-08910', 'dynamicRenderingUnusedAttachments-08912'],
  depth: ['dynamicRenderingUnusedAttachments-08914', 'dynamicRenderingUnusedAttachments-08913'],
  stencil: ['dynamicRenderingUnusedAttachments-08917', 'dynamicRenderingUnusedAttachments-08916'],
  samples: 'multisampledRenderToSingleSampled-07285',
};

const EXECUTE_RULES: Rules = {
  dynamic: 'pBeginInfo-06025',
  renderPass: 'pBeginInfo-06020',
  subpass: 'pCommandBuffers-06019',
  colorCount: 'colorAttachmentCount-06027',
  color: ['imageView-06028', 'imageView-07606'],
  depth: ['pDepthAttachment-06029', 'pDepthAttachment-06774'],
  stencil: ['pStencilAttachment-06030', 'pStencilAttachment-06775'],
  samples: 'pNext-06035',
};

/** The broken rule, and how the thing "was made for ...". */
type Mismatch = [rule: string, text: string];

function otherFormat(
  wanted: FormatInfo | null,
  actual: FormatInfo | null,
  rule: readonly [string, string],
  name: string,
): Mismatch {
  return [
    rule[actual ? 0 : 1],
    `${showFormat(wanted)} as ${name}, but the pass has ${showFormat(actual)}`,
  ];
}

function findMismatch(made: Target, pass: Target, rules: Rules): Mismatch | undefined {
  if (pass.renderPass) {
    if (made.renderPass?.data.key !== pass.renderPass.data.key) {
      return [
        rules.renderPass,
        `${made.renderPass?.name ?? 'dynamic rendering'}, which does not match ${pass.renderPass.name}`,
      ];
    }
    return made.subpass === pass.subpass
      ? undefined
      : [rules.subpass, `subpass ${made.subpass}, but this is subpass ${pass.subpass}`];
  }
  if (made.renderPass)
    return [rules.dynamic, `${made.renderPass.name}, but this is dynamic rendering`];
  if (made.colorFormats.length !== pass.colorFormats.length) {
    return [
      rules.colorCount,
      `${made.colorFormats.length} colour attachments, but the pass has ${pass.colorFormats.length}`,
    ];
  }
  const color = made.colorFormats.findIndex((format, i) => format !== pass.colorFormats[i]);
  if (color >= 0)
    return otherFormat(
      made.colorFormats[color],
      pass.colorFormats[color],
      rules.color,
      `colour attachment ${color}`,
    );
  if (made.depthFormat !== pass.depthFormat)
    return otherFormat(made.depthFormat, pass.depthFormat, rules.depth, 'the depth attachment');
  if (made.stencilFormat !== pass.stencilFormat)
    return otherFormat(
      made.stencilFormat,
      pass.stencilFormat,
      rules.stencil,
      'the stencil attachment',
    );
  if (pass.samples === 0 || made.samples === pass.samples) return undefined;
  return [rules.samples, `${made.samples} samples, but the attachments have ${pass.samples}`];
}

function checkWritable(pass: Pass, pipeline: PipelineResource, vulkan: string): void {
  const { writtenAspects } = pipeline.data.graphics as GraphicsState;
  for (const { aspect, layout, isResolve } of pass.attachments ?? []) {
    if (isResolve || (aspect & writtenAspects) === 0 || !isReadOnlyLayout(layout, aspect)) continue;
    const isDepth = aspect === ImageAspects.depth;
    refuseCall(
      `VUID-${vulkan}-None-${isDepth ? '06886' : '06887'}`,
      `${pipeline.name} writes ${isDepth ? 'depth' : 'stencil'}, but that attachment is in a read-only layout. Change one of the two.`,
    );
  }
}

/** In a subpass with no attachments, it is the pipelines that must agree. */
function checkSameSamples(earlier: PipelineResource | null, pipeline: PipelineResource): void {
  const [before, now] = [earlier, pipeline].map((each) => each?.data.graphics?.target.samples);
  const { capabilities } = pipeline.owner;
  if (before === undefined || before === now || capabilities.features.variableMultisampleRate)
    return;
  refuseCall(
    'VUID-vkCmdBindPipeline-pipeline-00781',
    `${pipeline.name} has ${now} samples, but an earlier draw of this pass had ${before}. That needs ${featureHint(capabilities, 'variableMultisampleRate')}.`,
  );
}

export function checkPipelineFitsPass(
  recording: Recording,
  pipeline: PipelineResource,
  vulkan: string,
): void {
  const pass = recording.pass as Pass;
  const { bindings } = recording;
  const mismatch = findMismatch((pipeline.data.graphics as GraphicsState).target, pass, DRAW_RULES);
  if (mismatch)
    refuseCall(
      `VUID-${vulkan}-${mismatch[0]}`,
      `${pipeline.name} was made for ${mismatch[1]}. Create a pipeline for this pass.`,
    );
  if (pass.samples === 0 && bindings.fitPass === pass)
    checkSameSamples(bindings.fitPipeline, pipeline);
  withAttachments(recording, (known) => {
    checkWritable(known, pipeline, vulkan);
  });
  const { effects } = pipeline.data.graphics as GraphicsState;
  const isNoted = bindings.notedEffects === effects && bindings.fitPass === pass;
  if (recording.notesAttachmentUse) {
    if (!isNoted) recording.note(effects);
    // Here each draw can race with the one before.
    if (pass.renderPass?.data.graph.hasFeedback[pass.subpass]) {
      recording.stretch.endEra();
      return;
    }
  }
  recording.tracker.journal.onCommit(() => {
    bindings.fitPipeline = pipeline;
    bindings.fitPass = pass;
    bindings.notedEffects = effects;
  });
}

export function checkSecondaryFitsPass(pass: Pass, secondary: CommandBufferResource): void {
  const fail = (rule: string, predicate: string): never =>
    refuse(`VUID-vkCmdExecuteCommands-${rule}`, '', `is ${secondary.name}, ${predicate}.`);
  if (!pass.onlySecondaries) {
    if (!pass.renderPass)
      fail(
        'flags-06024',
        "but this rendering was begun without flags: 'contents-secondary-command-buffers'",
      );
    fail(
      pass.subpass === 0 ? 'contents-09680' : 'None-09681',
      "but this subpass was begun without 'secondary-command-buffers'",
    );
  }
  const made =
    secondary.data.place.continuation?.pass ??
    fail('pCommandBuffers-00096', 'which does not continue a pass. Begin it with inheritanceInfo');
  const mismatch = findMismatch(made, pass, EXECUTE_RULES);
  if (mismatch) fail(mismatch[0], `which was begun for ${mismatch[1]}`);
  if (made.framebuffer && made.framebuffer !== pass.framebuffer)
    fail('pCommandBuffers-00099', `which was begun for ${made.framebuffer.name}`);
  if (
    made.renderingFlags !==
    (pass.renderingFlags & ~RenderingFlags['contents-secondary-command-buffers'])
  ) {
    fail(
      'flags-06026',
      "whose inheritanceInfo.flags differ from this rendering's in 'suspending' or 'resuming'",
    );
  }
  secondary.data.place.runDeferredChecks(pass);
}
