// Random small programs, about half of them wrong. None is submitted.
import type {
  CommandBuffer,
  Device,
  FeatureName,
  Format,
  GraphicsPipelineOptions,
} from '../../lib/index.js';
import { SpvOp } from '../../lib/spirv/grammar.js';
import {
  emptyShader,
  instruction,
  MAIN,
  withInstructions,
  type Words,
} from '../../scripts/load-shaders/write-spirv.js';
import { comp, frag, vert } from '../support/glsl.js';

/** The same seed gives the same choices. */
export class Dice {
  constructor(private state: number) {}

  below(count: number) {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) % count;
  }

  pick<const T>(...choices: T[]) {
    return choices[this.below(choices.length)];
  }

  /** Mostly `usual`. */
  slip<const T>(usual: T, ...others: T[]) {
    return this.below(6) > 0 ? usual : this.pick(...others);
  }
}

/** Gives a device with those features off. */
type Open = (...off: FeatureName[]) => Device;
type Program = (dice: Dice, open: Open) => void;

const blockLayout: Program = (dice, open) => {
  const device = open(
    ...dice.pick<FeatureName[]>(
      [],
      ['scalarBlockLayout'],
      ['scalarBlockLayout', 'uniformBufferStandardLayout'],
    ),
  );
  const added: Words[] = [instruction(SpvOp.ExecutionMode, MAIN, 17, 1, 1, 1)];
  const [FLOAT, UINT, TWO] = [10, 20, 21];
  const add = (op: SpvOp, ...operands: number[]) => added.push(instruction(op, ...operands));
  add(SpvOp.TypeFloat, FLOAT, 32);
  for (const length of [2, 3, 4]) add(SpvOp.TypeVector, FLOAT + length, FLOAT, length);
  for (const length of [2, 3]) add(SpvOp.TypeMatrix, 13 + length, FLOAT + length, 5 - length);
  add(SpvOp.TypeInt, UINT, 32, 0);
  add(SpvOp.Constant, UINT, TWO, 2);
  let next = 30;
  const roundUp = (size: number) => {
    const step = dice.slip(16, 4, 8);
    return Math.ceil(size / step) * step - dice.slip(0, 0, 0, 16);
  };
  function member(depth: number): { id: number; size: number; isMatrix?: boolean } {
    const kind = dice.below(depth < 2 ? 7 : 4);
    if (kind < 3) {
      const length = dice.pick(1, 2, 3, 4);
      return { id: length > 1 ? FLOAT + length : FLOAT, size: 4 * length };
    }
    // Nothing gets into its last column's padding, which the layer forbids and the spec does not.
    if (kind === 3) return { id: dice.pick(15, 16), size: 64, isMatrix: true };
    if (kind === 4) return struct(depth + 1);
    const element = member(depth + 1);
    const stride = Math.max(4, roundUp(element.size));
    add(SpvOp.TypeArray, next, element.id, TWO);
    add(SpvOp.Decorate, next, 6, stride);
    return { ...element, id: next++, size: stride + element.size };
  }
  function struct(depth: number) {
    const members = Array.from({ length: 1 + dice.below(3) }, () => member(depth));
    const id = next++;
    let size = 0;
    add(SpvOp.TypeStruct, id, ...members.map((each) => each.id));
    for (const [index, each] of members.entries()) {
      const offset = Math.max(0, roundUp(size));
      add(SpvOp.MemberDecorate, id, index, 35, offset);
      if (each.isMatrix) {
        add(SpvOp.MemberDecorate, id, index, dice.pick(4, 5));
        add(SpvOp.MemberDecorate, id, index, 7, dice.slip(16, 12));
      }
      size = offset + each.size;
    }
    return { id, size };
  }
  const [block, storage] = [struct(0).id, dice.pick(2, 12)];
  add(SpvOp.TypePointer, 22, storage, block);
  add(SpvOp.Variable, 22, 23, storage);
  add(SpvOp.Decorate, block, 2);
  for (const decoration of [33, 34]) add(SpvOp.Decorate, 23, decoration, 0);
  device.createComputePipeline({ code: withInstructions(emptyShader(5), added, next) }).destroy();
};

