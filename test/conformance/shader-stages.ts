// The rules of subgroup sizes, cooperative matrices, and the interfaces of a graphics pipeline.
import type { CooperativeMatrix, Format, ShaderOptions } from '../../lib/index.js';
import { SpvOp } from '../../lib/spirv/grammar.js';
import { instruction } from '../../scripts/load-shaders/write-spirv.js';
import { comp, edited, frag, vert } from '../support/glsl.js';
import type { Paper } from '../support/paper-device.js';
import { makeBuffer, transition } from '../support/programs.js';
import { rule, type World } from './rule.js';
import { assembled, COLOR, compute, graphics } from './shader-kit.js';

const STAGE = 'VkPipelineShaderStageCreateInfo';
const PIPELINE = 'VkGraphicsPipelineCreateInfo';
const [FULL, VARYING] = ['require-full-subgroups', 'allow-varying-subgroup-size'] as const;
const onPaper = (paper: Paper = {}) => ({ paper: () => paper });

type Sized = Partial<ShaderOptions> & { width?: number };

/** The paper device's subgroups are 32 wide, and may be 8 to 32. */
function sized(code: string, wrong: Sized, right: Sized, paper?: (bad: boolean) => Paper) {
  const program = (world: World, bad: boolean) => {
    const { width = 32, ...options } = bad ? wrong : right;
    compute(world, comp(`layout(local_size_x = ${width}) in; void main() {}`), options);
  };
  rule(code, program, { paper: paper ?? (() => ({})) });
}

const eight = { requiredSubgroupSize: 8 };
const SIZE = 'VkPipelineShaderStageRequiredSubgroupSizeCreateInfo-requiredSubgroupSize';
sized(`${SIZE}-02760`, { requiredSubgroupSize: 24 }, eight);
sized(`${SIZE}-02761`, { requiredSubgroupSize: 4 }, eight);
sized(`${SIZE}-02762`, { requiredSubgroupSize: 64 }, { requiredSubgroupSize: 32 });
sized(`${STAGE}-pNext-02754`, { ...eight, flags: VARYING }, eight);
sized(`${STAGE}-pNext-02755`, eight, eight, (bad) => ({ features: { subgroupSizeControl: !bad } }));
sized(`${STAGE}-pNext-02755`, eight, {}, () => ({
  properties: { requiredSubgroupSizeStages: [] },
}));
sized(`${STAGE}-pNext-02756`, { ...eight, width: 33 }, eight, () => ({
  properties: { maxComputeWorkgroupSubgroups: 4 },
}));
sized(
  `${STAGE}-pNext-02757`,
  { ...eight, flags: FULL, width: 12 },
  { ...eight, flags: FULL, width: 8 },
);
sized(`${STAGE}-flags-02758`, { flags: [FULL, VARYING], width: 16 }, { flags: [FULL, VARYING] });
sized(`${STAGE}-flags-02759`, { flags: FULL, width: 16 }, { flags: FULL });
sized(`${STAGE}-flags-02784`, { flags: VARYING }, { flags: FULL }, () => ({
  features: { subgroupSizeControl: false },
}));
sized(`${STAGE}-flags-02785`, { flags: FULL }, { flags: VARYING }, () => ({
  features: { computeFullSubgroups: false },
}));
sized(`${STAGE}-flags-parameter`, { flags: 4 }, { flags: 2 });
rule(
  `${STAGE}-flags-08988`,
  ({ device }, bad) =>
    device.createGraphicsPipeline({
      stages: [{ code: vert('void main() {}'), flags: bad ? FULL : VARYING }],
    }),
  onPaper(),
);

const OFFER: CooperativeMatrix = {
  ...{
    MSize: 16,
    NSize: 8,
    KSize: 4,
    AType: 'sint32',
    BType: 'sint32',
    CType: 'sint32',
    ResultType: 'sint32',
  },
  ...{
    saturatingAccumulation: false,
    scope: 'subgroup',
    isFlexible: false,
    workgroupInvocations: 0,
  },
};

function product({ rows = 16, signs = 15, scope = 3, width = 32 }) {
  const numbers = [scope, rows, 8, 4, 0, 1, 2];
  const matrix = (id: number, ...shape: number[]) =>
    instruction(SpvOp.TypeCooperativeMatrixKHR, id, 10, 20, ...shape);
  const code = assembled(
    [
      instruction(SpvOp.TypeInt, 10, 32, 1),
      ...numbers.map((value, i) => instruction(SpvOp.Constant, 10, 20 + i, value)),
      ...[matrix(30, 21, 23, 24), matrix(31, 23, 22, 25), matrix(32, 21, 22, 26)],
      ...[0, 1, 2].map((i) => instruction(SpvOp.ConstantNull, 30 + i, 40 + i)),
    ],
    [instruction(SpvOp.CooperativeMatrixMulAddKHR, 32, 50, 40, 41, 42, signs)],
    width,
  );
  return code.with(1, 0x10600);
}

