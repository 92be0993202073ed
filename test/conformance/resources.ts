// The rules of buffer and image barriers, in both generations.
import type { ImageOptions } from '../../lib/index.js';
import { DISCRETE_FAMILIES } from '../support/paper-device.js';
import { makeBuffer, transition, wrong } from '../support/programs.js';
import { legacy } from './masks.js';
import { destroyedIf, rule, type Setting, type World } from './rule.js';

const DISCRETE: Setting = { paper: () => ({ families: DISCRETE_FAMILIES }) };
const NO_SYNCHRONIZATION2 = { synchronization2: false };
const DEPTH_USAGE = 'depth-stencil-attachment';
const BOTH = { format: 'd32-sfloat-s8-uint', usage: DEPTH_USAGE } as const;
const SEPARATE = { features: () => ({ separateDepthStencilLayouts: true }) };

/** The rule, the layout, and a format and usage that allow it. */
const LAYOUT_USAGES = `oldLayout-01208 color-attachment-optimal r8g8b8a8-unorm color-attachment
  oldLayout-01209 depth-stencil-attachment-optimal d32-sfloat ${DEPTH_USAGE}
  oldLayout-01210 depth-stencil-read-only-optimal d32-sfloat ${DEPTH_USAGE}
  oldLayout-01211 shader-read-only-optimal r8g8b8a8-unorm sampled
  oldLayout-01212 transfer-src-optimal r8g8b8a8-unorm transfer-src
  oldLayout-01213 transfer-dst-optimal r8g8b8a8-unorm transfer-dst
  oldLayout-01658 depth-read-only-stencil-attachment-optimal d32-sfloat-s8-uint ${DEPTH_USAGE}
  oldLayout-01659 depth-attachment-stencil-read-only-optimal d32-sfloat-s8-uint ${DEPTH_USAGE}
  srcQueueFamilyIndex-04065 depth-read-only-optimal d32-sfloat sampled
  srcQueueFamilyIndex-04066 depth-attachment-optimal d32-sfloat ${DEPTH_USAGE}
  srcQueueFamilyIndex-04067 stencil-read-only-optimal s8-uint ${DEPTH_USAGE}
  srcQueueFamilyIndex-04068 stencil-attachment-optimal s8-uint ${DEPTH_USAGE}
  srcQueueFamilyIndex-03938 attachment-optimal r8g8b8a8-unorm color-attachment
  srcQueueFamilyIndex-03939 read-only-optimal r8g8b8a8-unorm input-attachment`;
/** Layouts that no image here can take, each beside 'general'. */
const FOREIGN_LAYOUTS = `oldLayout-02088 newLayout fragment-shading-rate-attachment-optimal
  srcQueueFamilyIndex-07120 newLayout video-decode-src
  srcQueueFamilyIndex-07121 newLayout video-decode-dst
  srcQueueFamilyIndex-07122 oldLayout video-decode-dpb
  srcQueueFamilyIndex-07123 newLayout video-encode-src
  srcQueueFamilyIndex-07124 oldLayout video-encode-dst
  srcQueueFamilyIndex-07125 newLayout video-encode-dpb
  srcQueueFamilyIndex-10287 newLayout video-encode-quantization-map
  srcQueueFamilyIndex-07006 oldLayout attachment-feedback-loop-optimal
  attachmentFeedbackLoopLayout-07313 newLayout attachment-feedback-loop-optimal
  dynamicRenderingLocalRead-09551 oldLayout rendering-local-read
  dynamicRenderingLocalRead-09552 newLayout rendering-local-read
  oldLayout-10767 oldLayout zero-initialized
  newLayout-01198 newLayout zero-initialized
  newLayout-01198 newLayout preinitialized
  oldLayout-parameter oldLayout present-src
  newLayout-parameter newLayout shared-present`;

const rows = (table: string) => table.split('\n').map((line) => line.trim().split(' '));

