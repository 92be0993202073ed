// The tables of stages and accesses, written from the spec and not from the library's own.
import { COMPUTE, EVERY_EXTENSION, GRAPHICS, TRANSFER } from '../support/paper-device.js';
import { wrong } from '../support/programs.js';
import { rule, type Setting, type World } from './rule.js';

const SIDES = ['src', 'dst'] as const;
const LISTS = {
  Memory: 'memoryBarriers',
  BufferMemory: 'bufferMemoryBarriers',
  ImageMemory: 'imageMemoryBarriers',
};
type Kind = keyof typeof LISTS;
const KINDS = Object.keys(LISTS) as Kind[];
const EVERYTHING = { paper: () => ({ extensions: EVERY_EXTENSION }) };

export function dependencyOf(world: World, kind: Kind, fields: object) {
  const resource =
    kind === 'BufferMemory'
      ? { buffer: world.buffer() }
      : kind === 'ImageMemory'
        ? { image: world.image(), oldLayout: 'undefined', newLayout: 'general' }
        : {};
  return wrong({ [LISTS[kind]]: [{ ...resource, ...fields }] });
}

/** Records a legacy command with two masks. A wait's event is one that an earlier buffer could set. */
export function legacy(world: World, command: string, info: object) {
  const all = { srcStageMask: 'all-commands', dstStageMask: 'all-commands', ...info };
  if (command === 'vkCmdWaitEvents') world.cmd.waitEvents([world.event()], wrong(all));
  else world.cmd.pipelineBarrier(wrong(all));
}

export const LEGACY_COMMANDS = ['vkCmdWaitEvents', 'vkCmdPipelineBarrier'];

type Use = (world: World, mask: unknown) => void;

const LEGACY_STAGE_USES: [string, Use][] = [
  ['vkCmdSetEvent-stageMask', (world, mask) => world.cmd.setEvent(world.event(), wrong(mask))],
  ['vkCmdResetEvent-stageMask', (world, mask) => world.cmd.resetEvent(world.event(), wrong(mask))],
  ...LEGACY_COMMANDS.flatMap((command) =>
    SIDES.map((side): [string, Use] => [
      `${command}-${side}StageMask`,
      (world, mask) => legacy(world, command, { [`${side}StageMask`]: mask }),
    ]),
  ),
];
const STAGE_2_USES: [string, Use][] = [
  [
    'vkCmdResetEvent2-stageMask',
    (world, mask) => world.cmd.resetEvent2(world.event(), wrong(mask)),
  ],
  ...KINDS.flatMap((kind) =>
    SIDES.map((side): [string, Use] => [
      `Vk${kind}Barrier2-${side}StageMask`,
      (world, mask) =>
        world.cmd.pipelineBarrier2(dependencyOf(world, kind, { [`${side}StageMask`]: mask })),
    ]),
  ),
];

const STAGE_FEATURES = [
  ['geometry-shader', 'geometryShader', '04090', '03929'],
  ['tessellation-control-shader', 'tessellationShader', '04091', '03930'],
  ['tessellation-evaluation-shader', 'tessellationShader', '04091', '03930'],
  ['conditional-rendering', 'conditionalRendering', '04092', '03931'],
  ['fragment-density-process', 'fragmentDensityMap', '04093', '03932'],
  ['transform-feedback', 'transformFeedback', '04094', '03933'],
  ['mesh-shader', 'meshShader', '04095', '03934'],
  ['task-shader', 'taskShader', '04096', '03935'],
  ['fragment-shading-rate-attachment', 'attachmentFragmentShadingRate', '07318', '07316'],
  ['ray-tracing-shader', 'rayTracingPipeline', '07949', '07946'],
  ['acceleration-structure-build', 'accelerationStructure', '10754', '10751'],
  ['acceleration-structure-copy', 'rayTracingMaintenance1', '', '10752'],
  ['subpass-shader', '', '', '04957'],
  ['invocation-mask', '', '', '04995'],
  ['micromap-build', '', '', '11541'],
];

for (const [stage, feature, legacyNumber, number2] of STAGE_FEATURES) {
  const setting: Setting = feature
    ? { features: (bad) => ({ [feature]: !bad }) }
    : { paper: (bad) => ({ extensions: bad ? [] : EVERY_EXTENSION }) };
  for (const [site, use] of legacyNumber ? LEGACY_STAGE_USES : [])
    rule(`${site}-${legacyNumber}`, (world) => use(world, stage), setting);
  for (const [site, use] of STAGE_2_USES)
    rule(`${site}-${number2}`, (world) => use(world, stage), setting);
}