const TYPES = '#use EXT_shader_explicit_arithmetic_types';
const SUBGROUPS = '#use KHR_shader_subgroup_arithmetic #use KHR_shader_subgroup_ballot';
const SNIPPETS: [FeatureName, string, string][] = [
  ['shaderFloat16', TYPES, 'f = float(float16_t(f) * 2.0hf);'],
  ['shaderInt64', TYPES, 'u = uint(uint64_t(u) * u >> 32);'],
  [
    'storageBuffer8BitAccess',
    `${TYPES} layout(binding = 1) buffer Narrow { int8_t n; };`,
    'u = n;',
  ],
  [
    'storagePushConstant16',
    `${TYPES} layout(push_constant) uniform Narrow { int16_t n; };`,
    'u = n;',
  ],
  [
    'shaderSharedInt64Atomics',
    `${TYPES} #use EXT_shader_atomic_int64 shared uint64_t n;`,
    'atomicAdd(n, 1);',
  ],
  [
    'shaderBufferInt64Atomics',
    `${TYPES} #use EXT_shader_atomic_int64 layout(binding = 1) buffer Wide { uint64_t n; };`,
    'atomicAdd(n, 1);',
  ],
  [
    'shaderSubgroupExtendedTypes',
    `${TYPES} ${SUBGROUPS} #use EXT_shader_subgroup_extended_types_int16`,
    'u = subgroupAdd(uint16_t(u));',
  ],
  ['subgroupBroadcastDynamicId', SUBGROUPS, 'f = subgroupBroadcast(f, u);'],
  ['vulkanMemoryModelDeviceScope', '', 'atomicAdd(u, 1);'],
  ['shaderDeviceClock', '#use EXT_shader_realtime_clock', 'u = clockRealtime2x32EXT().x;'],
  ['computeFullSubgroups', 'shared float a[N > 1 ? N : N - 1];', 'a[u] = f; barrier(); f = a[0];'],
  [
    'subgroupSizeControl',
    'layout(binding = 1) uniform sampler2D t;',
    'f = textureLodOffset(t, vec2(f), 0, ivec2(7)).x;',
  ],
];

