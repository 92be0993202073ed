// Generated from vk.xml 1.4.363 by `npm run generate`. Do not edit.

import type { ExtensionChain } from './features.js';

/** What a device states of its shaders, with flags as names. What it does not state reads as zero. */
export interface Properties {
  /** Of VkPhysicalDeviceSubgroupProperties. */
  readonly subgroupSize: number;
  /** Of VkPhysicalDeviceSubgroupProperties. */
  readonly subgroupSupportedStages: readonly string[];
  /** Of VkPhysicalDeviceSubgroupProperties. */
  readonly subgroupSupportedOperations: readonly string[];
  /** Of VkPhysicalDeviceSubgroupProperties. */
  readonly subgroupQuadOperationsInAllStages: boolean;
  /** Of VkPhysicalDeviceSubgroupSizeControlProperties. */
  readonly minSubgroupSize: number;
  /** Of VkPhysicalDeviceSubgroupSizeControlProperties. */
  readonly maxSubgroupSize: number;
  /** Of VkPhysicalDeviceSubgroupSizeControlProperties. */
  readonly maxComputeWorkgroupSubgroups: number;
  /** Of VkPhysicalDeviceSubgroupSizeControlProperties. */
  readonly requiredSubgroupSizeStages: readonly string[];
  /** Of VkPhysicalDeviceFloatControlsProperties. */
  readonly denormBehaviorIndependence: '32-bit-only' | 'all' | 'none';
  /** Of VkPhysicalDeviceFloatControlsProperties. */
  readonly roundingModeIndependence: '32-bit-only' | 'all' | 'none';
  /** Of VkPhysicalDeviceFloatControlsProperties. */
  readonly shaderSignedZeroInfNanPreserveFloat16: boolean;
  /** Of VkPhysicalDeviceFloatControlsProperties. */
  readonly shaderSignedZeroInfNanPreserveFloat32: boolean;
  /** Of VkPhysicalDeviceFloatControlsProperties. */
  readonly shaderSignedZeroInfNanPreserveFloat64: boolean;
  /** Of VkPhysicalDeviceFloatControlsProperties. */
  readonly shaderDenormPreserveFloat16: boolean;
  /** Of VkPhysicalDeviceFloatControlsProperties. */
  readonly shaderDenormPreserveFloat32: boolean;
  /** Of VkPhysicalDeviceFloatControlsProperties. */
  readonly shaderDenormPreserveFloat64: boolean;
  /** Of VkPhysicalDeviceFloatControlsProperties. */
  readonly shaderDenormFlushToZeroFloat16: boolean;
  /** Of VkPhysicalDeviceFloatControlsProperties. */
  readonly shaderDenormFlushToZeroFloat32: boolean;
  /** Of VkPhysicalDeviceFloatControlsProperties. */
  readonly shaderDenormFlushToZeroFloat64: boolean;
  /** Of VkPhysicalDeviceFloatControlsProperties. */
  readonly shaderRoundingModeRTEFloat16: boolean;
  /** Of VkPhysicalDeviceFloatControlsProperties. */
  readonly shaderRoundingModeRTEFloat32: boolean;
  /** Of VkPhysicalDeviceFloatControlsProperties. */
  readonly shaderRoundingModeRTEFloat64: boolean;
  /** Of VkPhysicalDeviceFloatControlsProperties. */
  readonly shaderRoundingModeRTZFloat16: boolean;
  /** Of VkPhysicalDeviceFloatControlsProperties. */
  readonly shaderRoundingModeRTZFloat32: boolean;
  /** Of VkPhysicalDeviceFloatControlsProperties. */
  readonly shaderRoundingModeRTZFloat64: boolean;
  /** Of VkPhysicalDeviceMaintenance3Properties. */
  readonly maxPerSetDescriptors: number;
  /** Of VkPhysicalDeviceMaintenance3Properties. */
  readonly maxMemoryAllocationSize: number;
  /** Of VkPhysicalDeviceMaintenance4Properties. */
  readonly maxBufferSize: number;
  /** Of VkPhysicalDeviceDescriptorIndexingProperties. */
  readonly maxUpdateAfterBindDescriptorsInAllPools: number;
  /** Of VkPhysicalDeviceDescriptorIndexingProperties. */
  readonly shaderUniformBufferArrayNonUniformIndexingNative: boolean;
  /** Of VkPhysicalDeviceDescriptorIndexingProperties. */
  readonly shaderSampledImageArrayNonUniformIndexingNative: boolean;
  /** Of VkPhysicalDeviceDescriptorIndexingProperties. */
  readonly shaderStorageBufferArrayNonUniformIndexingNative: boolean;
  /** Of VkPhysicalDeviceDescriptorIndexingProperties. */
  readonly shaderStorageImageArrayNonUniformIndexingNative: boolean;
  /** Of VkPhysicalDeviceDescriptorIndexingProperties. */
  readonly shaderInputAttachmentArrayNonUniformIndexingNative: boolean;
  /** Of VkPhysicalDeviceDescriptorIndexingProperties. */
  readonly robustBufferAccessUpdateAfterBind: boolean;
  /** Of VkPhysicalDeviceDescriptorIndexingProperties. */
  readonly quadDivergentImplicitLod: boolean;
  /** Of VkPhysicalDeviceDescriptorIndexingProperties. */
  readonly maxPerStageDescriptorUpdateAfterBindSamplers: number;
  /** Of VkPhysicalDeviceDescriptorIndexingProperties. */
  readonly maxPerStageDescriptorUpdateAfterBindUniformBuffers: number;
  /** Of VkPhysicalDeviceDescriptorIndexingProperties. */
  readonly maxPerStageDescriptorUpdateAfterBindStorageBuffers: number;
  /** Of VkPhysicalDeviceDescriptorIndexingProperties. */
  readonly maxPerStageDescriptorUpdateAfterBindSampledImages: number;
  /** Of VkPhysicalDeviceDescriptorIndexingProperties. */
  readonly maxPerStageDescriptorUpdateAfterBindStorageImages: number;
  /** Of VkPhysicalDeviceDescriptorIndexingProperties. */
  readonly maxPerStageDescriptorUpdateAfterBindInputAttachments: number;
  /** Of VkPhysicalDeviceDescriptorIndexingProperties. */
  readonly maxPerStageUpdateAfterBindResources: number;
  /** Of VkPhysicalDeviceDescriptorIndexingProperties. */
  readonly maxDescriptorSetUpdateAfterBindSamplers: number;
  /** Of VkPhysicalDeviceDescriptorIndexingProperties. */
  readonly maxDescriptorSetUpdateAfterBindUniformBuffers: number;
  /** Of VkPhysicalDeviceDescriptorIndexingProperties. */
  readonly maxDescriptorSetUpdateAfterBindUniformBuffersDynamic: number;
  /** Of VkPhysicalDeviceDescriptorIndexingProperties. */
  readonly maxDescriptorSetUpdateAfterBindStorageBuffers: number;
  /** Of VkPhysicalDeviceDescriptorIndexingProperties. */
  readonly maxDescriptorSetUpdateAfterBindStorageBuffersDynamic: number;
  /** Of VkPhysicalDeviceDescriptorIndexingProperties. */
  readonly maxDescriptorSetUpdateAfterBindSampledImages: number;
  /** Of VkPhysicalDeviceDescriptorIndexingProperties. */
  readonly maxDescriptorSetUpdateAfterBindStorageImages: number;
  /** Of VkPhysicalDeviceDescriptorIndexingProperties. */
  readonly maxDescriptorSetUpdateAfterBindInputAttachments: number;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProduct8BitUnsignedAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProduct8BitSignedAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProduct8BitMixedSignednessAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProduct4x8BitPackedUnsignedAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProduct4x8BitPackedSignedAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProduct4x8BitPackedMixedSignednessAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProduct16BitUnsignedAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProduct16BitSignedAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProduct16BitMixedSignednessAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProduct32BitUnsignedAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProduct32BitSignedAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProduct32BitMixedSignednessAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProduct64BitUnsignedAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProduct64BitSignedAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProduct64BitMixedSignednessAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProductAccumulatingSaturating8BitUnsignedAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProductAccumulatingSaturating8BitSignedAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProductAccumulatingSaturating8BitMixedSignednessAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProductAccumulatingSaturating4x8BitPackedUnsignedAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProductAccumulatingSaturating4x8BitPackedSignedAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProductAccumulatingSaturating4x8BitPackedMixedSignednessAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProductAccumulatingSaturating16BitUnsignedAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProductAccumulatingSaturating16BitSignedAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProductAccumulatingSaturating16BitMixedSignednessAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProductAccumulatingSaturating32BitUnsignedAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProductAccumulatingSaturating32BitSignedAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProductAccumulatingSaturating32BitMixedSignednessAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProductAccumulatingSaturating64BitUnsignedAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProductAccumulatingSaturating64BitSignedAccelerated: boolean;
  /** Of VkPhysicalDeviceShaderIntegerDotProductProperties. */
  readonly integerDotProductAccumulatingSaturating64BitMixedSignednessAccelerated: boolean;
  /** Of VkPhysicalDeviceCooperativeMatrixPropertiesKHR. */
  readonly cooperativeMatrixSupportedStages: readonly string[];
  /** Of VkPhysicalDeviceCooperativeMatrix2PropertiesNV. */
  readonly cooperativeMatrixWorkgroupScopeMaxWorkgroupSize: number;
  /** Of VkPhysicalDeviceCooperativeMatrix2PropertiesNV. */
  readonly cooperativeMatrixFlexibleDimensionsMaxDimension: number;
  /** Of VkPhysicalDeviceCooperativeMatrix2PropertiesNV. */
  readonly cooperativeMatrixWorkgroupScopeReservedSharedMemory: number;
}