for (const [site, use] of LEGACY_STAGE_USES) {
  rule(`${site}-03937`, (world, bad) => use(world, bad ? 'none' : 'top-of-pipe'), {
    features: () => ({ synchronization2: false }),
  });
  rule(`${site}-parameter`, (world, bad) => use(world, bad ? 'copy' : 'transfer'));
  rule(`${site}-parameter`, (world, bad) => use(world, bad ? 0x8000_0000 : 0x1000));
}
for (const [site, use] of STAGE_2_USES) {
  rule(`${site}-parameter`, (world, bad) => use(world, bad ? 1n << 62n : 1n << 32n));
  rule(`${site}-parameter`, (world, bad) =>
    use(world, bad ? 'command-preprocess' : 'draw-indirect'),
  );
}

const ON_COMPUTE: Setting = {
  paper: () => ({ families: [GRAPHICS | COMPUTE, COMPUTE, TRANSFER] }),
  family: () => 1,
};
const stageFor = (bad: boolean) => (bad ? 'fragment-shader' : 'compute-shader');
['06457', '06458', '06459', '06460', '06461', '06462'].forEach((number, index) => {
  const [site, use] = LEGACY_STAGE_USES[index];
  rule(`${site}-${number}`, (world, bad) => use(world, stageFor(bad)), ON_COMPUTE);
});
SIDES.forEach((side, index) => {
  const field = `${side}StageMask`;
  for (const kind of KINDS) {
    const info = (world: World, bad: boolean) =>
      dependencyOf(world, kind, { [field]: stageFor(bad) });
    rule(
      `vkCmdSetEvent2-${field}-${['03827', '03828'][index]}`,
      (world, bad) => world.cmd.setEvent2(world.event(), info(world, bad)),
      ON_COMPUTE,
    );
    rule(
      `vkCmdWaitEvents2-${field}-${['03842', '03843'][index]}`,
      (world, bad) => world.cmd.waitEvents2([world.event()], [info(world, bad)]),
      ON_COMPUTE,
    );
    const number = (kind === 'Memory' ? ['09673', '09674'] : ['09675', '09676'])[index];
    rule(
      `vkCmdPipelineBarrier2-${field}-${number}`,
      (world, bad) => world.cmd.pipelineBarrier2(info(world, bad)),
      ON_COMPUTE,
    );
  }
  // The ignored half of a transfer may name any stage, until maintenance8's flag gives it meaning.
  rule(
    `vkCmdPipelineBarrier2-${field}-${['09675', '09676'][index]}`,
    (world, bad) => {
      const families = { srcQueueFamilyIndex: index, dstQueueFamilyIndex: 1 - index };
      const dependencyFlags = bad ? 'queue-family-ownership-transfer-use-all-stages' : 'none';
      world.cmd.pipelineBarrier2({
        dependencyFlags,
        bufferMemoryBarriers: [{ buffer: world.buffer(), ...families, [field]: 'fragment-shader' }],
      });
    },
    ON_COMPUTE,
  );
});

/** The rule, the access, a stage that allows it and one that nearly does. */
const CORE_ACCESSES = `03900 indirect-command-read draw-indirect compute-shader
  03901 index-read index-input vertex-attribute-input
  03902 vertex-attribute-read vertex-input index-input
  03903 input-attachment-read fragment-shader pre-rasterization-shaders
  03904 uniform-read pre-rasterization-shaders vertex-input
  03905 shader-sampled-read all-graphics transfer
  03906 shader-storage-read compute-shader draw-indirect
  03907 shader-storage-write all-commands bottom-of-pipe
  07454 shader-read vertex-shader top-of-pipe
  03909 shader-write fragment-shader none
  03910 color-attachment-read color-attachment-output fragment-shader
  03911 color-attachment-write all-graphics late-fragment-tests
  03912 depth-stencil-attachment-read early-fragment-tests fragment-shader
  03913 depth-stencil-attachment-write late-fragment-tests color-attachment-output
  03914 transfer-read blit clear
  03915 transfer-write clear all-graphics
  03916 host-read host all-commands
  03917 host-write host all-commands`;