for (const suffix of ['', '2']) {
  const barrier = (world: World, info: object) =>
    suffix ? world.cmd.pipelineBarrier2(info) : legacy(world, 'vkCmdPipelineBarrier', info);
  const onBuffer = (world: World, fields: object) =>
    barrier(world, { bufferMemoryBarriers: [{ buffer: world.buffer(), ...fields }] });
  const onImage = (world: World, fields: object, options?: Partial<ImageOptions>) =>
    barrier(world, {
      imageMemoryBarriers: [
        { image: world.image(options), oldLayout: 'undefined', newLayout: 'general', ...fields },
      ],
    });
  const [buffer, image] = [`VkBufferMemoryBarrier${suffix}`, `VkImageMemoryBarrier${suffix}`];

  rule(`${buffer}-buffer-parameter`, (world, bad) =>
    onBuffer(world, { buffer: destroyedIf(bad, world.buffer()) }),
  );
  rule(`${buffer}-offset-01187`, (world, bad) => onBuffer(world, { offset: bad ? 256 : 255 }));
  rule(`${buffer}-size-01188`, (world, bad) => onBuffer(world, { size: bad ? 0 : 1 }));
  rule(`${buffer}-size-01189`, (world, bad) =>
    onBuffer(world, { offset: 56, size: bad ? 201 : 200 }),
  );
  rule(`${image}-image-parameter`, (world, bad) =>
    onImage(world, { image: bad ? world.buffer() : world.image() }),
  );

  for (const [struct, use, src, dst] of [
    [buffer, onBuffer, 'buffer-09095', 'buffer-09096'],
    [image, onImage, 'image-09117', 'image-09118'],
  ] as const) {
    const transfer = (world: World, from: unknown, to: unknown) =>
      use(world, { srcQueueFamilyIndex: from, dstQueueFamilyIndex: to });
    rule(`${struct}-${src}`, (world, bad) => transfer(world, bad ? 3 : 2, 0), DISCRETE);
    rule(`${struct}-${src}`, (world, bad) => transfer(world, bad ? 'ignored' : 0, 0));
    rule(`${struct}-${dst}`, (world, bad) => transfer(world, 0, bad ? 3 : 2), DISCRETE);
    rule(`${struct}-srcQueueFamilyIndex-09099`, (world, bad) =>
      transfer(world, bad ? 'foreign' : 'external', 0),
    );
    rule(`${struct}-dstQueueFamilyIndex-09100`, (world, bad) =>
      transfer(world, 0, bad ? 'foreign' : 'external'),
    );
  }

  const inRange = (world: World, subresourceRange: object, options?: Partial<ImageOptions>) =>
    onImage(world, { subresourceRange }, options);
  const LAYERED = { mipLevels: 3, arrayLayers: 2 };
  rule(`${image}-subresourceRange-01486`, (world, bad) =>
    inRange(world, { baseMipLevel: bad ? 3 : 2 }, LAYERED),
  );
  rule(`${image}-subresourceRange-01724`, (world, bad) =>
    inRange(world, { baseMipLevel: 1, levelCount: bad ? 3 : 2 }, LAYERED),
  );
  rule(`${image}-subresourceRange-01488`, (world, bad) =>
    inRange(world, { baseArrayLayer: bad ? 2 : 1 }, LAYERED),
  );
  rule(`${image}-subresourceRange-01725`, (world, bad) =>
    inRange(world, { baseArrayLayer: 1, layerCount: bad ? 2 : 1 }, LAYERED),
  );
  rule('VkImageSubresourceRange-levelCount-01720', (world, bad) =>
    inRange(world, { levelCount: bad ? 0 : 1 }),
  );
  rule('VkImageSubresourceRange-layerCount-01721', (world, bad) =>
    inRange(world, { layerCount: bad ? 0 : 'remaining' }),
  );

  const SLICED = {
    extent: { width: 4, height: 4, depth: 4 },
    mipLevels: 2,
    flags: '2d-array-compatible',
  } as const;
  const MAINTENANCE9 = { features: () => ({ maintenance9: true }) };
  rule(
    `${image}-maintenance9-10798`,
    (world, bad) =>
      inRange(world, { baseMipLevel: 1, levelCount: 1, baseArrayLayer: bad ? 2 : 1 }, SLICED),
    MAINTENANCE9,
  );
  rule(
    `${image}-maintenance9-10799`,
    (world, bad) => inRange(world, { levelCount: bad ? 2 : 1, layerCount: 1 }, SLICED),
    MAINTENANCE9,
  );
  rule(
    `${image}-maintenance9-10800`,
    (world, bad) =>
      inRange(world, { levelCount: 1, baseArrayLayer: 1, layerCount: bad ? 4 : 3 }, SLICED),
    MAINTENANCE9,
  );
  rule(
    `${image}-subresourceRange-01488`,
    (world) => inRange(world, { levelCount: 1, baseArrayLayer: 1 }, SLICED),
    { features: (bad) => ({ maintenance9: !bad }) },
  );

  const aspects = (
    code: string,
    badMask: unknown,
    goodMask: unknown,
    options: Partial<ImageOptions> = {},
    setting?: Setting,
  ) =>
    rule(
      code,
      (world, bad) => inRange(world, { aspectMask: bad ? badMask : goodMask }, options),
      setting,
    );
  aspects('VkImageSubresourceRange-aspectMask-01670', ['color', 'plane-0'], 'color');
  aspects('VkImageSubresourceRange-aspectMask-02278', 'memory-plane-1', 'color');
  aspects('VkImageSubresourceRange-aspectMask-parameter', 1 << 20, 1);
  aspects(`${image}-image-09241`, 'depth', 'color');
  aspects(`${image}-image-09242`, 'plane-0', 'color');
  aspects(`${image}-image-10749`, ['depth', 'stencil'], 'depth', { format: 'd32-sfloat' });
  aspects(`${image}-image-10750`, 'depth', 'stencil', { format: 's8-uint' });
  aspects(`${image}-image-03320`, 'depth', ['depth', 'stencil'], BOTH, {
    features: () => ({ separateDepthStencilLayouts: false }),
  });
  aspects(`${image}-image-03319`, 'color', 'stencil', BOTH, SEPARATE);
  aspects(`${image}-subresourceRange-09601`, ['color', 'depth'], 'depth', BOTH, SEPARATE);
  for (const [number, aspect, other] of [
    ['08702', 'depth', 'stencil'],
    ['08703', 'stencil', 'depth'],
  ]) {
    const fields = (bad: boolean) => ({
      subresourceRange: { aspectMask: aspect },
      newLayout: `${bad ? other : aspect}-attachment-optimal`,
    });
    rule(
      `${image}-aspectMask-${number}`,
      (world, bad) => onImage(world, fields(bad), BOTH),
      SEPARATE,
    );
  }

  for (const [code, layout, format, usage] of rows(LAYOUT_USAGES)) {
    const options = (bad: boolean) =>
      wrong({
        format,
        usage: !bad ? usage : usage === 'transfer-src' ? 'transfer-dst' : 'transfer-src',
      });
    rule(
      `${image}-${code}`,
      (world, bad) => onImage(world, { newLayout: layout }, options(bad)),
      SEPARATE,
    );
    rule(
      `${image}-${code}`,
      (world, bad) => onImage(world, { oldLayout: layout }, options(bad)),
      SEPARATE,
    );
  }
  for (const [code, field, layout] of rows(FOREIGN_LAYOUTS))
    rule(`${image}-${code}`, (world, bad) => onImage(world, bad ? { [field]: layout } : {}));
  rule(`${image}-newLayout-parameter`, (world, bad) => onImage(world, { newLayout: bad ? 77 : 1 }));
  rule(`${image}-newLayout-01198`, (world, bad) =>
    onImage(world, { oldLayout: bad ? 'general' : 'undefined', newLayout: 'undefined' }),
  );

  for (const [number, field] of [
    ['07793', 'oldLayout'],
    ['07794', 'newLayout'],
  ]) {
    // Without the feature, only a split barrier or a prepared dependency takes the second structure.
    const program = (world: World) => {
      const imageMemoryBarriers = [
        wrong({
          image: world.image({ usage: 'sampled' }),
          oldLayout: 'undefined',
          newLayout: 'general',
          [field]: 'read-only-optimal',
        }),
      ];
      return suffix
        ? world.device.createDependency({ imageMemoryBarriers })
        : barrier(world, { imageMemoryBarriers });
    };
    rule(`${image}-synchronization2-${number}`, program, {
      features: (bad) => ({ synchronization2: !bad }),
    });
  }

  rule(`${image}-oldLayout-01197`, (world, bad) => {
    const target = world.image();
    transition(world.cmd, target, 'undefined', 'transfer-dst-optimal');
    onImage(world, {
      image: target,
      oldLayout: bad ? 'transfer-src-optimal' : 'transfer-dst-optimal',
    });
  });
  rule(`${image}-oldLayout-01197`, (world, bad) => {
    onImage(world, { oldLayout: bad ? 'transfer-src-optimal' : 'undefined' });
    world.submit();
  });
}

