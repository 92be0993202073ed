// Generated from vk.xml 1.4.363 by `npm run generate`. Do not edit.

/** VkPhysicalDeviceLimits. Booleans are 0 or 1, and sample counts are masks. */
export interface Limits {
  readonly maxImageDimension1D: number;
  readonly maxImageDimension2D: number;
  readonly maxImageDimension3D: number;
  readonly maxImageDimensionCube: number;
  readonly maxImageArrayLayers: number;
  readonly maxTexelBufferElements: number;
  readonly maxUniformBufferRange: number;
  readonly maxStorageBufferRange: number;
  readonly maxPushConstantsSize: number;
  readonly maxMemoryAllocationCount: number;
  readonly maxSamplerAllocationCount: number;
  readonly bufferImageGranularity: number;
  readonly sparseAddressSpaceSize: number;
  readonly maxBoundDescriptorSets: number;
  readonly maxPerStageDescriptorSamplers: number;
  readonly maxPerStageDescriptorUniformBuffers: number;
  readonly maxPerStageDescriptorStorageBuffers: number;
  readonly maxPerStageDescriptorSampledImages: number;
  readonly maxPerStageDescriptorStorageImages: number;
  readonly maxPerStageDescriptorInputAttachments: number;
  readonly maxPerStageResources: number;
  readonly maxDescriptorSetSamplers: number;
  readonly maxDescriptorSetUniformBuffers: number;
  readonly maxDescriptorSetUniformBuffersDynamic: number;
  readonly maxDescriptorSetStorageBuffers: number;
  readonly maxDescriptorSetStorageBuffersDynamic: number;
  readonly maxDescriptorSetSampledImages: number;
  readonly maxDescriptorSetStorageImages: number;
  readonly maxDescriptorSetInputAttachments: number;
  readonly maxVertexInputAttributes: number;
  readonly maxVertexInputBindings: number;
  readonly maxVertexInputAttributeOffset: number;
  readonly maxVertexInputBindingStride: number;
  readonly maxVertexOutputComponents: number;
  readonly maxTessellationGenerationLevel: number;
  readonly maxTessellationPatchSize: number;
  readonly maxTessellationControlPerVertexInputComponents: number;
  readonly maxTessellationControlPerVertexOutputComponents: number;
  readonly maxTessellationControlPerPatchOutputComponents: number;
  readonly maxTessellationControlTotalOutputComponents: number;
  readonly maxTessellationEvaluationInputComponents: number;
  readonly maxTessellationEvaluationOutputComponents: number;
  readonly maxGeometryShaderInvocations: number;
  readonly maxGeometryInputComponents: number;
  readonly maxGeometryOutputComponents: number;
  readonly maxGeometryOutputVertices: number;
  readonly maxGeometryTotalOutputComponents: number;
  readonly maxFragmentInputComponents: number;
  readonly maxFragmentOutputAttachments: number;
  readonly maxFragmentDualSrcAttachments: number;
  readonly maxFragmentCombinedOutputResources: number;
  readonly maxComputeSharedMemorySize: number;
  readonly maxComputeWorkGroupCount: readonly number[];
  readonly maxComputeWorkGroupInvocations: number;
  readonly maxComputeWorkGroupSize: readonly number[];
  readonly subPixelPrecisionBits: number;
  readonly subTexelPrecisionBits: number;
  readonly mipmapPrecisionBits: number;
  readonly maxDrawIndexedIndexValue: number;
  readonly maxDrawIndirectCount: number;
  readonly maxSamplerLodBias: number;
  readonly maxSamplerAnisotropy: number;
  readonly maxViewports: number;
  readonly maxViewportDimensions: readonly number[];
  readonly viewportBoundsRange: readonly number[];
  readonly viewportSubPixelBits: number;
  readonly minMemoryMapAlignment: number;
  readonly minTexelBufferOffsetAlignment: number;
  readonly minUniformBufferOffsetAlignment: number;
  readonly minStorageBufferOffsetAlignment: number;
  readonly minTexelOffset: number;
  readonly maxTexelOffset: number;
  readonly minTexelGatherOffset: number;
  readonly maxTexelGatherOffset: number;
  readonly minInterpolationOffset: number;
  readonly maxInterpolationOffset: number;
  readonly subPixelInterpolationOffsetBits: number;
  readonly maxFramebufferWidth: number;
  readonly maxFramebufferHeight: number;
  readonly maxFramebufferLayers: number;
  readonly framebufferColorSampleCounts: number;
  readonly framebufferDepthSampleCounts: number;
  readonly framebufferStencilSampleCounts: number;
  readonly framebufferNoAttachmentsSampleCounts: number;
  readonly maxColorAttachments: number;
  readonly sampledImageColorSampleCounts: number;
  readonly sampledImageIntegerSampleCounts: number;
  readonly sampledImageDepthSampleCounts: number;
  readonly sampledImageStencilSampleCounts: number;
  readonly storageImageSampleCounts: number;
  readonly maxSampleMaskWords: number;
  readonly timestampComputeAndGraphics: number;
  readonly timestampPeriod: number;
  readonly maxClipDistances: number;
  readonly maxCullDistances: number;
  readonly maxCombinedClipAndCullDistances: number;
  readonly discreteQueuePriorities: number;
  readonly pointSizeRange: readonly number[];
  readonly lineWidthRange: readonly number[];
  readonly pointSizeGranularity: number;
  readonly lineWidthGranularity: number;
  readonly strictLines: number;
  readonly standardSampleLocations: number;
  readonly optimalBufferCopyOffsetAlignment: number;
  readonly optimalBufferCopyRowPitchAlignment: number;
  readonly nonCoherentAtomSize: number;
}

