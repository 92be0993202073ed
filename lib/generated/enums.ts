// Generated from vk.xml 1.4.363 by `npm run generate`. Do not edit.

/** VkAttachmentLoadOp */
export const AttachmentLoadOps = { load: 0, clear: 1, 'dont-care': 2, none: 1000400000 } as const;

/** VkAttachmentStoreOp */
export const AttachmentStoreOps = { store: 0, 'dont-care': 1, none: 1000301000 } as const;

/** VkBlendFactor */
export const BlendFactors = {
  zero: 0,
  one: 1,
  'src-color': 2,
  'one-minus-src-color': 3,
  'dst-color': 4,
  'one-minus-dst-color': 5,
  'src-alpha': 6,
  'one-minus-src-alpha': 7,
  'dst-alpha': 8,
  'one-minus-dst-alpha': 9,
  'constant-color': 10,
  'one-minus-constant-color': 11,
  'constant-alpha': 12,
  'one-minus-constant-alpha': 13,
  'src-alpha-saturate': 14,
  'src1-color': 15,
  'one-minus-src1-color': 16,
  'src1-alpha': 17,
  'one-minus-src1-alpha': 18,
} as const;

/** VkBlendOp */
export const BlendOps = { add: 0, subtract: 1, 'reverse-subtract': 2, min: 3, max: 4 } as const;

/** VkBorderColor */
export const BorderColors = {
  'float-transparent-black': 0,
  'int-transparent-black': 1,
  'float-opaque-black': 2,
  'int-opaque-black': 3,
  'float-opaque-white': 4,
  'int-opaque-white': 5,
} as const;

/** VkBufferUsageFlagBits */
export const BufferUsages = {
  'transfer-src': 1,
  'transfer-dst': 2,
  'uniform-texel-buffer': 4,
  'storage-texel-buffer': 8,
  'uniform-buffer': 16,
  'storage-buffer': 32,
  'index-buffer': 64,
  'vertex-buffer': 128,
  'indirect-buffer': 256,
  'shader-device-address': 131072,
} as const;

/** VkColorComponentFlagBits */
export const ColorComponents = { r: 1, g: 2, b: 4, a: 8 } as const;

/** VkCompareOp */
export const CompareOps = {
  never: 0,
  less: 1,
  equal: 2,
  'less-or-equal': 3,
  greater: 4,
  'not-equal': 5,
  'greater-or-equal': 6,
  always: 7,
} as const;

/** VkComponentTypeKHR */
export const ComponentTypes = {
  float16: 0,
  float32: 1,
  float64: 2,
  sint8: 3,
  sint16: 4,
  sint32: 5,
  sint64: 6,
  uint8: 7,
  uint16: 8,
  uint32: 9,
  uint64: 10,
  bfloat16: 1000141000,
  'sint8-packed': 1000491000,
  'uint8-packed': 1000491001,
  'float8-e4m3': 1000491002,
  'float8-e5m2': 1000491003,
  'float6-e2m3': 1000672000,
  'float6-e3m2': 1000672001,
  'float4-e2m1': 1000672002,
  'float8-unsigned-e8m0': 1000672003,
  mxint8: 1000672004,
  'float-e4m3': 1000491002,
  'float-e5m2': 1000491003,
} as const;

/** VkCullModeFlagBits */
export const CullModes = { none: 0, front: 1, back: 2, 'front-and-back': 3 } as const;

/** VkDependencyFlagBits */
export const DependencyFlags = {
  'by-region': 1,
  'device-group': 4,
  'view-local': 2,
  'feedback-loop': 8,
  'queue-family-ownership-transfer-use-all-stages': 32,
  'asymmetric-event': 64,
} as const;

/** VkDescriptorType */
export const DescriptorTypes = {
  sampler: 0,
  'combined-image-sampler': 1,
  'sampled-image': 2,
  'storage-image': 3,
  'uniform-texel-buffer': 4,
  'storage-texel-buffer': 5,
  'uniform-buffer': 6,
  'storage-buffer': 7,
  'uniform-buffer-dynamic': 8,
  'storage-buffer-dynamic': 9,
  'input-attachment': 10,
  'inline-uniform-block': 1000138000,
} as const;