const computeFeatures: Program = (dice, open) => {
  const [feature, head, body] = dice.pick(...SNIPPETS);
  const device = dice.below(2) ? open() : open(dice.slip(feature, 'maintenance4'));
  const constants = 'layout(local_size_x_id = 0) in; layout(constant_id = 1) const int N = 2;';
  const [extensions, rest] = [
    head.match(/#use \w+/g)?.join(' ') ?? '',
    head.replace(/#use \w+/g, ''),
  ];
  const source = `${extensions} ${constants} ${rest} layout(binding = 0) buffer B { float f; uint u; }; void main() { ${body} }`;
  device
    .createComputePipeline({
      code: comp(source, '1.2'),
      specialization: { 0: dice.slip(32, 12, 2048), 1: dice.slip(4, 1, 1 << 14), 5: 0 },
      flags: dice.slip('none', 'require-full-subgroups', 'allow-varying-subgroup-size'),
      requiredSubgroupSize: dice.slip(undefined, device.info.properties.minSubgroupSize, 6, 256),
    })
    .destroy();
};

function toGeneral(
  device: Device,
  cmd: CommandBuffer,
  options: Parameters<Device['createImage']>[0],
) {
  const image = device.createImage(options);
  const imageMemoryBarriers = [{ image, oldLayout: 'undefined', newLayout: 'general' } as const];
  cmd.pipelineBarrier({
    srcStageMask: 'all-commands',
    dstStageMask: 'all-commands',
    imageMemoryBarriers,
  });
  return image;
}

const extent = { width: 4, height: 4 };
/** None is unsigned: the layer takes int and uint for one type, which the spec does not. */
const VARYINGS = ['float', 'vec2', 'vec3', 'vec4', 'int', 'ivec2', 'ivec4'];
const ATTRIBUTES: [string, Format][] = [
  ['vec4', 'r32g32b32a32-sfloat'],
  ['vec2', 'r16g16-snorm'],
  ['vec4', 'a2b10g10r10-unorm-pack32'],
  ['ivec2', 'r8g8-sint'],
  ['uvec4', 'r32-uint'],
];

const draw: Program = (dice, open) => {
  const device = dice.slip(true, false) ? open() : open('maintenance4');
  const outputs = [0, 1].map((location) => ({ location, type: dice.pick(...VARYINGS) }));
  const inputs = outputs.map(({ location, type }) => ({
    location: 2 * location + dice.slip(0, 0, 1),
    type: dice.slip(type, ...VARYINGS),
  }));
  const declare = (way: string, scale: number, list: typeof inputs) =>
    list
      .map(
        ({ location, type }, i) =>
          `layout(location = ${scale * location}) flat ${way} ${type} v${i};`,
      )
      .join(' ');
  const [attribute, format] = dice.pick(...ATTRIBUTES);
  const color = dice.slip('vec4', 'vec3');
  const second = dice.slip('', 'location = 0, index = 1', 'location = 1');
  const colorFormat = dice.slip('r8g8b8a8-unorm', 'r16g16b16a16-sfloat');
  // One at a time: the layer looks only at their sum.
  const shifts = [0, 0, 0].with(dice.below(3), dice.pick(0, 0, 0, 1, 2, 4));
  const options: GraphicsPipelineOptions = {
    stages: [
      {
        code: vert(`layout(location = 0) in ${attribute} a; ${declare('out', 2, outputs)}
          void main() { gl_Position = vec4(a.x); v0 = ${outputs[0].type}(0); v1 = ${outputs[1].type}(0); ${dice.slip('gl_PointSize = 1;', '')} }`),
      },
      {
        code: frag(`${declare('in', 1, inputs)} layout(location = 0) out ${color} c; ${second && `layout(${second}) out vec4 d;`}
          void main() { c = ${color}(float(v0) + ${dice.slip('float(v1)', '1')}); ${second && 'd = vec4(0);'} }`),
      },
    ],
    vertexInputState: {
      vertexBindingDescriptions: [{ stride: 32 + shifts[0] }],
      vertexAttributeDescriptions: [
        {
          location: 0,
          format: dice.slip(format, dice.pick(...ATTRIBUTES)[1]),
          offset: shifts[1],
        },
      ],
    },
    inputAssemblyState: { topology: dice.slip('triangle-list', 'point-list') },
    multisampleState: {
      alphaToCoverageEnable: dice.slip(false, true),
      rasterizationSamples: dice.slip(1, 1, 4),
    },
    colorBlendState: {
      attachments: [{ blendEnable: true, srcColorBlendFactor: dice.slip('one', 'src1-color') }],
    },
    colorAttachmentFormats: [dice.slip(colorFormat, colorFormat, 'r8g8b8a8-unorm')],
  };
  const pipeline = device.createGraphicsPipeline(options);
  const cmd = device.createCommandBuffer();
  cmd.begin();
  const imageView = toGeneral(device, cmd, {
    format: colorFormat,
    extent,
    usage: 'color-attachment',
  }).createView();
  cmd.beginRendering({
    renderArea: { extent },
    colorAttachments: [{ imageView, imageLayout: 'general' }],
  });
  cmd.bindPipeline(pipeline);
  cmd.bindVertexBuffers(
    0,
    [device.createBuffer({ size: 256, usage: 'vertex-buffer' })],
    [shifts[2]],
  );
  cmd.setViewport(extent);
  cmd.setScissor({ extent });
  cmd.draw(3);
  cmd.endRendering();
  cmd.end();
};

const FORMATS = {
  '': ['r8g8b8a8-unorm', 'r32-sfloat', 'd16-unorm'],
  i: ['r32-sint'],
  u: ['r32-uint', 'r8g8b8a8-uint'],
} as const;
const ACCESSES = [
  ['sampled', 'uniform Tsampler2D t;', 'v = vec4(textureLod(t, v.xy, 0));'],
  ['sampled', 'uniform Tsampler2D t;', 'v = vec4(texelFetch(t, ivec2(v), 0));'],
  ['sampled', 'uniform Tsampler2DArray t;', 'v = vec4(textureGather(t, v.xyz));'],
  ['sampled', 'uniform Tsampler2DMS t;', 'v = vec4(texelFetch(t, ivec2(v), 0));'],
  ['sampled', 'uniform sampler2DShadow t;', 'v.x = textureLod(t, v.xyz, 0);'],
  [
    'sampled',
    'uniform Ttexture2D t; layout(binding = 2) uniform sampler s;',
    'v = vec4(textureLod(Tsampler2D(t, s), v.xy, 0));',
  ],
  ['storage', 'uniform Timage2D t;', 'v = vec4(imageLoad(t, ivec2(v)));'],
  ['storage', 'writeonly uniform Timage2D t;', 'imageStore(t, ivec2(v), Tvec4(v));'],
] as const;

const descriptors: Program = (dice, open) => {
  const device = open();
  const [usage, declaration, body] = dice.pick(...ACCESSES);
  const prefix = dice.pick('', '', 'i', 'u');
  const source = `#use EXT_shader_image_load_formatted layout(binding = 0) buffer B { vec4 v; };
    layout(binding = 1) ${declaration} void main() { ${body} }`;
  const pipeline = device.createComputePipeline({
    code: comp(source.replace(/\bT(?=[a-z])/g, prefix)),
  });
  const cmd = device.createCommandBuffer();
  cmd.begin();
  const format = dice.pick(...FORMATS[dice.slip(prefix, '', 'i', 'u')]);
  const image = toGeneral(device, cmd, {
    format: usage === 'storage' && format === 'd16-unorm' ? 'r32-sfloat' : format,
    extent,
    usage: dice.slip(usage, usage, 'sampled'),
    samples: dice.slip(declaration.includes('MS') ? 4 : 1, 1),
  });
  const isArray = declaration.includes('Array');
  const imageView = image.createView({
    viewType: dice.slip(isArray, !isArray) ? '2d-array' : '2d',
  });
  // The layer holds a linear sampler against a texture that is only fetched, which the spec does not.
  const linear = body.includes('Fetch') ? 'nearest' : 'linear';
  const sampler = device.createSampler({
    magFilter: dice.pick('nearest', linear),
    mipmapMode: dice.slip('nearest', linear),
    compareEnable: declaration.includes('Shadow'),
  });
  const buffer = device.createBuffer({
    size: 512,
    usage: dice.slip('storage-buffer', 'storage-buffer', 'uniform-buffer'),
  });
  const isSeparate = declaration.includes('sampler s');
  cmd.bindPipeline(pipeline);
  cmd.bindDescriptors(0, {
    0: { buffer, offset: dice.slip(256, 0, 2), size: dice.slip(256, 16, 1024) },
    1: {
      imageView,
      imageLayout: 'general',
      ...(usage === 'sampled' && !isSeparate && { sampler }),
    },
    2: isSeparate ? sampler : undefined,
  });
  cmd.dispatch(dice.slip(1, 2, 2 ** 31));
  cmd.end();
};

export const PROGRAMS = { blockLayout, computeFeatures, draw, descriptors };
