// The rules of a shader's own code.
import type { FeatureName, Properties } from '../../lib/index.js';
import { SpvOp } from '../../lib/spirv/grammar.js';
import { instruction, MAIN } from '../../scripts/load-shaders/write-spirv.js';
import { adding, comp, edited, frag, vert } from '../support/glsl.js';
import { rule } from './rule.js';
import { assembled, COLOR, compute, graphics, needs, needsOnPaper, OUT } from './shader-kit.js';

const MODULE = 'VkShaderModuleCreateInfo-pCode';
const TYPES = '#use EXT_shader_explicit_arithmetic_types';
const plain = () => comp(`${OUT} void main() { f = 1; }`);
const capability = (number: number) => instruction(SpvOp.Capability, number);
const mode = (...operands: number[]) => instruction(SpvOp.ExecutionMode, MAIN, ...operands);
const withoutCapabilities = (code: Uint32Array, isDropped: (number: number) => boolean) =>
  edited(code, (op, words) => (op === SpvOp.Capability && isDropped(words[1]) ? null : words));
const lacking = (properties: Partial<Properties>) => ({
  paper: (bad: boolean) => (bad ? { properties } : {}),
});

needs(`${MODULE}-08740`, 'shaderFloat64', {}, () =>
  comp(`${OUT} void main() { f = float(double(f) * 3); }`),
);
rule(`${MODULE}-08739`, (world, bad) =>
  compute(
    world,
    adding(plain(), () => [capability(bad ? 6 : 0)]),
  ),
);
rule(`${MODULE}-08741`, (world, bad) =>
  compute(
    world,
    adding(plain(), () => [
      instruction(SpvOp.Extension, bad ? 'SPV_toString' : 'SPV_KHR_multiview'),
    ]),
  ),
);
rule(
  `${MODULE}-08742`,
  (world) =>
    compute(
      world,
      adding(plain(), () => [instruction(SpvOp.Extension, 'SPV_GOOGLE_user_type')]),
    ),
  { paper: (bad) => ({ extensions: bad ? [] : ['VK_GOOGLE_user_type'] }) },
);

for (const block of [
  'scalar) buffer B { vec3 v[]; }',
  'scalar) buffer B { float a, b; vec3 v[1]; }',
  'scalar) uniform B { float a; mat3 v; }',
]) {
  needs(`${MODULE}-08737`, 'scalarBlockLayout', {}, () =>
    comp(
      `#use EXT_scalar_block_layout ${OUT} layout(binding = 1, ${block} b; void main() { f = b.v[0].x; }`,
    ),
  );
}
needs(`${MODULE}-08737`, 'uniformBufferStandardLayout', { scalarBlockLayout: false }, () =>
  comp(
    `#use EXT_scalar_block_layout ${OUT} layout(binding = 1, std430) uniform B { float a[2]; }; void main() { f = a[1]; }`,
  ),
);

for (const array of [
  'shared float a[N - 1];',
  'float a[N > 1 ? N : 0];',
  'shared float a[N / 2];',
]) {
  rule('VkPipelineShaderStageCreateInfo-pSpecializationInfo-06849', (world, bad) => {
    const code = comp(
      `layout(constant_id = 0) const int N = 4; ${array} ${OUT} void main() { a[i] = 1; f = a[u]; }`,
    );
    compute(world, code, { specialization: { 0: bad ? 1 : 2 } });
  });
}
rule('RuntimeSpirv-Workgroup-06530', (world, bad) => {
  const code = comp(
    `layout(constant_id = 0) const uint N = 4; shared float a[N > 1 ? N : 1]; ${OUT} void main() { a[i] = 1; f = a[u]; }`,
  );
  const most = world.device.limits.maxComputeSharedMemorySize / 4;
  compute(world, code, { specialization: { N: bad ? most + 1 : most } });
});
for (const [axis, code] of ['x-06429', 'y-06430', 'z-06431', 'x-06432'].entries()) {
  rule(
    `RuntimeSpirv-${code}`,
    (world, bad) => {
      const specialization = axis < 3 ? { [axis]: bad ? 9 : 8 } : [4, 4, bad ? 3 : 2];
      const source =
        'layout(local_size_x_id = 0, local_size_y_id = 1, local_size_z_id = 2) in; void main() {}';
      compute(world, comp(source), { specialization });
    },
    {
      paper: () => ({
        limits: { maxComputeWorkGroupSize: [8, 8, 8], maxComputeWorkGroupInvocations: 32 },
      }),
    },
  );
}