/** VkPhysicalDeviceType */
export const DeviceTypes = {
  other: 0,
  'integrated-gpu': 1,
  'discrete-gpu': 2,
  'virtual-gpu': 3,
  cpu: 4,
} as const;

/** VkFilter */
export const Filters = { nearest: 0, linear: 1 } as const;

/** VkFormatFeatureFlagBits */
export const FormatFeatures = {
  'sampled-image': 1,
  'storage-image': 2,
  'storage-image-atomic': 4,
  'uniform-texel-buffer': 8,
  'storage-texel-buffer': 16,
  'storage-texel-buffer-atomic': 32,
  'vertex-buffer': 64,
  'color-attachment': 128,
  'color-attachment-blend': 256,
  'depth-stencil-attachment': 512,
  'blit-src': 1024,
  'blit-dst': 2048,
  'sampled-image-filter-linear': 4096,
  'transfer-src': 16384,
  'transfer-dst': 32768,
  'midpoint-chroma-samples': 131072,
  'sampled-image-ycbcr-conversion-linear-filter': 262144,
  'sampled-image-ycbcr-conversion-separate-reconstruction-filter': 524288,
  'sampled-image-ycbcr-conversion-chroma-reconstruction-explicit': 1048576,
  'sampled-image-ycbcr-conversion-chroma-reconstruction-explicit-forceable': 2097152,
  disjoint: 4194304,
  'cosited-chroma-samples': 8388608,
  'sampled-image-filter-minmax': 65536,
} as const;

/** VkFrontFace */
export const FrontFaces = { 'counter-clockwise': 0, clockwise: 1 } as const;

/** VkImageAspectFlagBits */
export const ImageAspects = {
  color: 1,
  depth: 2,
  stencil: 4,
  metadata: 8,
  'plane-0': 16,
  'plane-1': 32,
  'plane-2': 64,
  none: 0,
  'memory-plane-0': 128,
  'memory-plane-1': 256,
  'memory-plane-2': 512,
  'memory-plane-3': 1024,
} as const;

/** VkImageCreateFlagBits */
export const ImageCreateFlags = {
  'sparse-binding': 1,
  'sparse-residency': 2,
  'sparse-aliased': 4,
  'mutable-format': 8,
  'cube-compatible': 16,
  alias: 1024,
  'split-instance-bind-regions': 64,
  '2d-array-compatible': 32,
  'block-texel-view-compatible': 128,
  'extended-usage': 256,
  protected: 2048,
  disjoint: 512,
} as const;

/** VkImageLayout */
export const ImageLayouts = {
  undefined: 0,
  general: 1,
  'color-attachment-optimal': 2,
  'depth-stencil-attachment-optimal': 3,
  'depth-stencil-read-only-optimal': 4,
  'shader-read-only-optimal': 5,
  'transfer-src-optimal': 6,
  'transfer-dst-optimal': 7,
  preinitialized: 8,
  'depth-read-only-stencil-attachment-optimal': 1000117000,
  'depth-attachment-stencil-read-only-optimal': 1000117001,
  'depth-attachment-optimal': 1000241000,
  'depth-read-only-optimal': 1000241001,
  'stencil-attachment-optimal': 1000241002,
  'stencil-read-only-optimal': 1000241003,
  'read-only-optimal': 1000314000,
  'attachment-optimal': 1000314001,
  'rendering-local-read': 1000232000,
  'present-src': 1000001002,
  'video-decode-dst': 1000024000,
  'video-decode-src': 1000024001,
  'video-decode-dpb': 1000024002,
  'shared-present': 1000111000,
  'fragment-density-map-optimal': 1000218000,
  'fragment-shading-rate-attachment-optimal': 1000164003,
  'video-encode-dst': 1000299000,
  'video-encode-src': 1000299001,
  'video-encode-dpb': 1000299002,
  'attachment-feedback-loop-optimal': 1000339000,
  'tensor-aliasing': 1000460000,
  'video-encode-quantization-map': 1000553000,
  'zero-initialized': 1000620000,
  'shading-rate-optimal': 1000164003,
} as const;

/** VkImageType */
export const ImageTypes = { '1d': 0, '2d': 1, '3d': 2 } as const;

