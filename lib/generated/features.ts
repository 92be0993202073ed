// Generated from vk.xml 1.4.363 by `npm run generate`. Do not edit.

export type FeatureName =
  | 'robustBufferAccess'
  | 'fullDrawIndexUint32'
  | 'imageCubeArray'
  | 'independentBlend'
  | 'geometryShader'
  | 'tessellationShader'
  | 'sampleRateShading'
  | 'dualSrcBlend'
  | 'logicOp'
  | 'multiDrawIndirect'
  | 'drawIndirectFirstInstance'
  | 'depthClamp'
  | 'depthBiasClamp'
  | 'fillModeNonSolid'
  | 'depthBounds'
  | 'wideLines'
  | 'largePoints'
  | 'alphaToOne'
  | 'multiViewport'
  | 'samplerAnisotropy'
  | 'textureCompressionETC2'
  | 'textureCompressionASTC_LDR'
  | 'textureCompressionBC'
  | 'occlusionQueryPrecise'
  | 'pipelineStatisticsQuery'
  | 'vertexPipelineStoresAndAtomics'
  | 'fragmentStoresAndAtomics'
  | 'shaderTessellationAndGeometryPointSize'
  | 'shaderImageGatherExtended'
  | 'shaderStorageImageExtendedFormats'
  | 'shaderStorageImageMultisample'
  | 'shaderStorageImageReadWithoutFormat'
  | 'shaderStorageImageWriteWithoutFormat'
  | 'shaderUniformBufferArrayDynamicIndexing'
  | 'shaderSampledImageArrayDynamicIndexing'
  | 'shaderStorageBufferArrayDynamicIndexing'
  | 'shaderStorageImageArrayDynamicIndexing'
  | 'shaderClipDistance'
  | 'shaderCullDistance'
  | 'shaderFloat64'
  | 'shaderInt64'
  | 'shaderInt16'
  | 'shaderResourceResidency'
  | 'shaderResourceMinLod'
  | 'sparseBinding'
  | 'sparseResidencyBuffer'
  | 'sparseResidencyImage2D'
  | 'sparseResidencyImage3D'
  | 'sparseResidency2Samples'
  | 'sparseResidency4Samples'
  | 'sparseResidency8Samples'
  | 'sparseResidency16Samples'
  | 'sparseResidencyAliased'
  | 'variableMultisampleRate'
  | 'inheritedQueries'
  | 'storageBuffer16BitAccess'
  | 'uniformAndStorageBuffer16BitAccess'
  | 'storagePushConstant16'
  | 'storageInputOutput16'
  | 'variablePointersStorageBuffer'
  | 'variablePointers'
  | 'shaderDrawParameters'
  | 'storageBuffer8BitAccess'
  | 'uniformAndStorageBuffer8BitAccess'
  | 'storagePushConstant8'
  | 'shaderBufferInt64Atomics'
  | 'shaderSharedInt64Atomics'
  | 'shaderFloat16'
  | 'shaderInt8'
  | 'scalarBlockLayout'
  | 'uniformBufferStandardLayout'
  | 'shaderSubgroupExtendedTypes'
  | 'timelineSemaphore'
  | 'separateDepthStencilLayouts'
  | 'vulkanMemoryModel'
  | 'vulkanMemoryModelDeviceScope'
  | 'vulkanMemoryModelAvailabilityVisibilityChains'
  | 'synchronization2'
  | 'dynamicRendering'
  | 'maintenance4'
  | 'shaderDemoteToHelperInvocation'
  | 'shaderTerminateInvocation'
  | 'shaderZeroInitializeWorkgroupMemory'
  | 'shaderIntegerDotProduct'
  | 'shaderBufferFloat32Atomics'
  | 'shaderBufferFloat32AtomicAdd'
  | 'shaderBufferFloat64Atomics'
  | 'shaderBufferFloat64AtomicAdd'
  | 'shaderSharedFloat32Atomics'
  | 'shaderSharedFloat32AtomicAdd'
  | 'shaderSharedFloat64Atomics'
  | 'shaderSharedFloat64AtomicAdd'
  | 'shaderImageFloat32Atomics'
  | 'shaderImageFloat32AtomicAdd'
  | 'sparseImageFloat32Atomics'
  | 'sparseImageFloat32AtomicAdd'
  | 'maintenance8'
  | 'maintenance9'
  | 'constantAlphaColorBlendFactors'
  | 'events'
  | 'imageViewFormatReinterpretation'
  | 'imageViewFormatSwizzle'
  | 'imageView2DOn3DImage'
  | 'multisampleArrayImage'
  | 'mutableComparisonSamplers'
  | 'pointPolygons'
  | 'samplerMipLodBias'
  | 'separateStencilMaskRef'
  | 'shaderSampleRateInterpolationFunctions'
  | 'tessellationIsolines'
  | 'tessellationPointMode'
  | 'triangleFans'
  | 'vertexAttributeAccessBeyondStride'
  | 'conditionalRendering'
  | 'inheritedConditionalRendering'
  | 'transformFeedback'
  | 'geometryStreams'
  | 'taskShader'
  | 'meshShader'
  | 'multiviewMeshShader'
  | 'primitiveFragmentShadingRateMeshShader'
  | 'meshShaderQueries'
  | 'pipelineFragmentShadingRate'
  | 'primitiveFragmentShadingRate'
  | 'attachmentFragmentShadingRate'
  | 'fragmentDensityMap'
  | 'fragmentDensityMapDynamic'
  | 'fragmentDensityMapNonSubsampledImages'
  | 'accelerationStructure'
  | 'accelerationStructureCaptureReplay'
  | 'accelerationStructureIndirectBuild'
  | 'accelerationStructureHostCommands'
  | 'descriptorBindingAccelerationStructureUpdateAfterBind'
  | 'rayTracingPipeline'
  | 'rayTracingPipelineShaderGroupHandleCaptureReplay'
  | 'rayTracingPipelineShaderGroupHandleCaptureReplayMixed'
  | 'rayTracingPipelineTraceRaysIndirect'
  | 'rayTraversalPrimitiveCulling'
  | 'rayQuery'
  | 'rayTracingMaintenance1'
  | 'rayTracingPipelineTraceRaysIndirect2';