// With the capability left out, as a compiler may where it declares Int8 or Int16.
for (const [code, feature, block, bits, off] of [
  ['06328', 'storageBuffer8BitAccess', '(binding = 1) buffer', 8],
  ['06329', 'uniformAndStorageBuffer8BitAccess', '(binding = 1) uniform', 8],
  ['06330', 'storagePushConstant8', '(push_constant) uniform', 8],
  ['11161', 'storageBuffer16BitAccess', '(binding = 1) buffer', 16, 'storageBuffer8BitAccess'],
  [
    '06332',
    'uniformAndStorageBuffer16BitAccess',
    '(binding = 1) uniform',
    16,
    'uniformAndStorageBuffer8BitAccess',
  ],
  ['06333', 'storagePushConstant16', '(push_constant) uniform', 16, 'storagePushConstant8'],
] as const) {
  const source = `${TYPES} ${OUT} layout${block} B { int${bits}_t n; }; void main() { i = int(n); }`;
  const shader = () => withoutCapabilities(comp(source, '1.2'), (number) => number > 4000);
  needsOnPaper(`RuntimeSpirv-${feature}-${code}`, feature, shader, off && [off]);
}

const ATOMIC_64 = `#use EXT_shader_atomic_int64 ${TYPES}`;
needsOnPaper('RuntimeSpirv-None-06278', 'shaderBufferInt64Atomics', () =>
  comp(
    `${ATOMIC_64} layout(binding = 0) buffer B { uint64_t n; }; void main() { atomicAdd(n, 1); }`,
  ),
);
needsOnPaper('RuntimeSpirv-None-06279', 'shaderSharedInt64Atomics', () =>
  comp(`${ATOMIC_64} shared uint64_t n; void main() { atomicAdd(n, 1); }`),
);
const UINT = instruction(SpvOp.TypeInt, 10, 32, 0);
const uint = (id: number, value: number) => instruction(SpvOp.Constant, 10, id, value);
for (const [op, bits, storage, code, feature] of [
  [SpvOp.AtomicFAddEXT, 32, 4, '06285', 'shaderSharedFloat32AtomicAdd'],
  [SpvOp.AtomicFMaxEXT, 16, 12, '06284', 'shaderBufferFloat16AtomicMinMax'],
  [229, 64, 12, '06284', 'shaderBufferFloat64Atomics'],
  [SpvOp.AtomicFAddEXT, 32, 11, '06286', 'shaderImageFloat32AtomicAdd'],
] as [number, number, number, string, FeatureName][]) {
  const UNDEF = 1;
  needsOnPaper(`RuntimeSpirv-None-${code}`, feature, () =>
    assembled(
      [
        UINT,
        uint(11, 2),
        instruction(SpvOp.TypeFloat, 12, bits),
        instruction(SpvOp.TypePointer, 13, storage, 12),
      ],
      [
        instruction(UNDEF, 13, 14),
        instruction(UNDEF, 12, 15),
        instruction(op, 12, 16, 14, 11, 11, 15),
      ],
    ),
  );
}
const barrier = (scope: number) => () =>
  assembled([UINT, uint(11, scope), uint(12, 0x48)], [instruction(SpvOp.MemoryBarrier, 11, 12)]);
needsOnPaper('RuntimeSpirv-vulkanMemoryModel-06265', 'vulkanMemoryModelDeviceScope', barrier(1));
needsOnPaper('RuntimeSpirv-vulkanMemoryModel-06266', 'vulkanMemoryModel', barrier(5));
for (const [scope, feature, code] of [
  [1, 'shaderDeviceClock', '06268'],
  [3, 'shaderSubgroupClock', '06267'],
] as const) {
  needsOnPaper(`RuntimeSpirv-${feature}-${code}`, feature, () =>
    assembled([UINT, uint(11, scope)], [instruction(SpvOp.ReadClockKHR, 10, 12, 11)]),
  );
}
needsOnPaper('RuntimeSpirv-None-10824', 'maintenance9', () =>
  assembled(
    [UINT, instruction(SpvOp.TypeInt, 11, 16, 0), instruction(SpvOp.Constant, 11, 12, 1)],
    [instruction(SpvOp.BitCount, 10, 13, 12)],
  ),
);
needsOnPaper(
  'RuntimeSpirv-shaderZeroInitializeWorkgroupMemory-06372',
  'shaderZeroInitializeWorkgroupMemory',
  () =>
    assembled([
      UINT,
      instruction(SpvOp.TypePointer, 11, 4, 10),
      instruction(SpvOp.ConstantNull, 10, 12),
      instruction(SpvOp.Variable, 11, 13, 4, 12),
    ]),
);

const SUBGROUPS =
  '#use KHR_shader_subgroup_arithmetic #use KHR_shader_subgroup_quad #use KHR_shader_subgroup_ballot';
needs('RuntimeSpirv-None-06275', 'shaderSubgroupExtendedTypes', { shaderFloat16: true }, () =>
  comp(
    `${SUBGROUPS} ${TYPES} #use EXT_shader_subgroup_extended_types_float16 ${OUT} void main() { f = float(subgroupAdd(float16_t(f))); }`,
  ),
);
for (const [call, code] of [
  ['subgroupBroadcast', '06277'],
  ['subgroupQuadBroadcast', '06276'],
]) {
  needs(`RuntimeSpirv-subgroupBroadcastDynamicId-${code}`, 'subgroupBroadcastDynamicId', {}, () =>
    comp(`${SUBGROUPS} ${OUT} void main() { f = ${call}(f, u); }`, '1.2'),
  );
}
const quadVertex = () =>
  vert(`${SUBGROUPS} void main() { gl_Position = subgroupQuadSwapVertical(vec4(1)); }`);