const RELEASE = { srcQueueFamilyIndex: 0, dstQueueFamilyIndex: 'external' } as const;
const LAYOUTS = { oldLayout: 'undefined', newLayout: 'general' } as const;
const hostIf = (bad: boolean) => (bad ? 'host' : 'transfer');

rule('VkBufferMemoryBarrier2-srcStageMask-03851', (world, bad) =>
  world.cmd.pipelineBarrier2({
    bufferMemoryBarriers: [{ buffer: world.buffer(), dstStageMask: hostIf(bad), ...RELEASE }],
  }),
);
rule('VkImageMemoryBarrier2-srcStageMask-03854', (world, bad) =>
  world.cmd.pipelineBarrier2({
    imageMemoryBarriers: [
      { image: world.image(), srcStageMask: hostIf(bad), ...LAYOUTS, ...RELEASE },
    ],
  }),
);
rule('VkImageMemoryBarrier2-srcStageMask-03855', (world, bad) =>
  world.cmd.pipelineBarrier2({
    imageMemoryBarriers: [
      {
        image: world.image(),
        srcStageMask: 'host',
        oldLayout: bad ? 'transfer-dst-optimal' : 'general',
        newLayout: 'transfer-src-optimal',
      },
    ],
  }),
);
rule('vkCmdPipelineBarrier-srcStageMask-09633', (world, bad) =>
  legacy(world, 'vkCmdPipelineBarrier', {
    srcStageMask: hostIf(bad),
    imageMemoryBarriers: [{ image: world.image(), ...LAYOUTS, ...RELEASE }],
  }),
);
rule('vkCmdPipelineBarrier-srcStageMask-09634', (world, bad) =>
  legacy(world, 'vkCmdPipelineBarrier', {
    dstStageMask: hostIf(bad),
    bufferMemoryBarriers: [{ buffer: world.buffer(), ...RELEASE }],
  }),
);
rule('vkCmdWaitEvents-srcQueueFamilyIndex-02803', (world, bad) =>
  legacy(world, 'vkCmdWaitEvents', {
    bufferMemoryBarriers: [
      { buffer: world.buffer(), ...RELEASE, dstQueueFamilyIndex: bad ? 'external' : 0 },
    ],
  }),
);