export interface FeatureStructRow {
  sType: number;
  /** Its extension, then those that one needs; each with the minor version that made it core, or 0. */
  extensions: [name: string, coreSince: number][];
  features: FeatureName[];
}

export const FeatureStructRows: readonly FeatureStructRow[] = [
  {
    sType: 1000059000,
    extensions: [],
    features: [
      'robustBufferAccess',
      'fullDrawIndexUint32',
      'imageCubeArray',
      'independentBlend',
      'geometryShader',
      'tessellationShader',
      'sampleRateShading',
      'dualSrcBlend',
      'logicOp',
      'multiDrawIndirect',
      'drawIndirectFirstInstance',
      'depthClamp',
      'depthBiasClamp',
      'fillModeNonSolid',
      'depthBounds',
      'wideLines',
      'largePoints',
      'alphaToOne',
      'multiViewport',
      'samplerAnisotropy',
      'textureCompressionETC2',
      'textureCompressionASTC_LDR',
      'textureCompressionBC',
      'occlusionQueryPrecise',
      'pipelineStatisticsQuery',
      'vertexPipelineStoresAndAtomics',
      'fragmentStoresAndAtomics',
      'shaderTessellationAndGeometryPointSize',
      'shaderImageGatherExtended',
      'shaderStorageImageExtendedFormats',
      'shaderStorageImageMultisample',
      'shaderStorageImageReadWithoutFormat',
      'shaderStorageImageWriteWithoutFormat',
      'shaderUniformBufferArrayDynamicIndexing',
      'shaderSampledImageArrayDynamicIndexing',
      'shaderStorageBufferArrayDynamicIndexing',
      'shaderStorageImageArrayDynamicIndexing',
      'shaderClipDistance',
      'shaderCullDistance',
      'shaderFloat64',
      'shaderInt64',
      'shaderInt16',
      'shaderResourceResidency',
      'shaderResourceMinLod',
      'sparseBinding',
      'sparseResidencyBuffer',
      'sparseResidencyImage2D',
      'sparseResidencyImage3D',
      'sparseResidency2Samples',
      'sparseResidency4Samples',
      'sparseResidency8Samples',
      'sparseResidency16Samples',
      'sparseResidencyAliased',
      'variableMultisampleRate',
      'inheritedQueries',
    ],
  },
  {
    sType: 1000083000,
    extensions: [
      ['VK_KHR_16bit_storage', 1],
      ['VK_KHR_storage_buffer_storage_class', 1],
    ],
    features: [
      'storageBuffer16BitAccess',
      'uniformAndStorageBuffer16BitAccess',
      'storagePushConstant16',
      'storageInputOutput16',
    ],
  },
  {
    sType: 1000120000,
    extensions: [
      ['VK_KHR_variable_pointers', 1],
      ['VK_KHR_storage_buffer_storage_class', 1],
    ],
    features: ['variablePointersStorageBuffer', 'variablePointers'],
  },
  { sType: 1000063000, extensions: [], features: ['shaderDrawParameters'] },
  {
    sType: 1000177000,
    extensions: [
      ['VK_KHR_8bit_storage', 2],
      ['VK_KHR_storage_buffer_storage_class', 1],
    ],
    features: [
      'storageBuffer8BitAccess',
      'uniformAndStorageBuffer8BitAccess',
      'storagePushConstant8',
    ],
  },
  {
    sType: 1000180000,
    extensions: [['VK_KHR_shader_atomic_int64', 2]],
    features: ['shaderBufferInt64Atomics', 'shaderSharedInt64Atomics'],
  },
  {
    sType: 1000082000,
    extensions: [['VK_KHR_shader_float16_int8', 2]],
    features: ['shaderFloat16', 'shaderInt8'],
  },
  {
    sType: 1000221000,
    extensions: [['VK_EXT_scalar_block_layout', 2]],
    features: ['scalarBlockLayout'],
  },
  {
    sType: 1000253000,
    extensions: [['VK_KHR_uniform_buffer_standard_layout', 2]],
    features: ['uniformBufferStandardLayout'],
  },
  {
    sType: 1000175000,
    extensions: [['VK_KHR_shader_subgroup_extended_types', 2]],
    features: ['shaderSubgroupExtendedTypes'],
  },
  {
    sType: 1000207000,
    extensions: [['VK_KHR_timeline_semaphore', 2]],
    features: ['timelineSemaphore'],
  },
  {
    sType: 1000241000,
    extensions: [
      ['VK_KHR_separate_depth_stencil_layouts', 2],
      ['VK_KHR_create_renderpass2', 2],
      ['VK_KHR_multiview', 1],
      ['VK_KHR_maintenance2', 1],
    ],
    features: ['separateDepthStencilLayouts'],
  },
  {
    sType: 1000211000,
    extensions: [['VK_KHR_vulkan_memory_model', 2]],
    features: [
      'vulkanMemoryModel',
      'vulkanMemoryModelDeviceScope',
      'vulkanMemoryModelAvailabilityVisibilityChains',
    ],
  },
  {
    sType: 1000314007,
    extensions: [['VK_KHR_synchronization2', 3]],
    features: ['synchronization2'],
  },
  {
    sType: 1000044003,
    extensions: [
      ['VK_KHR_dynamic_rendering', 3],
      ['VK_KHR_depth_stencil_resolve', 2],
      ['VK_KHR_create_renderpass2', 2],
      ['VK_KHR_multiview', 1],
      ['VK_KHR_maintenance2', 1],
    ],
    features: ['dynamicRendering'],
  },
  { sType: 1000413000, extensions: [['VK_KHR_maintenance4', 3]], features: ['maintenance4'] },
  {
    sType: 1000276000,
    extensions: [['VK_EXT_shader_demote_to_helper_invocation', 3]],
    features: ['shaderDemoteToHelperInvocation'],
  },
  {
    sType: 1000215000,
    extensions: [['VK_KHR_shader_terminate_invocation', 3]],
    features: ['shaderTerminateInvocation'],
  },
  {
    sType: 1000325000,
    extensions: [['VK_KHR_zero_initialize_workgroup_memory', 3]],
    features: ['shaderZeroInitializeWorkgroupMemory'],
  },
  {
    sType: 1000280000,
    extensions: [['VK_KHR_shader_integer_dot_product', 3]],
    features: ['shaderIntegerDotProduct'],
  },
  {
    sType: 1000260000,
    extensions: [['VK_EXT_shader_atomic_float', 0]],
    features: [
      'shaderBufferFloat32Atomics',
      'shaderBufferFloat32AtomicAdd',
      'shaderBufferFloat64Atomics',
      'shaderBufferFloat64AtomicAdd',
      'shaderSharedFloat32Atomics',
      'shaderSharedFloat32AtomicAdd',
      'shaderSharedFloat64Atomics',
      'shaderSharedFloat64AtomicAdd',
      'shaderImageFloat32Atomics',
      'shaderImageFloat32AtomicAdd',
      'sparseImageFloat32Atomics',
      'sparseImageFloat32AtomicAdd',
    ],
  },
  { sType: 1000574000, extensions: [['VK_KHR_maintenance8', 0]], features: ['maintenance8'] },
  { sType: 1000584000, extensions: [['VK_KHR_maintenance9', 0]], features: ['maintenance9'] },
  {
    sType: 1000163000,
    extensions: [['VK_KHR_portability_subset', 0]],
    features: [
      'constantAlphaColorBlendFactors',
      'events',
      'imageViewFormatReinterpretation',
      'imageViewFormatSwizzle',
      'imageView2DOn3DImage',
      'multisampleArrayImage',
      'mutableComparisonSamplers',
      'pointPolygons',
      'samplerMipLodBias',
      'separateStencilMaskRef',
      'shaderSampleRateInterpolationFunctions',
      'tessellationIsolines',
      'tessellationPointMode',
      'triangleFans',
      'vertexAttributeAccessBeyondStride',
    ],
  },
  {
    sType: 1000081001,
    extensions: [['VK_EXT_conditional_rendering', 0]],
    features: ['conditionalRendering', 'inheritedConditionalRendering'],
  },
  {
    sType: 1000028000,
    extensions: [['VK_EXT_transform_feedback', 0]],
    features: ['transformFeedback', 'geometryStreams'],
  },
  {
    sType: 1000328000,
    extensions: [
      ['VK_EXT_mesh_shader', 0],
      ['VK_KHR_spirv_1_4', 2],
      ['VK_KHR_shader_float_controls', 2],
    ],
    features: [
      'taskShader',
      'meshShader',
      'multiviewMeshShader',
      'primitiveFragmentShadingRateMeshShader',
      'meshShaderQueries',
    ],
  },
  {
    sType: 1000226003,
    extensions: [
      ['VK_KHR_fragment_shading_rate', 0],
      ['VK_KHR_create_renderpass2', 2],
      ['VK_KHR_multiview', 1],
      ['VK_KHR_maintenance2', 1],
    ],
    features: [
      'pipelineFragmentShadingRate',
      'primitiveFragmentShadingRate',
      'attachmentFragmentShadingRate',
    ],
  },
  {
    sType: 1000218000,
    extensions: [['VK_EXT_fragment_density_map', 0]],
    features: [
      'fragmentDensityMap',
      'fragmentDensityMapDynamic',
      'fragmentDensityMapNonSubsampledImages',
    ],
  },
  {
    sType: 1000150013,
    extensions: [
      ['VK_KHR_acceleration_structure', 0],
      ['VK_EXT_descriptor_indexing', 2],
      ['VK_KHR_maintenance3', 1],
      ['VK_KHR_buffer_device_address', 2],
      ['VK_KHR_device_group', 1],
      ['VK_KHR_deferred_host_operations', 0],
    ],
    features: [
      'accelerationStructure',
      'accelerationStructureCaptureReplay',
      'accelerationStructureIndirectBuild',
      'accelerationStructureHostCommands',
      'descriptorBindingAccelerationStructureUpdateAfterBind',
    ],
  },
  {
    sType: 1000347000,
    extensions: [
      ['VK_KHR_ray_tracing_pipeline', 0],
      ['VK_KHR_spirv_1_4', 2],
      ['VK_KHR_shader_float_controls', 2],
      ['VK_KHR_acceleration_structure', 0],
      ['VK_EXT_descriptor_indexing', 2],
      ['VK_KHR_maintenance3', 1],
      ['VK_KHR_buffer_device_address', 2],
      ['VK_KHR_device_group', 1],
      ['VK_KHR_deferred_host_operations', 0],
    ],
    features: [
      'rayTracingPipeline',
      'rayTracingPipelineShaderGroupHandleCaptureReplay',
      'rayTracingPipelineShaderGroupHandleCaptureReplayMixed',
      'rayTracingPipelineTraceRaysIndirect',
      'rayTraversalPrimitiveCulling',
    ],
  },
  {
    sType: 1000348013,
    extensions: [
      ['VK_KHR_ray_query', 0],
      ['VK_KHR_spirv_1_4', 2],
      ['VK_KHR_shader_float_controls', 2],
      ['VK_KHR_acceleration_structure', 0],
      ['VK_EXT_descriptor_indexing', 2],
      ['VK_KHR_maintenance3', 1],
      ['VK_KHR_buffer_device_address', 2],
      ['VK_KHR_device_group', 1],
      ['VK_KHR_deferred_host_operations', 0],
    ],
    features: ['rayQuery'],
  },
  {
    sType: 1000386000,
    extensions: [
      ['VK_KHR_ray_tracing_maintenance1', 0],
      ['VK_KHR_acceleration_structure', 0],
      ['VK_EXT_descriptor_indexing', 2],
      ['VK_KHR_maintenance3', 1],
      ['VK_KHR_buffer_device_address', 2],
      ['VK_KHR_device_group', 1],
      ['VK_KHR_deferred_host_operations', 0],
    ],
    features: ['rayTracingMaintenance1', 'rayTracingPipelineTraceRaysIndirect2'],
  },
];