/** VkImageUsageFlagBits */
export const ImageUsages = {
  'transfer-src': 1,
  'transfer-dst': 2,
  sampled: 4,
  storage: 8,
  'color-attachment': 16,
  'depth-stencil-attachment': 32,
  'transient-attachment': 64,
  'input-attachment': 128,
  'host-transfer': 4194304,
} as const;

/** VkImageViewType */
export const ImageViewTypes = {
  '1d': 0,
  '2d': 1,
  '3d': 2,
  cube: 3,
  '1d-array': 4,
  '2d-array': 5,
  'cube-array': 6,
} as const;

/** VkIndexType */
export const IndexTypes = { uint16: 0, uint32: 1, uint8: 1000265000 } as const;

/** VkMemoryPropertyFlagBits */
export const MemoryProperties = {
  'device-local': 1,
  'host-visible': 2,
  'host-coherent': 4,
  'host-cached': 8,
  'lazily-allocated': 16,
  protected: 32,
} as const;

/** VkPolygonMode */
export const PolygonModes = { fill: 0, line: 1, point: 2 } as const;

/** VkPrimitiveTopology */
export const PrimitiveTopologies = {
  'point-list': 0,
  'line-list': 1,
  'line-strip': 2,
  'triangle-list': 3,
  'triangle-strip': 4,
  'triangle-fan': 5,
  'line-list-with-adjacency': 6,
  'line-strip-with-adjacency': 7,
  'triangle-list-with-adjacency': 8,
  'triangle-strip-with-adjacency': 9,
  'patch-list': 10,
} as const;

/** VkQueueFlagBits */
export const QueueFlags = {
  graphics: 1,
  compute: 2,
  transfer: 4,
  'sparse-binding': 8,
  protected: 16,
  'video-decode': 32,
  'video-encode': 64,
  'optical-flow': 256,
  'data-graph': 1024,
} as const;

/** VkRenderingFlagBits */
export const RenderingFlags = {
  'contents-secondary-command-buffers': 1,
  suspending: 2,
  resuming: 4,
} as const;

/** VkResolveModeFlagBits */
export const ResolveModes = { none: 0, 'sample-zero': 1, average: 2, min: 4, max: 8 } as const;

/** VkSamplerAddressMode */
export const SamplerAddressModes = {
  repeat: 0,
  'mirrored-repeat': 1,
  'clamp-to-edge': 2,
  'clamp-to-border': 3,
  'mirror-clamp-to-edge': 4,
} as const;

/** VkSamplerMipmapMode */
export const SamplerMipmapModes = { nearest: 0, linear: 1 } as const;

/** VkPipelineShaderStageCreateFlagBits */
export const ShaderStageCreateFlags = {
  'allow-varying-subgroup-size': 1,
  'require-full-subgroups': 2,
} as const;

/** VkShaderStageFlagBits */
export const ShaderStages = {
  vertex: 1,
  'tessellation-control': 2,
  'tessellation-evaluation': 4,
  geometry: 8,
  fragment: 16,
  compute: 32,
  'all-graphics': 31,
  all: 2147483647,
} as const;

/** VkStencilOp */
export const StencilOps = {
  keep: 0,
  zero: 1,
  replace: 2,
  'increment-and-clamp': 3,
  'decrement-and-clamp': 4,
  invert: 5,
  'increment-and-wrap': 6,
  'decrement-and-wrap': 7,
} as const;

/** VkSubgroupFeatureFlagBits */
export const SubgroupOperations = {
  basic: 1,
  vote: 2,
  arithmetic: 4,
  ballot: 8,
  shuffle: 16,
  'shuffle-relative': 32,
  clustered: 64,
  quad: 128,
  rotate: 512,
  'rotate-clustered': 1024,
  partitioned: 256,
} as const;

/** VkSubpassContents */
export const SubpassContents = { inline: 0, 'secondary-command-buffers': 1 } as const;

/** VkVertexInputRate */
export const VertexInputRates = { vertex: 0, instance: 1 } as const;