const between = (world: World, bad: boolean) => ({
  bufferMemoryBarriers: [
    { buffer: world.buffer(), srcQueueFamilyIndex: bad ? 1 : 0, dstQueueFamilyIndex: 2 },
  ],
});
rule(
  'vkCmdPipelineBarrier-srcQueueFamilyIndex-10388',
  (world, bad) => legacy(world, 'vkCmdPipelineBarrier', between(world, bad)),
  DISCRETE,
);
rule(
  'vkCmdPipelineBarrier2-srcQueueFamilyIndex-10387',
  (world, bad) => world.cmd.pipelineBarrier2(between(world, bad)),
  DISCRETE,
);

[
  [0, 1],
  [1, 'ignored'],
  ['ignored', 1],
].forEach(([srcQueueFamilyIndex, dstQueueFamilyIndex], index) => {
  const families = { srcQueueFamilyIndex, dstQueueFamilyIndex };
  const setting: Setting = {
    paper: (bad) => ({ families: DISCRETE_FAMILIES, features: bad ? NO_SYNCHRONIZATION2 : {} }),
  };
  const shared = { sharingMode: 'concurrent' } as const;
  rule(
    `VkBufferMemoryBarrier-None-${['09049', '09050', '09051'][index]}`,
    (world) =>
      legacy(world, 'vkCmdPipelineBarrier', {
        bufferMemoryBarriers: [{ buffer: makeBuffer(world.device, shared), ...families }],
      }),
    setting,
  );
  rule(
    `VkImageMemoryBarrier-None-${['09052', '09053', '09054'][index]}`,
    (world) =>
      legacy(world, 'vkCmdPipelineBarrier', {
        imageMemoryBarriers: [{ image: world.image(shared), ...LAYOUTS, ...families }],
      }),
    setting,
  );
});
