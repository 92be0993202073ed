/** Beginning a secondary that continues a render pass. */
import { nested, Shape } from '../../base/args.js';
import { invalid, refuse } from '../../base/errors.js';
import type { Mask } from '../../base/names.js';
import { QueueFlags, RenderingFlags, SubpassContents } from '../../generated/enums.js';
import { readObject } from '../../objects/device-object.js';
import { FRAMEBUFFER, type Framebuffer } from '../../passes/framebuffer.js';
import {
  nativeTarget,
  readTarget,
  TARGET_FIELDS,
  type TargetOptions,
} from '../../passes/target.js';
import type { Continuation } from '../../recording/place.js';
import type { Recording } from '../../recording/recording.js';
import { readSamples, type SampleCount } from '../../resources/image.js';
import { renderingFlags } from './dynamic-rendering.js';
import { passOf } from './subpasses.js';

/** The pass that a secondary continues. */
export interface InheritanceInfo extends TargetOptions {
  /** If it is known, attachments are checked now, and not when the secondary is executed. */
  framebuffer?: Framebuffer;
  /** These two are for dynamic rendering. */
  flags?: Mask<'suspending' | 'resuming'>;
  /** Of the attachments of dynamic rendering. */
  rasterizationSamples?: SampleCount;
}

const INHERITANCE = new Shape(...TARGET_FIELDS, 'framebuffer', 'flags', 'rasterizationSamples');

function readInheritance({ owner, isSecondary, family }: Recording, value: unknown): Continuation {
  const fields = INHERITANCE.read(value);
  const { framebuffer: framebufferValue } = fields;
  if (!isSecondary)
    invalid('', "is only for a secondary. Create the command buffer with level: 'secondary'.");
  if ((family.flags & QueueFlags.graphics) === 0)
    refuse(
      'VUID-VkCommandBufferBeginInfo-flags-09123',
      '',
      `needs a graphics queue, but ${family.describe()}.`,
    );
  const samples = readSamples(fields.rasterizationSamples, 'rasterizationSamples');
  const flags =
    renderingFlags.readMask(fields.flags, 'flags') &
    ~RenderingFlags['contents-secondary-command-buffers'];
  const target = readTarget(owner, fields, samples, {
    renderPass: 'VUID-VkCommandBufferBeginInfo-flags-06000',
    subpass: 'VUID-VkCommandBufferBeginInfo-flags-06001',
    feature: 'VUID-VkCommandBufferBeginInfo-flags-09240',
    colorCount: 'LIMIT_EXCEEDED',
    color: 'VUID-VkCommandBufferInheritanceRenderingInfo-pColorAttachmentFormats-06492',
    depth: 'VUID-VkCommandBufferInheritanceRenderingInfo-depthAttachmentFormat-06540',
    stencil: 'VUID-VkCommandBufferInheritanceRenderingInfo-stencilAttachmentFormat-06541',
    sameFormat: 'VUID-VkCommandBufferInheritanceRenderingInfo-depthAttachmentFormat-06200',
  });
  const code = 'VUID-VkCommandBufferBeginInfo-flags-00055';
  const framebuffer =
    framebufferValue === undefined
      ? null
      : readObject(framebufferValue, FRAMEBUFFER, owner, 'framebuffer', code);
  const { renderPass } = target;
  if (framebuffer && framebuffer.data.renderPassKey !== renderPass?.data.key)
    refuse(code, 'framebuffer', 'was not made for this render pass.');
  return {
    pass: renderPass
      ? passOf(renderPass, framebuffer, target.subpass, SubpassContents.inline, null)
      : {
          ...target,
          onlySecondaries: false,
          suspends: null,
          framebuffer,
          attachments: null,
          area: null,
          layerCount: 0,
          renderingFlags: flags,
        },
    native: {
      ...nativeTarget(target),
      framebuffer: framebuffer?.id ?? 0,
      renderingFlags: flags,
      rasterizationSamples: samples,
    },
    objects: [renderPass, framebuffer].filter((each) => each !== null),
  };
}

export function readContinuation(recording: Recording, value: unknown): Continuation | null {
  return value === undefined
    ? null
    : nested('inheritanceInfo', () => readInheritance(recording, value));
}