export const ResultNames: Readonly<Record<string, string | undefined>> = {
  '0': 'VK_SUCCESS',
  '1': 'VK_NOT_READY',
  '2': 'VK_TIMEOUT',
  '3': 'VK_EVENT_SET',
  '4': 'VK_EVENT_RESET',
  '5': 'VK_INCOMPLETE',
  '1000001003': 'VK_SUBOPTIMAL_KHR',
  '1000268000': 'VK_THREAD_IDLE_KHR',
  '1000268001': 'VK_THREAD_DONE_KHR',
  '1000268002': 'VK_OPERATION_DEFERRED_KHR',
  '1000268003': 'VK_OPERATION_NOT_DEFERRED_KHR',
  '1000297000': 'VK_PIPELINE_COMPILE_REQUIRED',
  '1000482000': 'VK_INCOMPATIBLE_SHADER_BINARY_EXT',
  '1000483000': 'VK_PIPELINE_BINARY_MISSING_KHR',
  '-1': 'VK_ERROR_OUT_OF_HOST_MEMORY',
  '-2': 'VK_ERROR_OUT_OF_DEVICE_MEMORY',
  '-3': 'VK_ERROR_INITIALIZATION_FAILED',
  '-4': 'VK_ERROR_DEVICE_LOST',
  '-5': 'VK_ERROR_MEMORY_MAP_FAILED',
  '-6': 'VK_ERROR_LAYER_NOT_PRESENT',
  '-7': 'VK_ERROR_EXTENSION_NOT_PRESENT',
  '-8': 'VK_ERROR_FEATURE_NOT_PRESENT',
  '-9': 'VK_ERROR_INCOMPATIBLE_DRIVER',
  '-10': 'VK_ERROR_TOO_MANY_OBJECTS',
  '-11': 'VK_ERROR_FORMAT_NOT_SUPPORTED',
  '-12': 'VK_ERROR_FRAGMENTED_POOL',
  '-13': 'VK_ERROR_UNKNOWN',
  '-1000011001': 'VK_ERROR_VALIDATION_FAILED',
  '-1000069000': 'VK_ERROR_OUT_OF_POOL_MEMORY',
  '-1000072003': 'VK_ERROR_INVALID_EXTERNAL_HANDLE',
  '-1000257000': 'VK_ERROR_INVALID_OPAQUE_CAPTURE_ADDRESS',
  '-1000161000': 'VK_ERROR_FRAGMENTATION',
  '-1000174001': 'VK_ERROR_NOT_PERMITTED',
  '-1000000000': 'VK_ERROR_SURFACE_LOST_KHR',
  '-1000000001': 'VK_ERROR_NATIVE_WINDOW_IN_USE_KHR',
  '-1000001004': 'VK_ERROR_OUT_OF_DATE_KHR',
  '-1000003001': 'VK_ERROR_INCOMPATIBLE_DISPLAY_KHR',
  '-1000012000': 'VK_ERROR_INVALID_SHADER_NV',
  '-1000023000': 'VK_ERROR_IMAGE_USAGE_NOT_SUPPORTED_KHR',
  '-1000023001': 'VK_ERROR_VIDEO_PICTURE_LAYOUT_NOT_SUPPORTED_KHR',
  '-1000023002': 'VK_ERROR_VIDEO_PROFILE_OPERATION_NOT_SUPPORTED_KHR',
  '-1000023003': 'VK_ERROR_VIDEO_PROFILE_FORMAT_NOT_SUPPORTED_KHR',
  '-1000023004': 'VK_ERROR_VIDEO_PROFILE_CODEC_NOT_SUPPORTED_KHR',
  '-1000023005': 'VK_ERROR_VIDEO_STD_VERSION_NOT_SUPPORTED_KHR',
  '-1000158000': 'VK_ERROR_INVALID_DRM_FORMAT_MODIFIER_PLANE_LAYOUT_EXT',
  '-1000208000': 'VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT',
  '-1000255000': 'VK_ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT',
  '-1000299000': 'VK_ERROR_INVALID_VIDEO_STD_PARAMETERS_KHR',
  '-1000338000': 'VK_ERROR_COMPRESSION_EXHAUSTED_EXT',
  '-1000483000': 'VK_ERROR_NOT_ENOUGH_SPACE_KHR',
};
