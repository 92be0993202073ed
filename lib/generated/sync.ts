// Generated from vk.xml 1.4.363 by `npm run generate`. Do not edit.

export interface BitRow {
  name: string;
  bit: number;
  /** Whether the 32-bit flag type has it too. */
  legacy: boolean;
  /** Extensions that offer it; empty if it is core. */
  extensions: string[];
  /** Bits that it stands for. */
  expandsTo: string[];
}

export interface StageRow extends BitRow {
  /** A queue needs one of these VkQueueFlagBits; 0 if any queue will do. */
  queueFlags: number;
}

export interface AccessRow extends BitRow {
  /** Stages that can perform it; empty if any can. */
  stages: string[];
}

/** VkPipelineStageFlagBits. */
export type PipelineStage =
  | 'none'
  | 'top-of-pipe'
  | 'draw-indirect'
  | 'vertex-input'
  | 'vertex-shader'
  | 'tessellation-control-shader'
  | 'tessellation-evaluation-shader'
  | 'geometry-shader'
  | 'fragment-shader'
  | 'early-fragment-tests'
  | 'late-fragment-tests'
  | 'color-attachment-output'
  | 'compute-shader'
  | 'all-transfer'
  | 'bottom-of-pipe'
  | 'host'
  | 'all-graphics'
  | 'all-commands'
  | 'transform-feedback'
  | 'conditional-rendering'
  | 'command-preprocess'
  | 'fragment-shading-rate-attachment'
  | 'acceleration-structure-build'
  | 'ray-tracing-shader'
  | 'fragment-density-process'
  | 'task-shader'
  | 'mesh-shader'
  | 'transfer'
  | 'shading-rate-image';
/** VkPipelineStageFlagBits2. */
export type PipelineStage2 =
  | PipelineStage
  | 'copy'
  | 'resolve'
  | 'blit'
  | 'clear'
  | 'index-input'
  | 'vertex-attribute-input'
  | 'pre-rasterization-shaders'
  | 'video-decode'
  | 'video-encode'
  | 'subpass-shader'
  | 'invocation-mask'
  | 'acceleration-structure-copy'
  | 'micromap-build'
  | 'cluster-culling-shader'
  | 'optical-flow'
  | 'convert-cooperative-vector-matrix'
  | 'data-graph'
  | 'copy-indirect'
  | 'memory-decompression'
  | 'subpass-shading';
/** VkAccessFlagBits. */
export type Access =
  | 'none'
  | 'indirect-command-read'
  | 'index-read'
  | 'vertex-attribute-read'
  | 'uniform-read'
  | 'input-attachment-read'
  | 'shader-read'
  | 'shader-write'
  | 'color-attachment-read'
  | 'color-attachment-write'
  | 'depth-stencil-attachment-read'
  | 'depth-stencil-attachment-write'
  | 'transfer-read'
  | 'transfer-write'
  | 'host-read'
  | 'host-write'
  | 'memory-read'
  | 'memory-write'
  | 'transform-feedback-write'
  | 'transform-feedback-counter-read'
  | 'transform-feedback-counter-write'
  | 'conditional-rendering-read'
  | 'command-preprocess-read'
  | 'command-preprocess-write'
  | 'fragment-shading-rate-attachment-read'
  | 'acceleration-structure-read'
  | 'acceleration-structure-write'
  | 'fragment-density-map-read'
  | 'color-attachment-read-noncoherent'
  | 'shading-rate-image-read';
/** VkAccessFlagBits2. */
export type Access2 =
  | Access
  | 'shader-sampled-read'
  | 'shader-storage-read'
  | 'shader-storage-write'
  | 'video-decode-read'
  | 'video-decode-write'
  | 'sampler-heap-read'
  | 'resource-heap-read'
  | 'video-encode-read'
  | 'video-encode-write'
  | 'shader-tile-attachment-read'
  | 'shader-tile-attachment-write'
  | 'descriptor-buffer-read'
  | 'invocation-mask-read'
  | 'shader-binding-table-read'
  | 'micromap-read'
  | 'micromap-write'
  | 'optical-flow-read'
  | 'optical-flow-write'
  | 'data-graph-read'
  | 'data-graph-write'
  | 'memory-decompression-read'
  | 'memory-decompression-write';