type Product = Parameters<typeof product>[0];

function matrices(
  code: string,
  wrong: Product,
  right: Product,
  offer: Partial<CooperativeMatrix> = {},
  paper: (bad: boolean) => Paper = () => ({}),
) {
  rule(code, (world, bad) => compute(world, product(bad ? wrong : right)), {
    paper: (bad) => ({
      ...paper(bad),
      capabilities: { cooperativeMatrices: [{ ...OFFER, ...offer }] },
      features: {
        cooperativeMatrixProperties2: false,
        cooperativeMatrixFlexibleDimensions: offer.isFlexible ?? false,
        ...paper(bad).features,
      },
    }),
  });
}

const FLEXIBLE = { isFlexible: true };
matrices('RuntimeSpirv-OpTypeCooperativeMatrixKHR-10163', { rows: 32 }, {});
matrices('RuntimeSpirv-OpCooperativeMatrixMulAddKHR-10060', { signs: 14 }, {});
matrices(
  'RuntimeSpirv-cooperativeMatrixFlexibleDimensions-10165',
  { rows: 24 },
  { rows: 32 },
  FLEXIBLE,
);
matrices('RuntimeSpirv-cooperativeMatrixFlexibleDimensions-10166', { signs: 31 }, {}, FLEXIBLE);
matrices(
  'RuntimeSpirv-cooperativeMatrixFlexibleDimensionsMaxDimension-10167',
  { rows: 48 },
  { rows: 32 },
  FLEXIBLE,
  () => ({
    properties: { cooperativeMatrixFlexibleDimensionsMaxDimension: 32 },
  }),
);
matrices('RuntimeSpirv-cooperativeMatrixSupportedStages-08985', {}, {}, {}, (bad) => ({
  properties: { cooperativeMatrixSupportedStages: [bad ? 'fragment' : 'compute'] },
}));
matrices(`${STAGE}-module-08987`, { width: 16 }, {});
const WIDE = [{ scope: 2 }, { scope: 'workgroup', workgroupInvocations: 32 }] as const;
const reserving = (bytes: number) => ({
  properties: { cooperativeMatrixWorkgroupScopeReservedSharedMemory: bytes },
});
matrices('RuntimeSpirv-cooperativeMatrixWorkgroupScope-10164', WIDE[0], ...WIDE, (bad) => ({
  ...reserving(0),
  features: { cooperativeMatrixWorkgroupScope: !bad },
}));
matrices(`${STAGE}-module-10169`, { scope: 2, width: 96 }, ...WIDE, () => reserving(0));
matrices('RuntimeSpirv-maxComputeSharedMemorySize-10168', WIDE[0], ...WIDE, (bad) =>
  reserving(bad ? 4097 : 4096),
);

function passing(world: World, outputs: string, inputs: string) {
  graphics(
    world,
    vert(`${outputs} void main() { gl_Position = vec4(0); }`),
    frag(`${inputs} ${COLOR} void main() { color = vec4(0); }`),
  );
}

