// The rules of event and barrier commands in and around render pass instances.
import type { CommandBuffer, RenderPassOptions } from '../../lib/index.js';
import { transition, wrong } from '../support/programs.js';
import { COMMANDS } from './events.js';
import { rule, type World } from './rule.js';

const renderArea = { extent: { width: 4, height: 4 } };
const OUTPUT_TO_INPUT = {
  srcStageMask: 'color-attachment-output',
  srcAccessMask: 'color-attachment-write',
  dstStageMask: 'fragment-shader',
  dstAccessMask: 'input-attachment-read',
} as const;

for (const [name, record] of Object.entries(COMMANDS)) {
  rule(`${name}-suspended`, (world, bad) => {
    world.cmd.beginRendering({ renderArea, flags: bad ? 'suspending' : 'none' });
    world.cmd.endRendering();
    record(world.cmd, world.event());
  });
  if (!/[sS]etEvent/.test(name)) continue;
  rule(`${name}-renderpass`, (world, bad) => {
    world.cmd.beginRendering({ renderArea });
    if (!bad) world.cmd.endRendering();
    record(world.cmd, world.event());
  });
}

/** One subpass that reads and writes `feedback`, resolves it, and may wait for itself. */
function inRenderPass(
  world: World,
  record: (images: Record<'feedback' | 'resolved', unknown>) => void,
  dependencies?: RenderPassOptions['dependencies'],
) {
  const usage = ['color-attachment', 'input-attachment'] as const;
  const [feedback, resolved] = [world.image({ usage, samples: 4 }), world.image({ usage })];
  const general = (attachment: number) => [{ attachment, layout: 'general' } as const];
  const renderPass = world.device.createRenderPass({
    attachments: [feedback, resolved].map(({ format, samples }) => ({
      format,
      samples: samples as 1,
      loadOp: 'dont-care',
      finalLayout: 'general',
    })),
    subpasses: [
      {
        inputAttachments: general(0),
        colorAttachments: general(0),
        resolveAttachments: general(1),
      },
    ],
    dependencies: dependencies ?? [
      { srcSubpass: 0, dstSubpass: 0, ...OUTPUT_TO_INPUT, dependencyFlags: 'by-region' },
    ],
  });
  const framebuffer = world.device.createFramebuffer({
    renderPass,
    attachments: [feedback.createView(), resolved.createView()],
  });
  world.cmd.beginRenderPass({ renderPass, framebuffer });
  record({ feedback, resolved });
  world.cmd.endRenderPass();
}

type Info = Record<string, unknown>;

/** Records `name` with one barrier, in the form of its generation. */
function recordOne(
  world: World,
  cmd: CommandBuffer,
  name: string,
  list: string,
  fields: Info,
  dependencyFlags = 'by-region',
) {
  const { srcStageMask, dstStageMask, ...rest } = { ...OUTPUT_TO_INPUT, ...fields };
  const info = name.endsWith('2')
    ? { [list]: [{ srcStageMask, dstStageMask, ...rest }] }
    : { srcStageMask, dstStageMask, [list]: [rest] };
  if (name === 'vkCmdWaitEvents') cmd.waitEvents([world.event()], wrong(info));
  else if (name === 'vkCmdWaitEvents2') cmd.waitEvents2([world.event()], [info]);
  else
    cmd[name.endsWith('2') ? 'pipelineBarrier2' : 'pipelineBarrier'](
      wrong({ ...info, dependencyFlags }),
    );
}

const GENERAL = { oldLayout: 'general', newLayout: 'general' };

for (const name of [
  'vkCmdWaitEvents',
  'vkCmdWaitEvents2',
  'vkCmdPipelineBarrier',
  'vkCmdPipelineBarrier2',
]) {
  const onImage = (world: World, fields: Info) =>
    recordOne(world, world.cmd, name, 'imageMemoryBarriers', { ...GENERAL, ...fields });
  const onMemory = (world: World, fields: Info, flags?: string) =>
    recordOne(world, world.cmd, name, 'memoryBarriers', fields, flags);
  const inPass = (code: string, record: (world: World, bad: boolean, images: Info) => void) =>
    rule(`${name}-${code}`, (world, bad) =>
      inRenderPass(world, (images) => record(world, bad, images)),
    );

  inPass('oldLayout-01181', (world, bad, { feedback }) =>
    onImage(world, { image: feedback, newLayout: bad ? 'color-attachment-optimal' : 'general' }),
  );
  inPass('image-09373', (world, bad, { feedback, resolved }) =>
    onImage(world, { image: bad ? resolved : feedback }),
  );
  inPass('srcQueueFamilyIndex-01182', (world, bad, { feedback }) =>
    onImage(world, {
      image: feedback,
      srcQueueFamilyIndex: 0,
      dstQueueFamilyIndex: bad ? 'external' : 0,
    }),
  );
  if (name.includes('Wait')) {
    const code = name.endsWith('2') ? 'dependencyFlags-03844' : 'srcStageMask-07308';
    rule(`${name}-${code}`, (world, bad) => {
      world.cmd.beginRendering({ renderArea });
      if (!bad) world.cmd.endRendering();
      onMemory(world, { srcStageMask: 'host', srcAccessMask: 'host-write' });
    });
    rule(`${name}-oldLayout-01181`, (world, bad) => {
      const image = world.image({ usage: 'input-attachment' });
      transition(world.cmd, image, 'undefined', 'general');
      world.cmd.beginRendering({ renderArea });
      onImage(world, { image, newLayout: bad ? 'shader-read-only-optimal' : 'general' });
      world.cmd.endRendering();
    });
    continue;
  }
  inPass('bufferMemoryBarrierCount-01178', (world, bad) =>
    bad
      ? recordOne(world, world.cmd, name, 'bufferMemoryBarriers', { buffer: world.buffer() })
      : onMemory(world, {}),
  );
  inPass('image-04073', (world, bad, { feedback }) =>
    onImage(world, { image: bad ? world.image() : feedback }),
  );
  inPass('None-07892', (world, bad) =>
    onMemory(world, bad ? { srcStageMask: 'compute-shader', srcAccessMask: 'none' } : {}),
  );
  inPass('None-07890', (world, bad) =>
    onMemory(world, bad ? { dstStageMask: 'vertex-shader', dstAccessMask: 'none' } : {}),
  );
  inPass('dependencyFlags-07891', (world, bad) => onMemory(world, {}, bad ? 'none' : 'by-region'));
  inPass('None-07889', (world, bad) =>
    onMemory(world, { dstAccessMask: bad ? 'shader-read' : 'none' }),
  );
  rule(`${name}-None-07889`, (world, bad) =>
    inRenderPass(world, () => onMemory(world, {}), bad ? [] : undefined),
  );
  rule(`${name}-None-09553`, (world, bad) => {
    world.cmd.beginRendering({ renderArea });
    if (!bad) world.cmd.endRendering();
    onMemory(world, {});
  });
  if (name.endsWith('2')) continue;
  inPass('oldLayout-10758', (world, bad, { feedback }) =>
    onImage(world, {
      image: feedback,
      ...(bad
        ? { oldLayout: 'color-attachment-optimal', newLayout: 'color-attachment-optimal' }
        : {}),
    }),
  );
}