export type PropertyKind = 'bool' | 'u32' | 'u64' | 'stages' | 'operations' | 'independence';

export interface PropertyStructRow {
  sType: number;
  extensions: ExtensionChain;
  /** After sType and pNext. */
  words: number;
  members: [name: keyof Properties, word: number, kind: PropertyKind][];
}

export const PropertyStructRows: readonly PropertyStructRow[] = [
  {
    sType: 1000094000,
    extensions: [],
    words: 4,
    members: [
      ['subgroupSize', 0, 'u32'],
      ['subgroupSupportedStages', 1, 'stages'],
      ['subgroupSupportedOperations', 2, 'operations'],
      ['subgroupQuadOperationsInAllStages', 3, 'bool'],
    ],
  },
  {
    sType: 1000225000,
    extensions: [['VK_EXT_subgroup_size_control', 3]],
    words: 4,
    members: [
      ['minSubgroupSize', 0, 'u32'],
      ['maxSubgroupSize', 1, 'u32'],
      ['maxComputeWorkgroupSubgroups', 2, 'u32'],
      ['requiredSubgroupSizeStages', 3, 'stages'],
    ],
  },
  {
    sType: 1000197000,
    extensions: [['VK_KHR_shader_float_controls', 2]],
    words: 17,
    members: [
      ['denormBehaviorIndependence', 0, 'independence'],
      ['roundingModeIndependence', 1, 'independence'],
      ['shaderSignedZeroInfNanPreserveFloat16', 2, 'bool'],
      ['shaderSignedZeroInfNanPreserveFloat32', 3, 'bool'],
      ['shaderSignedZeroInfNanPreserveFloat64', 4, 'bool'],
      ['shaderDenormPreserveFloat16', 5, 'bool'],
      ['shaderDenormPreserveFloat32', 6, 'bool'],
      ['shaderDenormPreserveFloat64', 7, 'bool'],
      ['shaderDenormFlushToZeroFloat16', 8, 'bool'],
      ['shaderDenormFlushToZeroFloat32', 9, 'bool'],
      ['shaderDenormFlushToZeroFloat64', 10, 'bool'],
      ['shaderRoundingModeRTEFloat16', 11, 'bool'],
      ['shaderRoundingModeRTEFloat32', 12, 'bool'],
      ['shaderRoundingModeRTEFloat64', 13, 'bool'],
      ['shaderRoundingModeRTZFloat16', 14, 'bool'],
      ['shaderRoundingModeRTZFloat32', 15, 'bool'],
      ['shaderRoundingModeRTZFloat64', 16, 'bool'],
    ],
  },
  {
    sType: 1000168000,
    extensions: [['VK_KHR_maintenance3', 1]],
    words: 4,
    members: [
      ['maxPerSetDescriptors', 0, 'u32'],
      ['maxMemoryAllocationSize', 2, 'u64'],
    ],
  },
  {
    sType: 1000413001,
    extensions: [['VK_KHR_maintenance4', 3]],
    words: 2,
    members: [['maxBufferSize', 0, 'u64']],
  },
  {
    sType: 1000161002,
    extensions: [['VK_EXT_descriptor_indexing', 2]],
    words: 23,
    members: [
      ['maxUpdateAfterBindDescriptorsInAllPools', 0, 'u32'],
      ['shaderUniformBufferArrayNonUniformIndexingNative', 1, 'bool'],
      ['shaderSampledImageArrayNonUniformIndexingNative', 2, 'bool'],
      ['shaderStorageBufferArrayNonUniformIndexingNative', 3, 'bool'],
      ['shaderStorageImageArrayNonUniformIndexingNative', 4, 'bool'],
      ['shaderInputAttachmentArrayNonUniformIndexingNative', 5, 'bool'],
      ['robustBufferAccessUpdateAfterBind', 6, 'bool'],
      ['quadDivergentImplicitLod', 7, 'bool'],
      ['maxPerStageDescriptorUpdateAfterBindSamplers', 8, 'u32'],
      ['maxPerStageDescriptorUpdateAfterBindUniformBuffers', 9, 'u32'],
      ['maxPerStageDescriptorUpdateAfterBindStorageBuffers', 10, 'u32'],
      ['maxPerStageDescriptorUpdateAfterBindSampledImages', 11, 'u32'],
      ['maxPerStageDescriptorUpdateAfterBindStorageImages', 12, 'u32'],
      ['maxPerStageDescriptorUpdateAfterBindInputAttachments', 13, 'u32'],
      ['maxPerStageUpdateAfterBindResources', 14, 'u32'],
      ['maxDescriptorSetUpdateAfterBindSamplers', 15, 'u32'],
      ['maxDescriptorSetUpdateAfterBindUniformBuffers', 16, 'u32'],
      ['maxDescriptorSetUpdateAfterBindUniformBuffersDynamic', 17, 'u32'],
      ['maxDescriptorSetUpdateAfterBindStorageBuffers', 18, 'u32'],
      ['maxDescriptorSetUpdateAfterBindStorageBuffersDynamic', 19, 'u32'],
      ['maxDescriptorSetUpdateAfterBindSampledImages', 20, 'u32'],
      ['maxDescriptorSetUpdateAfterBindStorageImages', 21, 'u32'],
      ['maxDescriptorSetUpdateAfterBindInputAttachments', 22, 'u32'],
    ],
  },
  {
    sType: 1000280001,
    extensions: [['VK_KHR_shader_integer_dot_product', 3]],
    words: 30,
    members: [
      ['integerDotProduct8BitUnsignedAccelerated', 0, 'bool'],
      ['integerDotProduct8BitSignedAccelerated', 1, 'bool'],
      ['integerDotProduct8BitMixedSignednessAccelerated', 2, 'bool'],
      ['integerDotProduct4x8BitPackedUnsignedAccelerated', 3, 'bool'],
      ['integerDotProduct4x8BitPackedSignedAccelerated', 4, 'bool'],
      ['integerDotProduct4x8BitPackedMixedSignednessAccelerated', 5, 'bool'],
      ['integerDotProduct16BitUnsignedAccelerated', 6, 'bool'],
      ['integerDotProduct16BitSignedAccelerated', 7, 'bool'],
      ['integerDotProduct16BitMixedSignednessAccelerated', 8, 'bool'],
      ['integerDotProduct32BitUnsignedAccelerated', 9, 'bool'],
      ['integerDotProduct32BitSignedAccelerated', 10, 'bool'],
      ['integerDotProduct32BitMixedSignednessAccelerated', 11, 'bool'],
      ['integerDotProduct64BitUnsignedAccelerated', 12, 'bool'],
      ['integerDotProduct64BitSignedAccelerated', 13, 'bool'],
      ['integerDotProduct64BitMixedSignednessAccelerated', 14, 'bool'],
      ['integerDotProductAccumulatingSaturating8BitUnsignedAccelerated', 15, 'bool'],
      ['integerDotProductAccumulatingSaturating8BitSignedAccelerated', 16, 'bool'],
      ['integerDotProductAccumulatingSaturating8BitMixedSignednessAccelerated', 17, 'bool'],
      ['integerDotProductAccumulatingSaturating4x8BitPackedUnsignedAccelerated', 18, 'bool'],
      ['integerDotProductAccumulatingSaturating4x8BitPackedSignedAccelerated', 19, 'bool'],
      ['integerDotProductAccumulatingSaturating4x8BitPackedMixedSignednessAccelerated', 20, 'bool'],
      ['integerDotProductAccumulatingSaturating16BitUnsignedAccelerated', 21, 'bool'],
      ['integerDotProductAccumulatingSaturating16BitSignedAccelerated', 22, 'bool'],
      ['integerDotProductAccumulatingSaturating16BitMixedSignednessAccelerated', 23, 'bool'],
      ['integerDotProductAccumulatingSaturating32BitUnsignedAccelerated', 24, 'bool'],
      ['integerDotProductAccumulatingSaturating32BitSignedAccelerated', 25, 'bool'],
      ['integerDotProductAccumulatingSaturating32BitMixedSignednessAccelerated', 26, 'bool'],
      ['integerDotProductAccumulatingSaturating64BitUnsignedAccelerated', 27, 'bool'],
      ['integerDotProductAccumulatingSaturating64BitSignedAccelerated', 28, 'bool'],
      ['integerDotProductAccumulatingSaturating64BitMixedSignednessAccelerated', 29, 'bool'],
    ],
  },
  {
    sType: 1000506002,
    extensions: [['VK_KHR_cooperative_matrix', 0]],
    words: 1,
    members: [['cooperativeMatrixSupportedStages', 0, 'stages']],
  },
  {
    sType: 1000593002,
    extensions: [['VK_NV_cooperative_matrix2', 0]],
    words: 3,
    members: [
      ['cooperativeMatrixWorkgroupScopeMaxWorkgroupSize', 0, 'u32'],
      ['cooperativeMatrixFlexibleDimensionsMaxDimension', 1, 'u32'],
      ['cooperativeMatrixWorkgroupScopeReservedSharedMemory', 2, 'u32'],
    ],
  },
];