for (const [code, output, wrong, right] of [
  ['08743', '0) out vec2 a;', '0) in vec4 a;', '0) in vec2 a;'],
  ['08743', '0) out vec2 a;', '0, component = 2) in float a;', '0, component = 1) in float a;'],
  ['08743', '0) out vec4 a[2];', '0) in vec4 a[3];', '0) in vec4 a[2];'],
  [
    '08743',
    '1) out B { vec2 a; vec4 b; };',
    '1) in B { vec2 a; vec4 b, c; };',
    '1) in B { vec2 a; vec4 b; };',
  ],
  ['07754', '0) out uint a;', '0) flat in int a;', '0) flat in uint a;'],
  [
    '07754',
    '0) out B { vec2 a; flat int b; };',
    '0) in B { vec2 a; float b; };',
    '0) in B { vec2 a; flat int b; };',
  ],
]) {
  rule(`RuntimeSpirv-OpEntryPoint-${code}`, (world, bad) =>
    passing(world, `layout(location = ${output}`, `layout(location = ${bad ? wrong : right}`),
  );
}
rule(
  'RuntimeSpirv-maintenance4-06817',
  (world) => passing(world, 'layout(location = 0) out vec4 a;', 'layout(location = 0) in vec3 a;'),
  { features: (bad) => ({ maintenance4: !bad }) },
);
for (const limit of ['maxVertexOutputComponents', 'maxFragmentInputComponents']) {
  rule(
    'RuntimeSpirv-Location-06272',
    (world) =>
      passing(world, 'layout(location = 1) out mat2 a;', 'layout(location = 1) in mat2 a;'),
    { paper: (bad) => ({ limits: { [limit]: bad ? 8 : 12 } }) },
  );
}
rule(
  'RuntimeSpirv-Location-06428',
  (world) =>
    graphics(
      world,
      undefined,
      frag(
        `layout(binding = 0) buffer B { vec4 v; }; ${COLOR} void main() { color = v = vec4(0); }`,
      ),
    ),
  { paper: (bad) => ({ limits: { maxFragmentCombinedOutputResources: bad ? 1 : 2 } }) },
);
rule(`${PIPELINE}-renderPass-06061`, (world, bad) => {
  const unused = 'layout(input_attachment_index = 0, binding = 0) uniform subpassInput unused;';
  passing(world, '', bad ? unused : '');
});
rule(`${PIPELINE}-alphaToCoverageEnable-08891`, (world, bad) => {
  const type = bad ? 'vec3' : 'vec4';
  const fragment = frag(`layout(location = 0) out ${type} c; void main() { c = ${type}(0); }`);
  graphics(world, undefined, fragment, { multisampleState: { alphaToCoverageEnable: true } });
});
rule(
  'vkCmdDraw-maxFragmentDualSrcAttachments-09239',
  (world, bad) => {
    const place = bad ? 'location = 1' : 'location = 0, index = 1';
    const fragment = frag(
      `${COLOR} layout(${place}) out vec4 other; void main() { color = other = vec4(0); }`,
    );
    const attachments = [{ blendEnable: true, srcColorBlendFactor: 'src1-color' } as const];
    graphics(world, undefined, fragment, { colorBlendState: { attachments } });
  },
  onPaper({ limits: { maxFragmentDualSrcAttachments: 1 } }),
);

function fetching(world: World, type: string, format: Format, stride = 32, offset = 0) {
  const source = `layout(location = 0) in ${type} a; void main() { gl_Position = vec4(a.x); }`;
  return graphics(world, vert(source), undefined, {
    vertexInputState: {
      vertexBindingDescriptions: [{ stride }],
      vertexAttributeDescriptions: [{ location: 0, format, offset }],
    },
  });
}

for (const [code, type, wrong, right] of [
  ['pVertexInputState-08929', 'vec2', 'r64g64-sfloat', 'r32g32-sfloat'],
  ['pVertexInputState-08930', 'dvec2', 'r32g32-sfloat', 'r64g64-sfloat'],
  ['pVertexInputState-09198', 'dvec4', 'r64g64b64-sfloat', 'r64g64b64a64-sfloat'],
  ['Input-08733', 'ivec2', 'r32g32-uint', 'r32g32-sint'],
] as const)
  rule(
    `${PIPELINE}-${code}`,
    (world, bad) => fetching(world, type, bad ? wrong : right),
    onPaper(),
  );

// Each is a stride, an attribute's offset and a buffer's.
for (const [code, format, wrong, right] of [
  ['10390', 'r32g32-sfloat', [8, 0, 2], [8, 0, 4]],
  ['10390', 'r32g32-sfloat', [10, 0, 0], [12, 0, 0]],
  ['10390', 'r16g16-sfloat', [8, 1, 0], [8, 1, 1]],
  ['10389', 'a2b10g10r10-unorm-pack32', [8, 2, 0], [8, 4, 0]],
] as const) {
  rule(`vkCmdDraw-format-${code}`, (world, bad) => {
    const { cmd, device } = world;
    const [stride, offset, start] = bad ? wrong : right;
    cmd.bindPipeline(fetching(world, 'vec2', format, stride, offset));
    cmd.bindVertexBuffers(0, [makeBuffer(device, { usage: 'vertex-buffer' })], [start]);
    cmd.setViewport({ width: 4, height: 4 });
    cmd.setScissor({ extent: { width: 4, height: 4 } });
    cmd.beginRendering({ renderArea: { extent: { width: 4, height: 4 } } });
    cmd.draw(3);
    cmd.endRendering();
  });
}

rule(
  'VkSamplerCreateInfo-addressModeU-01079',
  ({ device }) => device.createSampler({ addressModeV: 'mirror-clamp-to-edge' }),
  { features: (bad) => ({ samplerMirrorClampToEdge: !bad }) },
);