rule(
  'RuntimeSpirv-None-06343',
  (world) => graphics(world, quadVertex()),
  lacking({ subgroupSupportedStages: ['compute'] }),
);
rule(
  'RuntimeSpirv-None-06342',
  (world) => graphics(world, quadVertex()),
  lacking({ subgroupQuadOperationsInAllStages: false }),
);

const TEXTURE = `${OUT} layout(binding = 1) uniform sampler2D t;`;
for (const [code, call, offset] of [
  ['OpImageSample-06435', 'textureLodOffset(t, v.xy, 0, ', -5],
  ['OpImageSample-06436', 'textureGradOffset(t, v.xy, v.xy, v.xy, ', 4],
  ['OpImageSample-06436', 'texelFetchOffset(t, ivec2(i), 0, ', 4],
  ['OpImage-06376', 'textureGatherOffset(t, v.xy, ', -7],
  ['OpImage-06377', 'textureGatherOffset(t, v.xy, ', 6],
] as const) {
  const limits = {
    minTexelOffset: -4,
    maxTexelOffset: 3,
    minTexelGatherOffset: -6,
    maxTexelGatherOffset: 5,
  };
  rule(
    `RuntimeSpirv-${code}`,
    (world, bad) =>
      compute(
        world,
        comp(
          `${TEXTURE} void main() { v = ${call}ivec2(0, ${bad ? offset : offset - Math.sign(offset)})); }`,
        ),
      ),
    { paper: () => ({ limits }) },
  );
}
needsOnPaper('RuntimeSpirv-Offset-10213', 'maintenance8', () =>
  edited(
    comp(`${TEXTURE} void main() { v = textureLodOffset(t, v.xy, 0, ivec2(1)); }`),
    (op, words) => (op === 88 ? words.with(5, 2 | 16) : words),
  ),
);
for (const [code, feature, qualifier] of [
  ['07954', 'shaderStorageImageWriteWithoutFormat', 'writeonly'],
  ['07955', 'shaderStorageImageReadWithoutFormat', 'readonly'],
] as const) {
  const source = `#use EXT_shader_image_load_formatted layout(binding = 0) ${qualifier} uniform image2D t; void main() {}`;
  rule(`RuntimeSpirv-apiVersion-${code}`, (world) => compute(world, comp(source)), {
    paper: (bad) => ({ minorVersion: 2, features: { [feature]: !bad } }),
  });
}
for (const [code, limit, clip, cull] of [
  ['00708', 'maxClipDistances', 3, 1],
  ['00709', 'maxCullDistances', 1, 3],
  ['00710', 'maxCombinedClipAndCullDistances', 2, 1],
] as const) {
  const source = `void main() { gl_ClipDistance[${clip - 1}] = 0; gl_CullDistance[${cull - 1}] = 0; }`;
  rule(`RuntimeSpirv-${limit}-${code}`, (world) => graphics(world, vert(source)), {
    paper: (bad) => ({ limits: { [limit]: bad ? 2 : 3 } }),
  });
}
rule(
  'RuntimeSpirv-shaderSampleRateInterpolationFunctions-06325',
  (world) =>
    graphics(
      world,
      vert('layout(location = 0) out vec4 x; void main() { x = vec4(0); }'),
      frag(
        `layout(location = 0) in vec4 x; ${COLOR} void main() { color = interpolateAtCentroid(x); }`,
      ),
    ),
  { paper: (bad) => ({ features: { shaderSampleRateInterpolationFunctions: !bad } }) },
);

const CONTROLS = [
  'SignedZeroInfNanPreserve',
  'DenormPreserve',
  'DenormFlushToZero',
  'RoundingModeRTE',
  'RoundingModeRTZ',
];
for (const [i, number] of [4461, 4459, 4460, 4462, 4463].entries()) {
  for (const [j, bits] of [16, 32, 64].entries()) {
    const property = `shader${CONTROLS[i]}Float${bits}`;
    const code = assembled([capability(number + 5), mode(number, bits)]);
    rule(
      `RuntimeSpirv-${property}-0${6293 + 3 * i + j}`,
      (world) => compute(world, code),
      lacking({ [property]: false }),
    );
  }
}
for (const [property, first, codes] of [
  ['denormBehaviorIndependence', 4459, ['06289', '06290']],
  ['roundingModeIndependence', 4462, ['06291', '06292']],
] as const) {
  for (const [i, independence] of ['32-bit-only', 'none'].entries()) {
    rule(
      `RuntimeSpirv-${property}-${codes[i]}`,
      (world, bad) => {
        const second = bad ? mode(first + 1, i ? 32 : 64) : mode(first + 1 - i, 32);
        compute(world, assembled([mode(first, 16), second]));
      },
      { paper: () => ({ properties: { [property]: independence } }) },
    );
  }
}