export const StageRows: readonly StageRow[] = [
  { name: 'top-of-pipe', bit: 0, legacy: true, extensions: [], expandsTo: [], queueFlags: 0 },
  { name: 'draw-indirect', bit: 1, legacy: true, extensions: [], expandsTo: [], queueFlags: 3 },
  {
    name: 'copy-indirect',
    bit: 46,
    legacy: false,
    extensions: ['VK_KHR_copy_memory_indirect'],
    expandsTo: [],
    queueFlags: 7,
  },
  {
    name: 'vertex-input',
    bit: 2,
    legacy: true,
    extensions: [],
    expandsTo: ['index-input', 'vertex-attribute-input'],
    queueFlags: 1,
  },
  { name: 'vertex-shader', bit: 3, legacy: true, extensions: [], expandsTo: [], queueFlags: 1 },
  {
    name: 'tessellation-control-shader',
    bit: 4,
    legacy: true,
    extensions: [],
    expandsTo: [],
    queueFlags: 1,
  },
  {
    name: 'tessellation-evaluation-shader',
    bit: 5,
    legacy: true,
    extensions: [],
    expandsTo: [],
    queueFlags: 1,
  },
  { name: 'geometry-shader', bit: 6, legacy: true, extensions: [], expandsTo: [], queueFlags: 1 },
  { name: 'fragment-shader', bit: 7, legacy: true, extensions: [], expandsTo: [], queueFlags: 1 },
  {
    name: 'early-fragment-tests',
    bit: 8,
    legacy: true,
    extensions: [],
    expandsTo: [],
    queueFlags: 1,
  },
  {
    name: 'late-fragment-tests',
    bit: 9,
    legacy: true,
    extensions: [],
    expandsTo: [],
    queueFlags: 1,
  },
  {
    name: 'color-attachment-output',
    bit: 10,
    legacy: true,
    extensions: [],
    expandsTo: [],
    queueFlags: 1,
  },
  { name: 'compute-shader', bit: 11, legacy: true, extensions: [], expandsTo: [], queueFlags: 2 },
  {
    name: 'all-transfer',
    bit: 12,
    legacy: true,
    extensions: [],
    expandsTo: ['copy', 'blit', 'resolve', 'clear', 'acceleration-structure-copy'],
    queueFlags: 7,
  },
  { name: 'bottom-of-pipe', bit: 13, legacy: true, extensions: [], expandsTo: [], queueFlags: 0 },
  { name: 'host', bit: 14, legacy: true, extensions: [], expandsTo: [], queueFlags: 0 },
  {
    name: 'all-graphics',
    bit: 15,
    legacy: true,
    extensions: [],
    expandsTo: [
      'draw-indirect',
      'task-shader',
      'mesh-shader',
      'vertex-input',
      'vertex-shader',
      'tessellation-control-shader',
      'tessellation-evaluation-shader',
      'geometry-shader',
      'fragment-shader',
      'early-fragment-tests',
      'late-fragment-tests',
      'color-attachment-output',
      'conditional-rendering',
      'transform-feedback',
      'fragment-shading-rate-attachment',
      'fragment-density-process',
      'subpass-shader',
      'invocation-mask',
      'cluster-culling-shader',
    ],
    queueFlags: 1,
  },
  { name: 'all-commands', bit: 16, legacy: true, extensions: [], expandsTo: [], queueFlags: 0 },
  { name: 'copy', bit: 32, legacy: false, extensions: [], expandsTo: [], queueFlags: 7 },
  { name: 'resolve', bit: 33, legacy: false, extensions: [], expandsTo: [], queueFlags: 7 },
  { name: 'blit', bit: 34, legacy: false, extensions: [], expandsTo: [], queueFlags: 7 },
  { name: 'clear', bit: 35, legacy: false, extensions: [], expandsTo: [], queueFlags: 7 },
  { name: 'index-input', bit: 36, legacy: false, extensions: [], expandsTo: [], queueFlags: 1 },
  {
    name: 'vertex-attribute-input',
    bit: 37,
    legacy: false,
    extensions: [],
    expandsTo: [],
    queueFlags: 1,
  },
  {
    name: 'pre-rasterization-shaders',
    bit: 38,
    legacy: false,
    extensions: [],
    expandsTo: [
      'vertex-shader',
      'tessellation-control-shader',
      'tessellation-evaluation-shader',
      'geometry-shader',
      'task-shader',
      'mesh-shader',
      'cluster-culling-shader',
    ],
    queueFlags: 1,
  },
  {
    name: 'video-decode',
    bit: 26,
    legacy: false,
    extensions: ['VK_KHR_video_decode_queue'],
    expandsTo: [],
    queueFlags: 32,
  },
  {
    name: 'video-encode',
    bit: 27,
    legacy: false,
    extensions: ['VK_KHR_video_encode_queue'],
    expandsTo: [],
    queueFlags: 64,
  },
  {
    name: 'transform-feedback',
    bit: 24,
    legacy: true,
    extensions: ['VK_EXT_transform_feedback'],
    expandsTo: [],
    queueFlags: 1,
  },
  {
    name: 'conditional-rendering',
    bit: 18,
    legacy: true,
    extensions: ['VK_EXT_conditional_rendering'],
    expandsTo: [],
    queueFlags: 3,
  },
  {
    name: 'command-preprocess',
    bit: 17,
    legacy: true,
    extensions: ['VK_NV_device_generated_commands', 'VK_EXT_device_generated_commands'],
    expandsTo: [],
    queueFlags: 3,
  },
  {
    name: 'memory-decompression',
    bit: 45,
    legacy: false,
    extensions: ['VK_EXT_memory_decompression'],
    expandsTo: [],
    queueFlags: 3,
  },
  {
    name: 'fragment-shading-rate-attachment',
    bit: 22,
    legacy: true,
    extensions: ['VK_KHR_fragment_shading_rate', 'VK_NV_shading_rate_image'],
    expandsTo: [],
    queueFlags: 1,
  },
  {
    name: 'acceleration-structure-build',
    bit: 25,
    legacy: true,
    extensions: ['VK_KHR_acceleration_structure', 'VK_NV_ray_tracing'],
    expandsTo: [],
    queueFlags: 2,
  },
  {
    name: 'ray-tracing-shader',
    bit: 21,
    legacy: true,
    extensions: ['VK_KHR_ray_tracing_pipeline', 'VK_NV_ray_tracing'],
    expandsTo: [],
    queueFlags: 2,
  },
  {
    name: 'fragment-density-process',
    bit: 23,
    legacy: true,
    extensions: ['VK_EXT_fragment_density_map'],
    expandsTo: [],
    queueFlags: 1,
  },
  {
    name: 'task-shader',
    bit: 19,
    legacy: true,
    extensions: ['VK_NV_mesh_shader', 'VK_EXT_mesh_shader'],
    expandsTo: [],
    queueFlags: 1,
  },
  {
    name: 'mesh-shader',
    bit: 20,
    legacy: true,
    extensions: ['VK_NV_mesh_shader', 'VK_EXT_mesh_shader'],
    expandsTo: [],
    queueFlags: 1,
  },
  {
    name: 'subpass-shader',
    bit: 39,
    legacy: false,
    extensions: ['VK_HUAWEI_subpass_shading'],
    expandsTo: [],
    queueFlags: 1,
  },
  {
    name: 'invocation-mask',
    bit: 40,
    legacy: false,
    extensions: ['VK_HUAWEI_invocation_mask'],
    expandsTo: [],
    queueFlags: 1,
  },
  {
    name: 'acceleration-structure-copy',
    bit: 28,
    legacy: false,
    extensions: ['VK_KHR_ray_tracing_maintenance1'],
    expandsTo: [],
    queueFlags: 7,
  },
  {
    name: 'micromap-build',
    bit: 30,
    legacy: false,
    extensions: ['VK_EXT_opacity_micromap'],
    expandsTo: [],
    queueFlags: 2,
  },
  {
    name: 'cluster-culling-shader',
    bit: 41,
    legacy: false,
    extensions: ['VK_HUAWEI_cluster_culling_shader'],
    expandsTo: [],
    queueFlags: 1,
  },
  {
    name: 'optical-flow',
    bit: 29,
    legacy: false,
    extensions: ['VK_NV_optical_flow'],
    expandsTo: [],
    queueFlags: 256,
  },
  {
    name: 'convert-cooperative-vector-matrix',
    bit: 44,
    legacy: false,
    extensions: ['VK_NV_cooperative_vector'],
    expandsTo: [],
    queueFlags: 7,
  },
  {
    name: 'data-graph',
    bit: 42,
    legacy: false,
    extensions: ['VK_ARM_data_graph'],
    expandsTo: [],
    queueFlags: 1024,
  },
];
export const StageAliases: Readonly<Record<string, string>> = {
  transfer: 'all-transfer',
  'shading-rate-image': 'fragment-shading-rate-attachment',
  'subpass-shading': 'subpass-shader',
};