function blitting(world: World, isFromVolume: boolean, slices: number, baseArrayLayer: number) {
  const volume = world.image({ imageType: '3d', extent: { width: 4, height: 4, depth: 4 } });
  const flat = world.image({ arrayLayers: 2 });
  const [offsets, layer] = [
    [{}, { x: 4, y: 4, z: slices }] as const,
    { baseArrayLayer, layerCount: 1 },
  ];
  for (const image of [volume, flat]) transition(world.cmd, image, 'undefined', 'general');
  if (isFromVolume)
    world.cmd.blitImage(volume, 'general', flat, 'general', [
      { srcOffsets: offsets, dstSubresource: layer },
    ]);
  else
    world.cmd.blitImage(flat, 'general', volume, 'general', [
      { dstOffsets: offsets, srcSubresource: layer },
    ]);
}

for (const [code, isFromVolume] of [
  ['10580', true],
  ['10579', false],
] as const) {
  rule(
    `vkCmdBlitImage-maintenance8-${code}`,
    (world, bad) => blitting(world, isFromVolume, bad ? 2 : 1, 1),
    {
      features: () => ({ maintenance8: true }),
    },
  );
}
rule('vkCmdBlitImage-srcImage-00240', (world, bad) => blitting(world, true, 2, bad ? 1 : 0), {
  features: () => ({ maintenance8: false }),
});

rule(
  'vkCmdBindPipeline-pipeline-00781',
  (world, bad) => {
    const { cmd } = world;
    cmd.setViewport({ width: 4, height: 4 });
    cmd.setScissor({ extent: { width: 4, height: 4 } });
    cmd.beginRendering({ renderArea: { extent: { width: 4, height: 4 } } });
    for (const rasterizationSamples of [4, bad ? 1 : 4] as const) {
      cmd.bindPipeline(
        graphics(world, undefined, undefined, { multisampleState: { rasterizationSamples } }),
      );
      cmd.draw(3);
    }
    cmd.endRendering();
  },
  { features: () => ({ variableMultisampleRate: false }) },
);
rule(
  `${PIPELINE}-None-09043`,
  (world, bad) =>
    graphics(world, undefined, undefined, {
      colorAttachmentFormats: ['e5b9g9r9-ufloat-pack32'],
      colorBlendState: { attachments: [{ colorWriteMask: bad ? 'r' : 'none' }] },
    }),
  onPaper(),
);
for (const [code, create] of Object.entries({
  'vkCreateGraphicsPipelines-device-09662': (world: World) => graphics(world, undefined),
  'vkCreateRenderPass-device-10000': ({ device }: World) =>
    device.createRenderPass({ subpasses: [{}] }),
}))
  rule(code, create, { paper: (bad) => ({ families: [bad ? 2 : 3] }) });
rule('vkCreateComputePipelines-device-09661', (world) => compute(world, comp('void main() {}')), {
  paper: (bad) => ({ families: [bad ? 1 : 3] }),
});

rule(
  `${PIPELINE}-renderPass-08744`,
  (world, bad) =>
    graphics(world, undefined, frag(`${COLOR} void main() { color = vec4(0); }`), {
      multisampleState: { sampleShadingEnable: true, rasterizationSamples: bad ? 8 : 4 },
    }),
  onPaper({ limits: { framebufferColorSampleCounts: 13 } }),
);

function storing(world: World, code: Uint32Array, format: Format) {
  const image = world.image({ format, usage: 'storage' });
  transition(world.cmd, image, 'undefined', 'general');
  world.cmd.bindPipeline(world.device.createComputePipeline({ code }));
  world.cmd.bindDescriptors(0, [image.createView()]);
  world.cmd.dispatch(1);
}

const STORE =
  'layout(binding = 0) writeonly uniform uimage2D t; void main() { imageStore(t, ivec2(0), uvec4(0)); }';
const ANY_FORMAT = onPaper({ native: { wideFormatFeatures: () => ~0 } });
rule(
  'vkCmdDispatch-SampledType-04470',
  (world, bad) => storing(world, comp(STORE), bad ? 'r64-uint' : 'r32-uint'),
  ANY_FORMAT,
);
rule(
  'vkCmdDispatch-OpImageWrite-08795',
  (world, bad) => {
    // The coordinates, which have two components, stand in for the texel.
    const code = edited(comp(STORE), (op, words) =>
      op === SpvOp.ImageWrite ? words.with(3, words[2]) : words,
    );
    storing(world, code, bad ? 'r8g8b8a8-uint' : 'r8g8-uint');
  },
  ANY_FORMAT,
);