export type LimitRow = [
  name: keyof Limits,
  offset: number,
  kind: 'u32' | 'i32' | 'f32' | 'u64',
  count: number,
];

export const LimitRows: readonly LimitRow[] = [
  ['maxImageDimension1D', 0, 'u32', 1],
  ['maxImageDimension2D', 4, 'u32', 1],
  ['maxImageDimension3D', 8, 'u32', 1],
  ['maxImageDimensionCube', 12, 'u32', 1],
  ['maxImageArrayLayers', 16, 'u32', 1],
  ['maxTexelBufferElements', 20, 'u32', 1],
  ['maxUniformBufferRange', 24, 'u32', 1],
  ['maxStorageBufferRange', 28, 'u32', 1],
  ['maxPushConstantsSize', 32, 'u32', 1],
  ['maxMemoryAllocationCount', 36, 'u32', 1],
  ['maxSamplerAllocationCount', 40, 'u32', 1],
  ['bufferImageGranularity', 48, 'u64', 1],
  ['sparseAddressSpaceSize', 56, 'u64', 1],
  ['maxBoundDescriptorSets', 64, 'u32', 1],
  ['maxPerStageDescriptorSamplers', 68, 'u32', 1],
  ['maxPerStageDescriptorUniformBuffers', 72, 'u32', 1],
  ['maxPerStageDescriptorStorageBuffers', 76, 'u32', 1],
  ['maxPerStageDescriptorSampledImages', 80, 'u32', 1],
  ['maxPerStageDescriptorStorageImages', 84, 'u32', 1],
  ['maxPerStageDescriptorInputAttachments', 88, 'u32', 1],
  ['maxPerStageResources', 92, 'u32', 1],
  ['maxDescriptorSetSamplers', 96, 'u32', 1],
  ['maxDescriptorSetUniformBuffers', 100, 'u32', 1],
  ['maxDescriptorSetUniformBuffersDynamic', 104, 'u32', 1],
  ['maxDescriptorSetStorageBuffers', 108, 'u32', 1],
  ['maxDescriptorSetStorageBuffersDynamic', 112, 'u32', 1],
  ['maxDescriptorSetSampledImages', 116, 'u32', 1],
  ['maxDescriptorSetStorageImages', 120, 'u32', 1],
  ['maxDescriptorSetInputAttachments', 124, 'u32', 1],
  ['maxVertexInputAttributes', 128, 'u32', 1],
  ['maxVertexInputBindings', 132, 'u32', 1],
  ['maxVertexInputAttributeOffset', 136, 'u32', 1],
  ['maxVertexInputBindingStride', 140, 'u32', 1],
  ['maxVertexOutputComponents', 144, 'u32', 1],
  ['maxTessellationGenerationLevel', 148, 'u32', 1],
  ['maxTessellationPatchSize', 152, 'u32', 1],
  ['maxTessellationControlPerVertexInputComponents', 156, 'u32', 1],
  ['maxTessellationControlPerVertexOutputComponents', 160, 'u32', 1],
  ['maxTessellationControlPerPatchOutputComponents', 164, 'u32', 1],
  ['maxTessellationControlTotalOutputComponents', 168, 'u32', 1],
  ['maxTessellationEvaluationInputComponents', 172, 'u32', 1],
  ['maxTessellationEvaluationOutputComponents', 176, 'u32', 1],
  ['maxGeometryShaderInvocations', 180, 'u32', 1],
  ['maxGeometryInputComponents', 184, 'u32', 1],
  ['maxGeometryOutputComponents', 188, 'u32', 1],
  ['maxGeometryOutputVertices', 192, 'u32', 1],
  ['maxGeometryTotalOutputComponents', 196, 'u32', 1],
  ['maxFragmentInputComponents', 200, 'u32', 1],
  ['maxFragmentOutputAttachments', 204, 'u32', 1],
  ['maxFragmentDualSrcAttachments', 208, 'u32', 1],
  ['maxFragmentCombinedOutputResources', 212, 'u32', 1],
  ['maxComputeSharedMemorySize', 216, 'u32', 1],
  ['maxComputeWorkGroupCount', 220, 'u32', 3],
  ['maxComputeWorkGroupInvocations', 232, 'u32', 1],
  ['maxComputeWorkGroupSize', 236, 'u32', 3],
  ['subPixelPrecisionBits', 248, 'u32', 1],
  ['subTexelPrecisionBits', 252, 'u32', 1],
  ['mipmapPrecisionBits', 256, 'u32', 1],
  ['maxDrawIndexedIndexValue', 260, 'u32', 1],
  ['maxDrawIndirectCount', 264, 'u32', 1],
  ['maxSamplerLodBias', 268, 'f32', 1],
  ['maxSamplerAnisotropy', 272, 'f32', 1],
  ['maxViewports', 276, 'u32', 1],
  ['maxViewportDimensions', 280, 'u32', 2],
  ['viewportBoundsRange', 288, 'f32', 2],
  ['viewportSubPixelBits', 296, 'u32', 1],
  ['minMemoryMapAlignment', 304, 'u64', 1],
  ['minTexelBufferOffsetAlignment', 312, 'u64', 1],
  ['minUniformBufferOffsetAlignment', 320, 'u64', 1],
  ['minStorageBufferOffsetAlignment', 328, 'u64', 1],
  ['minTexelOffset', 336, 'i32', 1],
  ['maxTexelOffset', 340, 'u32', 1],
  ['minTexelGatherOffset', 344, 'i32', 1],
  ['maxTexelGatherOffset', 348, 'u32', 1],
  ['minInterpolationOffset', 352, 'f32', 1],
  ['maxInterpolationOffset', 356, 'f32', 1],
  ['subPixelInterpolationOffsetBits', 360, 'u32', 1],
  ['maxFramebufferWidth', 364, 'u32', 1],
  ['maxFramebufferHeight', 368, 'u32', 1],
  ['maxFramebufferLayers', 372, 'u32', 1],
  ['framebufferColorSampleCounts', 376, 'u32', 1],
  ['framebufferDepthSampleCounts', 380, 'u32', 1],
  ['framebufferStencilSampleCounts', 384, 'u32', 1],
  ['framebufferNoAttachmentsSampleCounts', 388, 'u32', 1],
  ['maxColorAttachments', 392, 'u32', 1],
  ['sampledImageColorSampleCounts', 396, 'u32', 1],
  ['sampledImageIntegerSampleCounts', 400, 'u32', 1],
  ['sampledImageDepthSampleCounts', 404, 'u32', 1],
  ['sampledImageStencilSampleCounts', 408, 'u32', 1],
  ['storageImageSampleCounts', 412, 'u32', 1],
  ['maxSampleMaskWords', 416, 'u32', 1],
  ['timestampComputeAndGraphics', 420, 'u32', 1],
  ['timestampPeriod', 424, 'f32', 1],
  ['maxClipDistances', 428, 'u32', 1],
  ['maxCullDistances', 432, 'u32', 1],
  ['maxCombinedClipAndCullDistances', 436, 'u32', 1],
  ['discreteQueuePriorities', 440, 'u32', 1],
  ['pointSizeRange', 444, 'f32', 2],
  ['lineWidthRange', 452, 'f32', 2],
  ['pointSizeGranularity', 460, 'f32', 1],
  ['lineWidthGranularity', 464, 'f32', 1],
  ['strictLines', 468, 'u32', 1],
  ['standardSampleLocations', 472, 'u32', 1],
  ['optimalBufferCopyOffsetAlignment', 480, 'u64', 1],
  ['optimalBufferCopyRowPitchAlignment', 488, 'u64', 1],
  ['nonCoherentAtomSize', 496, 'u64', 1],
];