/** Stages from logically earliest to latest, a list for each kind of pipeline. */
export const StageOrders: readonly (readonly string[])[] = [
  [
    'draw-indirect',
    'index-input',
    'vertex-attribute-input',
    'vertex-shader',
    'tessellation-control-shader',
    'tessellation-evaluation-shader',
    'geometry-shader',
    'transform-feedback',
    'fragment-shading-rate-attachment',
    'early-fragment-tests',
    'fragment-shader',
    'late-fragment-tests',
    'color-attachment-output',
  ],
  ['fragment-density-process', 'early-fragment-tests'],
  [
    'draw-indirect',
    'task-shader',
    'mesh-shader',
    'fragment-shading-rate-attachment',
    'early-fragment-tests',
    'fragment-shader',
    'late-fragment-tests',
    'color-attachment-output',
  ],
  ['fragment-density-process', 'early-fragment-tests'],
  ['draw-indirect', 'compute-shader'],
  ['copy-indirect', 'all-transfer'],
  ['draw-indirect', 'ray-tracing-shader'],
];

export const AccessRows: readonly AccessRow[] = [
  {
    name: 'indirect-command-read',
    bit: 0,
    legacy: true,
    extensions: [],
    expandsTo: [],
    stages: ['draw-indirect', 'acceleration-structure-build', 'copy-indirect'],
  },
  {
    name: 'index-read',
    bit: 1,
    legacy: true,
    extensions: [],
    expandsTo: [],
    stages: ['vertex-input', 'index-input'],
  },
  {
    name: 'vertex-attribute-read',
    bit: 2,
    legacy: true,
    extensions: [],
    expandsTo: [],
    stages: ['vertex-input', 'vertex-attribute-input'],
  },
  {
    name: 'uniform-read',
    bit: 3,
    legacy: true,
    extensions: [],
    expandsTo: [],
    stages: [
      'vertex-shader',
      'tessellation-control-shader',
      'tessellation-evaluation-shader',
      'geometry-shader',
      'fragment-shader',
      'compute-shader',
      'ray-tracing-shader',
      'task-shader',
      'mesh-shader',
      'subpass-shader',
      'cluster-culling-shader',
    ],
  },
  {
    name: 'input-attachment-read',
    bit: 4,
    legacy: true,
    extensions: [],
    expandsTo: [],
    stages: ['fragment-shader', 'subpass-shader'],
  },
  {
    name: 'shader-read',
    bit: 5,
    legacy: true,
    extensions: [],
    expandsTo: [
      'shader-sampled-read',
      'shader-storage-read',
      'shader-binding-table-read',
      'shader-tile-attachment-read',
    ],
    stages: [
      'acceleration-structure-build',
      'micromap-build',
      'vertex-shader',
      'tessellation-control-shader',
      'tessellation-evaluation-shader',
      'geometry-shader',
      'fragment-shader',
      'compute-shader',
      'ray-tracing-shader',
      'task-shader',
      'mesh-shader',
      'subpass-shader',
      'cluster-culling-shader',
    ],
  },
  {
    name: 'shader-write',
    bit: 6,
    legacy: true,
    extensions: [],
    expandsTo: ['shader-storage-write', 'shader-tile-attachment-write'],
    stages: [
      'vertex-shader',
      'tessellation-control-shader',
      'tessellation-evaluation-shader',
      'geometry-shader',
      'fragment-shader',
      'compute-shader',
      'ray-tracing-shader',
      'task-shader',
      'mesh-shader',
      'subpass-shader',
      'cluster-culling-shader',
    ],
  },
  {
    name: 'color-attachment-read',
    bit: 7,
    legacy: true,
    extensions: [],
    expandsTo: [],
    stages: ['fragment-shader', 'color-attachment-output'],
  },
  {
    name: 'color-attachment-write',
    bit: 8,
    legacy: true,
    extensions: [],
    expandsTo: [],
    stages: ['color-attachment-output'],
  },
  {
    name: 'depth-stencil-attachment-read',
    bit: 9,
    legacy: true,
    extensions: [],
    expandsTo: [],
    stages: ['fragment-shader', 'early-fragment-tests', 'late-fragment-tests'],
  },
  {
    name: 'depth-stencil-attachment-write',
    bit: 10,
    legacy: true,
    extensions: [],
    expandsTo: [],
    stages: ['early-fragment-tests', 'late-fragment-tests'],
  },
  {
    name: 'transfer-read',
    bit: 11,
    legacy: true,
    extensions: [],
    expandsTo: [],
    stages: [
      'all-transfer',
      'copy',
      'resolve',
      'blit',
      'acceleration-structure-build',
      'acceleration-structure-copy',
      'micromap-build',
      'convert-cooperative-vector-matrix',
    ],
  },
  {
    name: 'transfer-write',
    bit: 12,
    legacy: true,
    extensions: [],
    expandsTo: [],
    stages: [
      'all-transfer',
      'copy',
      'resolve',
      'blit',
      'clear',
      'acceleration-structure-build',
      'acceleration-structure-copy',
      'micromap-build',
      'convert-cooperative-vector-matrix',
    ],
  },
  { name: 'host-read', bit: 13, legacy: true, extensions: [], expandsTo: [], stages: ['host'] },
  { name: 'host-write', bit: 14, legacy: true, extensions: [], expandsTo: [], stages: ['host'] },
  { name: 'memory-read', bit: 15, legacy: true, extensions: [], expandsTo: [], stages: [] },
  { name: 'memory-write', bit: 16, legacy: true, extensions: [], expandsTo: [], stages: [] },
  {
    name: 'shader-sampled-read',
    bit: 32,
    legacy: false,
    extensions: [],
    expandsTo: [],
    stages: [
      'vertex-shader',
      'tessellation-control-shader',
      'tessellation-evaluation-shader',
      'geometry-shader',
      'fragment-shader',
      'compute-shader',
      'ray-tracing-shader',
      'task-shader',
      'mesh-shader',
      'subpass-shader',
      'cluster-culling-shader',
    ],
  },
  {
    name: 'shader-storage-read',
    bit: 33,
    legacy: false,
    extensions: [],
    expandsTo: [],
    stages: [
      'vertex-shader',
      'tessellation-control-shader',
      'tessellation-evaluation-shader',
      'geometry-shader',
      'fragment-shader',
      'compute-shader',
      'ray-tracing-shader',
      'task-shader',
      'mesh-shader',
      'subpass-shader',
      'cluster-culling-shader',
    ],
  },
  {
    name: 'shader-storage-write',
    bit: 34,
    legacy: false,
    extensions: [],
    expandsTo: [],
    stages: [
      'vertex-shader',
      'tessellation-control-shader',
      'tessellation-evaluation-shader',
      'geometry-shader',
      'fragment-shader',
      'compute-shader',
      'ray-tracing-shader',
      'task-shader',
      'mesh-shader',
      'subpass-shader',
      'cluster-culling-shader',
    ],
  },
  {
    name: 'video-decode-read',
    bit: 35,
    legacy: false,
    extensions: ['VK_KHR_video_decode_queue'],
    expandsTo: [],
    stages: ['video-decode'],
  },
  {
    name: 'video-decode-write',
    bit: 36,
    legacy: false,
    extensions: ['VK_KHR_video_decode_queue'],
    expandsTo: [],
    stages: ['video-decode'],
  },
  {
    name: 'video-encode-read',
    bit: 37,
    legacy: false,
    extensions: ['VK_KHR_video_encode_queue'],
    expandsTo: [],
    stages: ['video-encode'],
  },
  {
    name: 'video-encode-write',
    bit: 38,
    legacy: false,
    extensions: ['VK_KHR_video_encode_queue'],
    expandsTo: [],
    stages: ['video-encode'],
  },
  {
    name: 'transform-feedback-write',
    bit: 25,
    legacy: true,
    extensions: ['VK_EXT_transform_feedback'],
    expandsTo: [],
    stages: ['transform-feedback'],
  },
  {
    name: 'transform-feedback-counter-read',
    bit: 26,
    legacy: true,
    extensions: ['VK_EXT_transform_feedback'],
    expandsTo: [],
    stages: ['draw-indirect', 'transform-feedback'],
  },
  {
    name: 'transform-feedback-counter-write',
    bit: 27,
    legacy: true,
    extensions: ['VK_EXT_transform_feedback'],
    expandsTo: [],
    stages: ['transform-feedback'],
  },
  {
    name: 'conditional-rendering-read',
    bit: 20,
    legacy: true,
    extensions: ['VK_EXT_conditional_rendering'],
    expandsTo: [],
    stages: ['conditional-rendering'],
  },
  {
    name: 'command-preprocess-read',
    bit: 17,
    legacy: true,
    extensions: ['VK_NV_device_generated_commands', 'VK_EXT_device_generated_commands'],
    expandsTo: [],
    stages: ['command-preprocess'],
  },
  {
    name: 'command-preprocess-write',
    bit: 18,
    legacy: true,
    extensions: ['VK_NV_device_generated_commands', 'VK_EXT_device_generated_commands'],
    expandsTo: [],
    stages: ['command-preprocess'],
  },
  {
    name: 'memory-decompression-read',
    bit: 55,
    legacy: false,
    extensions: ['VK_EXT_memory_decompression'],
    expandsTo: [],
    stages: ['memory-decompression'],
  },
  {
    name: 'memory-decompression-write',
    bit: 56,
    legacy: false,
    extensions: ['VK_EXT_memory_decompression'],
    expandsTo: [],
    stages: ['memory-decompression'],
  },
  {
    name: 'fragment-shading-rate-attachment-read',
    bit: 23,
    legacy: true,
    extensions: ['VK_KHR_fragment_shading_rate', 'VK_NV_shading_rate_image'],
    expandsTo: [],
    stages: ['fragment-shading-rate-attachment'],
  },
  {
    name: 'acceleration-structure-read',
    bit: 21,
    legacy: true,
    extensions: ['VK_KHR_acceleration_structure', 'VK_NV_ray_tracing'],
    expandsTo: [],
    stages: [
      'vertex-shader',
      'tessellation-control-shader',
      'tessellation-evaluation-shader',
      'geometry-shader',
      'fragment-shader',
      'compute-shader',
      'ray-tracing-shader',
      'task-shader',
      'mesh-shader',
      'cluster-culling-shader',
      'acceleration-structure-build',
      'acceleration-structure-copy',
      'subpass-shader',
    ],
  },
  {
    name: 'acceleration-structure-write',
    bit: 22,
    legacy: true,
    extensions: ['VK_KHR_acceleration_structure', 'VK_NV_ray_tracing'],
    expandsTo: [],
    stages: ['acceleration-structure-build', 'acceleration-structure-copy'],
  },
  {
    name: 'fragment-density-map-read',
    bit: 24,
    legacy: true,
    extensions: ['VK_EXT_fragment_density_map'],
    expandsTo: [],
    stages: ['fragment-density-process'],
  },
  {
    name: 'color-attachment-read-noncoherent',
    bit: 19,
    legacy: true,
    extensions: ['VK_EXT_blend_operation_advanced'],
    expandsTo: [],
    stages: ['color-attachment-output'],
  },
  {
    name: 'descriptor-buffer-read',
    bit: 41,
    legacy: false,
    extensions: ['VK_EXT_descriptor_buffer'],
    expandsTo: [],
    stages: [
      'vertex-shader',
      'tessellation-control-shader',
      'tessellation-evaluation-shader',
      'geometry-shader',
      'fragment-shader',
      'compute-shader',
      'ray-tracing-shader',
      'task-shader',
      'mesh-shader',
      'subpass-shader',
      'cluster-culling-shader',
    ],
  },
  {
    name: 'invocation-mask-read',
    bit: 39,
    legacy: false,
    extensions: ['VK_HUAWEI_invocation_mask'],
    expandsTo: [],
    stages: ['invocation-mask'],
  },
  {
    name: 'shader-binding-table-read',
    bit: 40,
    legacy: false,
    extensions: ['VK_KHR_ray_tracing_maintenance1'],
    expandsTo: [],
    stages: [
      'vertex-shader',
      'tessellation-control-shader',
      'tessellation-evaluation-shader',
      'geometry-shader',
      'fragment-shader',
      'compute-shader',
      'ray-tracing-shader',
      'task-shader',
      'mesh-shader',
      'subpass-shader',
      'cluster-culling-shader',
    ],
  },
  {
    name: 'micromap-read',
    bit: 44,
    legacy: false,
    extensions: ['VK_EXT_opacity_micromap'],
    expandsTo: [],
    stages: ['micromap-build', 'acceleration-structure-build'],
  },
  {
    name: 'micromap-write',
    bit: 45,
    legacy: false,
    extensions: ['VK_EXT_opacity_micromap'],
    expandsTo: [],
    stages: ['micromap-build'],
  },
  {
    name: 'optical-flow-read',
    bit: 42,
    legacy: false,
    extensions: ['VK_NV_optical_flow'],
    expandsTo: [],
    stages: ['optical-flow'],
  },
  {
    name: 'optical-flow-write',
    bit: 43,
    legacy: false,
    extensions: ['VK_NV_optical_flow'],
    expandsTo: [],
    stages: ['optical-flow'],
  },
  {
    name: 'shader-tile-attachment-read',
    bit: 51,
    legacy: false,
    extensions: ['VK_QCOM_tile_shading'],
    expandsTo: [],
    stages: ['fragment-shader', 'compute-shader'],
  },
  {
    name: 'shader-tile-attachment-write',
    bit: 52,
    legacy: false,
    extensions: ['VK_QCOM_tile_shading'],
    expandsTo: [],
    stages: ['fragment-shader', 'compute-shader'],
  },
  {
    name: 'data-graph-read',
    bit: 47,
    legacy: false,
    extensions: ['VK_ARM_data_graph'],
    expandsTo: [],
    stages: ['data-graph'],
  },
  {
    name: 'data-graph-write',
    bit: 48,
    legacy: false,
    extensions: ['VK_ARM_data_graph'],
    expandsTo: [],
    stages: ['data-graph'],
  },
  {
    name: 'sampler-heap-read',
    bit: 57,
    legacy: false,
    extensions: ['VK_EXT_descriptor_heap'],
    expandsTo: [],
    stages: [
      'vertex-shader',
      'tessellation-control-shader',
      'tessellation-evaluation-shader',
      'geometry-shader',
      'fragment-shader',
      'compute-shader',
      'ray-tracing-shader',
      'task-shader',
      'mesh-shader',
      'subpass-shader',
      'cluster-culling-shader',
    ],
  },
  {
    name: 'resource-heap-read',
    bit: 58,
    legacy: false,
    extensions: ['VK_EXT_descriptor_heap'],
    expandsTo: [],
    stages: [
      'vertex-shader',
      'tessellation-control-shader',
      'tessellation-evaluation-shader',
      'geometry-shader',
      'fragment-shader',
      'compute-shader',
      'ray-tracing-shader',
      'task-shader',
      'mesh-shader',
      'subpass-shader',
      'cluster-culling-shader',
    ],
  },
];
export const AccessAliases: Readonly<Record<string, string>> = {
  'shading-rate-image-read': 'fragment-shading-rate-attachment-read',
};