const EXTENSION_ACCESSES = `03918 conditional-rendering-read conditional-rendering draw-indirect
  03919 fragment-density-map-read fragment-density-process fragment-shader
  03920 transform-feedback-write all-graphics draw-indirect
  04747 transform-feedback-counter-read draw-indirect vertex-shader
  03922 transform-feedback-counter-write transform-feedback draw-indirect
  03923 shading-rate-image-read shading-rate-image fragment-shader
  04994 invocation-mask-read invocation-mask all-commands
  03924 command-preprocess-read command-preprocess all-graphics
  03925 command-preprocess-write all-commands all-graphics
  03926 color-attachment-read-noncoherent color-attachment-output fragment-shader
  03927 acceleration-structure-read compute-shader transfer
  03928 acceleration-structure-write acceleration-structure-copy ray-tracing-shader
  07272 shader-binding-table-read ray-tracing-shader compute-shader
  04858 video-decode-read video-decode all-commands
  04859 video-decode-write video-decode video-encode
  04860 video-encode-read video-encode all-commands
  04861 video-encode-write video-encode video-decode
  07455 optical-flow-read optical-flow all-commands
  07456 optical-flow-write optical-flow all-commands
  07457 micromap-write micromap-build acceleration-structure-build
  07458 micromap-read acceleration-structure-build all-commands
  08118 descriptor-buffer-read compute-shader transfer
  10670 shader-tile-attachment-read compute-shader all-graphics
  10671 shader-tile-attachment-write fragment-shader all-commands
  11771 memory-decompression-read memory-decompression all-commands
  11772 memory-decompression-write memory-decompression transfer
  11294 sampler-heap-read all-graphics transfer
  11294 resource-heap-read compute-shader draw-indirect`;
const NO_RAY_QUERY = {
  paper: () => ({ extensions: EVERY_EXTENSION, features: { rayQuery: false } }),
};

for (const [table, setting] of [
  [CORE_ACCESSES, {}],
  [EXTENSION_ACCESSES, EVERYTHING],
  ['06256 acceleration-structure-read ray-tracing-shader compute-shader', NO_RAY_QUERY],
] as const) {
  for (const [number, access, good, nearly] of table
    .split('\n')
    .map((line) => line.trim().split(' '))) {
    for (const [kind, side] of KINDS.flatMap((each) =>
      SIDES.map((half) => [each, half] as const),
    )) {
      const fields = (bad: boolean) => ({
        [`${side}StageMask`]: bad ? nearly : good,
        [`${side}AccessMask`]: access,
      });
      rule(
        `Vk${kind}Barrier2-${side}AccessMask-${number}`,
        (world, bad) => world.cmd.pipelineBarrier2(dependencyOf(world, kind, fields(bad))),
        setting,
      );
    }
  }
}

const LEGACY_ACCESS_RULES = {
  Memory: ['srcAccessMask-02815', 'dstAccessMask-02816'],
  BufferMemory: ['pBufferMemoryBarriers-02817', 'pBufferMemoryBarriers-02818'],
  ImageMemory: ['pImageMemoryBarriers-02819', 'pImageMemoryBarriers-02820'],
};

SIDES.forEach((side, index) => {
  const [stageField, field] = [`${side}StageMask`, `${side}AccessMask`];
  const withAccess = (world: World, command: string, kind: Kind, stage: string, access: unknown) =>
    legacy(world, command, {
      [stageField]: stage,
      ...(dependencyOf(world, kind, { [field]: access }) as object),
    });
  for (const kind of KINDS) {
    for (const command of LEGACY_COMMANDS) {
      const code = `${command}-${LEGACY_ACCESS_RULES[kind][index]}`;
      rule(code, (world, bad) =>
        withAccess(world, command, kind, bad ? 'transfer' : 'compute-shader', 'shader-read'),
      );
      rule(
        code,
        (world, bad) =>
          withAccess(
            world,
            command,
            kind,
            'all-commands',
            bad ? 'color-attachment-write' : 'shader-write',
          ),
        ON_COMPUTE,
      );
    }
    for (const access of [1n << 62n, 'transform-feedback-write']) {
      rule(`Vk${kind}Barrier2-${field}-parameter`, (world, bad) =>
        world.cmd.pipelineBarrier2(
          dependencyOf(world, kind, {
            [stageField]: 'all-commands',
            [field]: bad ? access : 1n << 33n,
          }),
        ),
      );
    }
  }
  rule(`VkMemoryBarrier-${field}-parameter`, (world, bad) =>
    withAccess(
      world,
      'vkCmdPipelineBarrier',
      'Memory',
      'compute-shader',
      bad ? 'shader-storage-read' : 'shader-read',
    ),
  );
  for (const command of LEGACY_COMMANDS) {
    rule(
      `${command}-${field}-06257`,
      (world) =>
        withAccess(world, command, 'Memory', 'compute-shader', 'acceleration-structure-read'),
      {
        paper: (bad) => ({ extensions: EVERY_EXTENSION, features: { rayQuery: !bad } }),
      },
    );
  }
});
