// Generated from vk.xml 1.4.363 by `npm run generate`. Do not edit.

/** A feature that `openDevice` can enable, under its name in Vulkan. */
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
  | 'samplerMirrorClampToEdge'
  | 'drawIndirectCount'
  | 'storageBuffer8BitAccess'
  | 'uniformAndStorageBuffer8BitAccess'
  | 'storagePushConstant8'
  | 'shaderBufferInt64Atomics'
  | 'shaderSharedInt64Atomics'
  | 'shaderFloat16'
  | 'shaderInt8'
  | 'descriptorIndexing'
  | 'shaderInputAttachmentArrayDynamicIndexing'
  | 'shaderUniformTexelBufferArrayDynamicIndexing'
  | 'shaderStorageTexelBufferArrayDynamicIndexing'
  | 'shaderUniformBufferArrayNonUniformIndexing'
  | 'shaderSampledImageArrayNonUniformIndexing'
  | 'shaderStorageBufferArrayNonUniformIndexing'
  | 'shaderStorageImageArrayNonUniformIndexing'
  | 'shaderInputAttachmentArrayNonUniformIndexing'
  | 'shaderUniformTexelBufferArrayNonUniformIndexing'
  | 'shaderStorageTexelBufferArrayNonUniformIndexing'
  | 'descriptorBindingUniformBufferUpdateAfterBind'
  | 'descriptorBindingSampledImageUpdateAfterBind'
  | 'descriptorBindingStorageImageUpdateAfterBind'
  | 'descriptorBindingStorageBufferUpdateAfterBind'
  | 'descriptorBindingUniformTexelBufferUpdateAfterBind'
  | 'descriptorBindingStorageTexelBufferUpdateAfterBind'
  | 'descriptorBindingUpdateUnusedWhilePending'
  | 'descriptorBindingPartiallyBound'
  | 'descriptorBindingVariableDescriptorCount'
  | 'runtimeDescriptorArray'
  | 'samplerFilterMinmax'
  | 'scalarBlockLayout'
  | 'imagelessFramebuffer'
  | 'uniformBufferStandardLayout'
  | 'shaderSubgroupExtendedTypes'
  | 'separateDepthStencilLayouts'
  | 'hostQueryReset'
  | 'timelineSemaphore'
  | 'bufferDeviceAddress'
  | 'bufferDeviceAddressCaptureReplay'
  | 'bufferDeviceAddressMultiDevice'
  | 'vulkanMemoryModel'
  | 'vulkanMemoryModelDeviceScope'
  | 'vulkanMemoryModelAvailabilityVisibilityChains'
  | 'shaderOutputViewportIndex'
  | 'shaderOutputLayer'
  | 'subgroupBroadcastDynamicId'
  | 'shaderDrawParameters'
  | 'synchronization2'
  | 'dynamicRendering'
  | 'maintenance4'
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
  | 'rayTracingPipelineTraceRaysIndirect2'
  | 'multiview'
  | 'multiviewGeometryShader'
  | 'multiviewTessellationShader'
  | 'storageBuffer16BitAccess'
  | 'uniformAndStorageBuffer16BitAccess'
  | 'storagePushConstant16'
  | 'storageInputOutput16'
  | 'variablePointersStorageBuffer'
  | 'variablePointers'
  | 'shaderBFloat16Type'
  | 'shaderBFloat16DotProduct'
  | 'shaderBFloat16CooperativeMatrix'
  | 'shaderSMBuiltins'
  | 'cooperativeMatrixConversion'
  | 'shaderSubgroupClock'
  | 'shaderDeviceClock'
  | 'computeDerivativeGroupQuads'
  | 'computeDerivativeGroupLinear'
  | 'fragmentShaderBarycentric'
  | 'imageFootprint'
  | 'shaderIntegerFunctions2'
  | 'shaderTerminateInvocation'
  | 'subgroupSizeControl'
  | 'computeFullSubgroups'
  | 'shaderImageInt64Atomics'
  | 'sparseImageInt64Atomics'
  | 'shaderQuadControl'
  | 'fragmentShaderSampleInterlock'
  | 'fragmentShaderPixelInterlock'
  | 'fragmentShaderShadingRateInterlock'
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
  | 'shaderBufferFloat16Atomics'
  | 'shaderBufferFloat16AtomicAdd'
  | 'shaderBufferFloat16AtomicMinMax'
  | 'shaderBufferFloat32AtomicMinMax'
  | 'shaderBufferFloat64AtomicMinMax'
  | 'shaderSharedFloat16Atomics'
  | 'shaderSharedFloat16AtomicAdd'
  | 'shaderSharedFloat16AtomicMinMax'
  | 'shaderSharedFloat32AtomicMinMax'
  | 'shaderSharedFloat64AtomicMinMax'
  | 'shaderImageFloat32AtomicMinMax'
  | 'sparseImageFloat32AtomicMinMax'
  | 'shaderDemoteToHelperInvocation'
  | 'shaderIntegerDotProduct'
  | 'shaderMultipleWaitQueues'
  | 'shaderSplitBarrier'
  | 'shaderEarlyAndLateFragmentTests'
  | 'shaderSubgroupUniformControlFlow'
  | 'shaderZeroInitializeWorkgroupMemory'
  | 'workgroupMemoryExplicitLayout'
  | 'workgroupMemoryExplicitLayoutScalarBlockLayout'
  | 'workgroupMemoryExplicitLayout8BitAccess'
  | 'workgroupMemoryExplicitLayout16BitAccess'
  | 'shaderSubgroupRotate'
  | 'shaderSubgroupRotateClustered'
  | 'shaderMaximalReconvergence'
  | 'shaderCoreBuiltins'
  | 'cooperativeMatrix'
  | 'cooperativeMatrixRobustBufferAccess'
  | 'shaderFloatControls2'
  | 'shaderExpectAssume'
  | 'shaderRawAccessChains'
  | 'shaderRelaxedExtendedInstruction'
  | 'shaderFloat16VectorAtomics'
  | 'shaderReplicatedComposites'
  | 'shaderFloat8'
  | 'shaderFloat8CooperativeMatrix'
  | 'shaderFmaFloat16'
  | 'shaderFmaFloat32'
  | 'shaderFmaFloat64'
  | 'cooperativeMatrixWorkgroupScope'
  | 'cooperativeMatrixFlexibleDimensions'
  | 'cooperativeMatrixReductions'
  | 'cooperativeMatrixConversions'
  | 'cooperativeMatrixPerElementOperations'
  | 'cooperativeMatrixTensorAddressing'
  | 'cooperativeMatrixBlockLoads'
  | 'shader64BitIndexing'
  | 'longVector'
  | 'cooperativeMatrixProperties2'
  | 'cooperativeMatrixGetCoordinate'
  | 'shaderSubgroupPartitioned'
  | 'shaderFloat4'
  | 'shaderFloat6'
  | 'shaderFloat8UnsignedE8M0'
  | 'shaderMXInt8'
  | 'shaderMixedFloatDotProductFloat16AccFloat32'
  | 'shaderMixedFloatDotProductFloat16AccFloat16'
  | 'shaderMixedFloatDotProductBFloat16Acc'
  | 'shaderMixedFloatDotProductFloat8AccFloat32'
  | 'cooperativeMatrixDecodeVector';

/** An extension, then those it needs; each with the minor version that made it core, or 0. */
export type ExtensionChain = readonly (readonly [name: string, coreSince: number])[];

export interface FeatureStructRow {
  sType: number;
  /** The first minor version that has it. */
  since?: number;
  /** From this minor version on, another structure has its features. */
  until?: number;
  extensions: ExtensionChain;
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
    sType: 51,
    since: 2,
    extensions: [],
    features: [
      'samplerMirrorClampToEdge',
      'drawIndirectCount',
      'storageBuffer8BitAccess',
      'uniformAndStorageBuffer8BitAccess',
      'storagePushConstant8',
      'shaderBufferInt64Atomics',
      'shaderSharedInt64Atomics',
      'shaderFloat16',
      'shaderInt8',
      'descriptorIndexing',
      'shaderInputAttachmentArrayDynamicIndexing',
      'shaderUniformTexelBufferArrayDynamicIndexing',
      'shaderStorageTexelBufferArrayDynamicIndexing',
      'shaderUniformBufferArrayNonUniformIndexing',
      'shaderSampledImageArrayNonUniformIndexing',
      'shaderStorageBufferArrayNonUniformIndexing',
      'shaderStorageImageArrayNonUniformIndexing',
      'shaderInputAttachmentArrayNonUniformIndexing',
      'shaderUniformTexelBufferArrayNonUniformIndexing',
      'shaderStorageTexelBufferArrayNonUniformIndexing',
      'descriptorBindingUniformBufferUpdateAfterBind',
      'descriptorBindingSampledImageUpdateAfterBind',
      'descriptorBindingStorageImageUpdateAfterBind',
      'descriptorBindingStorageBufferUpdateAfterBind',
      'descriptorBindingUniformTexelBufferUpdateAfterBind',
      'descriptorBindingStorageTexelBufferUpdateAfterBind',
      'descriptorBindingUpdateUnusedWhilePending',
      'descriptorBindingPartiallyBound',
      'descriptorBindingVariableDescriptorCount',
      'runtimeDescriptorArray',
      'samplerFilterMinmax',
      'scalarBlockLayout',
      'imagelessFramebuffer',
      'uniformBufferStandardLayout',
      'shaderSubgroupExtendedTypes',
      'separateDepthStencilLayouts',
      'hostQueryReset',
      'timelineSemaphore',
      'bufferDeviceAddress',
      'bufferDeviceAddressCaptureReplay',
      'bufferDeviceAddressMultiDevice',
      'vulkanMemoryModel',
      'vulkanMemoryModelDeviceScope',
      'vulkanMemoryModelAvailabilityVisibilityChains',
      'shaderOutputViewportIndex',
      'shaderOutputLayer',
      'subgroupBroadcastDynamicId',
    ],
  },
  { sType: 1000063000, extensions: [], features: ['shaderDrawParameters'] },
  {
    sType: 1000207000,
    until: 2,
    extensions: [['VK_KHR_timeline_semaphore', 2]],
    features: ['timelineSemaphore'],
  },
  {
    sType: 1000241000,
    until: 2,
    extensions: [
      ['VK_KHR_separate_depth_stencil_layouts', 2],
      ['VK_KHR_create_renderpass2', 2],
      ['VK_KHR_multiview', 1],
      ['VK_KHR_maintenance2', 1],
    ],
    features: ['separateDepthStencilLayouts'],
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
  {
    sType: 1000053001,
    extensions: [['VK_KHR_multiview', 1]],
    features: ['multiview', 'multiviewGeometryShader', 'multiviewTessellationShader'],
  },
  {
    sType: 1000082000,
    until: 2,
    extensions: [['VK_KHR_shader_float16_int8', 2]],
    features: ['shaderFloat16', 'shaderInt8'],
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
  {
    sType: 1000141000,
    extensions: [['VK_KHR_shader_bfloat16', 0]],
    features: ['shaderBFloat16Type', 'shaderBFloat16DotProduct', 'shaderBFloat16CooperativeMatrix'],
  },
  {
    sType: 1000154000,
    extensions: [['VK_NV_shader_sm_builtins', 0]],
    features: ['shaderSMBuiltins'],
  },
  {
    sType: 1000161001,
    until: 2,
    extensions: [
      ['VK_EXT_descriptor_indexing', 2],
      ['VK_KHR_maintenance3', 1],
    ],
    features: [
      'shaderInputAttachmentArrayDynamicIndexing',
      'shaderUniformTexelBufferArrayDynamicIndexing',
      'shaderStorageTexelBufferArrayDynamicIndexing',
      'shaderUniformBufferArrayNonUniformIndexing',
      'shaderSampledImageArrayNonUniformIndexing',
      'shaderStorageBufferArrayNonUniformIndexing',
      'shaderStorageImageArrayNonUniformIndexing',
      'shaderInputAttachmentArrayNonUniformIndexing',
      'shaderUniformTexelBufferArrayNonUniformIndexing',
      'shaderStorageTexelBufferArrayNonUniformIndexing',
      'descriptorBindingUniformBufferUpdateAfterBind',
      'descriptorBindingSampledImageUpdateAfterBind',
      'descriptorBindingStorageImageUpdateAfterBind',
      'descriptorBindingStorageBufferUpdateAfterBind',
      'descriptorBindingUniformTexelBufferUpdateAfterBind',
      'descriptorBindingStorageTexelBufferUpdateAfterBind',
      'descriptorBindingUpdateUnusedWhilePending',
      'descriptorBindingPartiallyBound',
      'descriptorBindingVariableDescriptorCount',
      'runtimeDescriptorArray',
    ],
  },
  {
    sType: 1000172000,
    extensions: [
      ['VK_QCOM_cooperative_matrix_conversion', 0],
      ['VK_KHR_cooperative_matrix', 0],
    ],
    features: ['cooperativeMatrixConversion'],
  },
  {
    sType: 1000175000,
    until: 2,
    extensions: [['VK_KHR_shader_subgroup_extended_types', 2]],
    features: ['shaderSubgroupExtendedTypes'],
  },
  {
    sType: 1000177000,
    until: 2,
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
    until: 2,
    extensions: [['VK_KHR_shader_atomic_int64', 2]],
    features: ['shaderBufferInt64Atomics', 'shaderSharedInt64Atomics'],
  },
  {
    sType: 1000181000,
    extensions: [['VK_KHR_shader_clock', 0]],
    features: ['shaderSubgroupClock', 'shaderDeviceClock'],
  },
  {
    sType: 1000201000,
    extensions: [['VK_KHR_compute_shader_derivatives', 0]],
    features: ['computeDerivativeGroupQuads', 'computeDerivativeGroupLinear'],
  },
  {
    sType: 1000203000,
    extensions: [['VK_KHR_fragment_shader_barycentric', 0]],
    features: ['fragmentShaderBarycentric'],
  },
  {
    sType: 1000204000,
    extensions: [['VK_NV_shader_image_footprint', 0]],
    features: ['imageFootprint'],
  },
  {
    sType: 1000209000,
    extensions: [['VK_INTEL_shader_integer_functions2', 0]],
    features: ['shaderIntegerFunctions2'],
  },
  {
    sType: 1000211000,
    until: 2,
    extensions: [['VK_KHR_vulkan_memory_model', 2]],
    features: [
      'vulkanMemoryModel',
      'vulkanMemoryModelDeviceScope',
      'vulkanMemoryModelAvailabilityVisibilityChains',
    ],
  },
  {
    sType: 1000215000,
    extensions: [['VK_KHR_shader_terminate_invocation', 3]],
    features: ['shaderTerminateInvocation'],
  },
  {
    sType: 1000221000,
    until: 2,
    extensions: [['VK_EXT_scalar_block_layout', 2]],
    features: ['scalarBlockLayout'],
  },
  {
    sType: 1000225002,
    extensions: [['VK_EXT_subgroup_size_control', 3]],
    features: ['subgroupSizeControl', 'computeFullSubgroups'],
  },
  {
    sType: 1000234000,
    extensions: [['VK_EXT_shader_image_atomic_int64', 0]],
    features: ['shaderImageInt64Atomics', 'sparseImageInt64Atomics'],
  },
  {
    sType: 1000235000,
    extensions: [
      ['VK_KHR_shader_quad_control', 0],
      ['VK_KHR_vulkan_memory_model', 2],
      ['VK_KHR_shader_maximal_reconvergence', 0],
    ],
    features: ['shaderQuadControl'],
  },
  {
    sType: 1000251000,
    extensions: [['VK_EXT_fragment_shader_interlock', 0]],
    features: [
      'fragmentShaderSampleInterlock',
      'fragmentShaderPixelInterlock',
      'fragmentShaderShadingRateInterlock',
    ],
  },
  {
    sType: 1000253000,
    until: 2,
    extensions: [['VK_KHR_uniform_buffer_standard_layout', 2]],
    features: ['uniformBufferStandardLayout'],
  },
  {
    sType: 1000257000,
    until: 2,
    extensions: [
      ['VK_KHR_buffer_device_address', 2],
      ['VK_KHR_device_group', 1],
    ],
    features: [
      'bufferDeviceAddress',
      'bufferDeviceAddressCaptureReplay',
      'bufferDeviceAddressMultiDevice',
    ],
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
  {
    sType: 1000273000,
    extensions: [
      ['VK_EXT_shader_atomic_float2', 0],
      ['VK_EXT_shader_atomic_float', 0],
    ],
    features: [
      'shaderBufferFloat16Atomics',
      'shaderBufferFloat16AtomicAdd',
      'shaderBufferFloat16AtomicMinMax',
      'shaderBufferFloat32AtomicMinMax',
      'shaderBufferFloat64AtomicMinMax',
      'shaderSharedFloat16Atomics',
      'shaderSharedFloat16AtomicAdd',
      'shaderSharedFloat16AtomicMinMax',
      'shaderSharedFloat32AtomicMinMax',
      'shaderSharedFloat64AtomicMinMax',
      'shaderImageFloat32AtomicMinMax',
      'sparseImageFloat32AtomicMinMax',
    ],
  },
  {
    sType: 1000276000,
    extensions: [['VK_EXT_shader_demote_to_helper_invocation', 3]],
    features: ['shaderDemoteToHelperInvocation'],
  },
  {
    sType: 1000280000,
    extensions: [['VK_KHR_shader_integer_dot_product', 3]],
    features: ['shaderIntegerDotProduct'],
  },
  {
    sType: 1000304000,
    extensions: [['VK_QCOM_shader_multiple_wait_queues', 0]],
    features: ['shaderMultipleWaitQueues'],
  },
  {
    sType: 1000305000,
    extensions: [['VK_EXT_shader_split_barrier', 0]],
    features: ['shaderSplitBarrier'],
  },
  {
    sType: 1000321000,
    extensions: [['VK_AMD_shader_early_and_late_fragment_tests', 0]],
    features: ['shaderEarlyAndLateFragmentTests'],
  },
  {
    sType: 1000323000,
    extensions: [['VK_KHR_shader_subgroup_uniform_control_flow', 0]],
    features: ['shaderSubgroupUniformControlFlow'],
  },
  {
    sType: 1000325000,
    extensions: [['VK_KHR_zero_initialize_workgroup_memory', 3]],
    features: ['shaderZeroInitializeWorkgroupMemory'],
  },
  {
    sType: 1000336000,
    extensions: [['VK_KHR_workgroup_memory_explicit_layout', 0]],
    features: [
      'workgroupMemoryExplicitLayout',
      'workgroupMemoryExplicitLayoutScalarBlockLayout',
      'workgroupMemoryExplicitLayout8BitAccess',
      'workgroupMemoryExplicitLayout16BitAccess',
    ],
  },
  {
    sType: 1000416000,
    extensions: [['VK_KHR_shader_subgroup_rotate', 4]],
    features: ['shaderSubgroupRotate', 'shaderSubgroupRotateClustered'],
  },
  {
    sType: 1000434000,
    extensions: [['VK_KHR_shader_maximal_reconvergence', 0]],
    features: ['shaderMaximalReconvergence'],
  },
  {
    sType: 1000497000,
    extensions: [['VK_ARM_shader_core_builtins', 0]],
    features: ['shaderCoreBuiltins'],
  },
  {
    sType: 1000506000,
    extensions: [['VK_KHR_cooperative_matrix', 0]],
    features: ['cooperativeMatrix', 'cooperativeMatrixRobustBufferAccess'],
  },
  {
    sType: 1000528000,
    extensions: [
      ['VK_KHR_shader_float_controls2', 4],
      ['VK_KHR_shader_float_controls', 2],
    ],
    features: ['shaderFloatControls2'],
  },
  {
    sType: 1000544000,
    extensions: [['VK_KHR_shader_expect_assume', 4]],
    features: ['shaderExpectAssume'],
  },
  {
    sType: 1000555000,
    extensions: [['VK_NV_raw_access_chains', 0]],
    features: ['shaderRawAccessChains'],
  },
  {
    sType: 1000558000,
    extensions: [['VK_KHR_shader_relaxed_extended_instruction', 0]],
    features: ['shaderRelaxedExtendedInstruction'],
  },
  {
    sType: 1000563000,
    extensions: [['VK_NV_shader_atomic_float16_vector', 0]],
    features: ['shaderFloat16VectorAtomics'],
  },
  {
    sType: 1000564000,
    extensions: [['VK_EXT_shader_replicated_composites', 0]],
    features: ['shaderReplicatedComposites'],
  },
  {
    sType: 1000567000,
    extensions: [['VK_EXT_shader_float8', 0]],
    features: ['shaderFloat8', 'shaderFloat8CooperativeMatrix'],
  },
  {
    sType: 1000579000,
    extensions: [['VK_KHR_shader_fma', 0]],
    features: ['shaderFmaFloat16', 'shaderFmaFloat32', 'shaderFmaFloat64'],
  },
  {
    sType: 1000593000,
    extensions: [
      ['VK_NV_cooperative_matrix2', 0],
      ['VK_KHR_cooperative_matrix', 0],
    ],
    features: [
      'cooperativeMatrixWorkgroupScope',
      'cooperativeMatrixFlexibleDimensions',
      'cooperativeMatrixReductions',
      'cooperativeMatrixConversions',
      'cooperativeMatrixPerElementOperations',
      'cooperativeMatrixTensorAddressing',
      'cooperativeMatrixBlockLoads',
    ],
  },
  {
    sType: 1000627000,
    extensions: [['VK_EXT_shader_64bit_indexing', 0]],
    features: ['shader64BitIndexing'],
  },
  { sType: 1000635000, extensions: [['VK_EXT_shader_long_vector', 0]], features: ['longVector'] },
  {
    sType: 1000659000,
    extensions: [
      ['VK_EXT_cooperative_matrix_maintenance1', 0],
      ['VK_KHR_cooperative_matrix', 0],
    ],
    features: [
      'cooperativeMatrixProperties2',
      'cooperativeMatrixReductions',
      'cooperativeMatrixConversions',
      'cooperativeMatrixPerElementOperations',
      'cooperativeMatrixGetCoordinate',
    ],
  },
  {
    sType: 1000662000,
    extensions: [['VK_EXT_shader_subgroup_partitioned', 0]],
    features: ['shaderSubgroupPartitioned'],
  },
  {
    sType: 1000672000,
    extensions: [['VK_EXT_shader_ocp_microscaling_types', 0]],
    features: ['shaderFloat4', 'shaderFloat6', 'shaderFloat8UnsignedE8M0', 'shaderMXInt8'],
  },
  {
    sType: 1000673000,
    extensions: [
      ['VK_VALVE_shader_mixed_float_dot_product', 0],
      ['VK_KHR_shader_float16_int8', 2],
    ],
    features: [
      'shaderMixedFloatDotProductFloat16AccFloat32',
      'shaderMixedFloatDotProductFloat16AccFloat16',
      'shaderMixedFloatDotProductBFloat16Acc',
      'shaderMixedFloatDotProductFloat8AccFloat32',
    ],
  },
  {
    sType: 1000689000,
    extensions: [
      ['VK_NV_cooperative_matrix_decode_vector', 0],
      ['VK_NV_cooperative_matrix2', 0],
      ['VK_KHR_cooperative_matrix', 0],
    ],
    features: ['cooperativeMatrixDecodeVector'],
  },
];

/** Those that only let shaders do more. */
export const ShaderFeatures: readonly FeatureName[] = [
  'shaderFloat64',
  'shaderInt64',
  'shaderInt16',
  'shaderImageGatherExtended',
  'shaderStorageImageMultisample',
  'shaderUniformBufferArrayDynamicIndexing',
  'shaderSampledImageArrayDynamicIndexing',
  'shaderStorageBufferArrayDynamicIndexing',
  'shaderStorageImageArrayDynamicIndexing',
  'shaderClipDistance',
  'shaderCullDistance',
  'imageCubeArray',
  'sampleRateShading',
  'shaderResourceResidency',
  'shaderResourceMinLod',
  'shaderStorageImageReadWithoutFormat',
  'shaderStorageImageWriteWithoutFormat',
  'multiViewport',
  'multiview',
  'shaderFloat16',
  'shaderInt8',
  'storageBuffer16BitAccess',
  'uniformAndStorageBuffer16BitAccess',
  'storagePushConstant16',
  'storageInputOutput16',
  'variablePointersStorageBuffer',
  'variablePointers',
  'shaderBFloat16Type',
  'shaderBFloat16DotProduct',
  'shaderBFloat16CooperativeMatrix',
  'shaderSMBuiltins',
  'shaderInputAttachmentArrayDynamicIndexing',
  'shaderUniformTexelBufferArrayDynamicIndexing',
  'shaderStorageTexelBufferArrayDynamicIndexing',
  'shaderUniformBufferArrayNonUniformIndexing',
  'shaderSampledImageArrayNonUniformIndexing',
  'shaderStorageBufferArrayNonUniformIndexing',
  'shaderStorageImageArrayNonUniformIndexing',
  'shaderInputAttachmentArrayNonUniformIndexing',
  'shaderUniformTexelBufferArrayNonUniformIndexing',
  'shaderStorageTexelBufferArrayNonUniformIndexing',
  'descriptorBindingPartiallyBound',
  'runtimeDescriptorArray',
  'cooperativeMatrixConversion',
  'shaderSubgroupExtendedTypes',
  'storageBuffer8BitAccess',
  'uniformAndStorageBuffer8BitAccess',
  'storagePushConstant8',
  'shaderBufferInt64Atomics',
  'shaderSharedInt64Atomics',
  'shaderSubgroupClock',
  'shaderDeviceClock',
  'computeDerivativeGroupQuads',
  'computeDerivativeGroupLinear',
  'fragmentShaderBarycentric',
  'imageFootprint',
  'shaderIntegerFunctions2',
  'vulkanMemoryModel',
  'vulkanMemoryModelDeviceScope',
  'vulkanMemoryModelAvailabilityVisibilityChains',
  'shaderTerminateInvocation',
  'scalarBlockLayout',
  'subgroupSizeControl',
  'computeFullSubgroups',
  'shaderImageInt64Atomics',
  'shaderQuadControl',
  'fragmentShaderSampleInterlock',
  'fragmentShaderPixelInterlock',
  'fragmentShaderShadingRateInterlock',
  'uniformBufferStandardLayout',
  'bufferDeviceAddress',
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
  'shaderBufferFloat16Atomics',
  'shaderBufferFloat16AtomicAdd',
  'shaderBufferFloat16AtomicMinMax',
  'shaderBufferFloat32AtomicMinMax',
  'shaderBufferFloat64AtomicMinMax',
  'shaderSharedFloat16Atomics',
  'shaderSharedFloat16AtomicAdd',
  'shaderSharedFloat16AtomicMinMax',
  'shaderSharedFloat32AtomicMinMax',
  'shaderSharedFloat64AtomicMinMax',
  'shaderImageFloat32AtomicMinMax',
  'shaderDemoteToHelperInvocation',
  'shaderIntegerDotProduct',
  'shaderMultipleWaitQueues',
  'shaderSplitBarrier',
  'shaderEarlyAndLateFragmentTests',
  'shaderSubgroupUniformControlFlow',
  'shaderZeroInitializeWorkgroupMemory',
  'workgroupMemoryExplicitLayout',
  'workgroupMemoryExplicitLayoutScalarBlockLayout',
  'workgroupMemoryExplicitLayout8BitAccess',
  'workgroupMemoryExplicitLayout16BitAccess',
  'shaderSubgroupRotate',
  'shaderSubgroupRotateClustered',
  'shaderMaximalReconvergence',
  'shaderCoreBuiltins',
  'cooperativeMatrix',
  'cooperativeMatrixRobustBufferAccess',
  'shaderFloatControls2',
  'shaderExpectAssume',
  'shaderRawAccessChains',
  'shaderRelaxedExtendedInstruction',
  'shaderFloat16VectorAtomics',
  'shaderReplicatedComposites',
  'shaderFloat8',
  'shaderFloat8CooperativeMatrix',
  'shaderFmaFloat16',
  'shaderFmaFloat32',
  'shaderFmaFloat64',
  'cooperativeMatrixWorkgroupScope',
  'cooperativeMatrixFlexibleDimensions',
  'cooperativeMatrixReductions',
  'cooperativeMatrixConversions',
  'cooperativeMatrixPerElementOperations',
  'cooperativeMatrixTensorAddressing',
  'cooperativeMatrixBlockLoads',
  'shader64BitIndexing',
  'longVector',
  'cooperativeMatrixGetCoordinate',
  'shaderSubgroupPartitioned',
  'shaderFloat4',
  'shaderFloat6',
  'shaderFloat8UnsignedE8M0',
  'shaderMXInt8',
  'shaderMixedFloatDotProductFloat16AccFloat32',
  'shaderMixedFloatDotProductFloat16AccFloat16',
  'shaderMixedFloatDotProductBFloat16Acc',
  'shaderMixedFloatDotProductFloat8AccFloat32',
  'cooperativeMatrixDecodeVector',
  'vertexPipelineStoresAndAtomics',
  'fragmentStoresAndAtomics',
  'shaderStorageImageExtendedFormats',
  'shaderDrawParameters',
  'shaderOutputLayer',
  'shaderOutputViewportIndex',
  'subgroupBroadcastDynamicId',
  'descriptorIndexing',
];

/** Those that only let shaders do more, and have no features of their own. */
export const ShaderExtensions: readonly ExtensionChain[] = [
  [['VK_AMD_shader_trinary_minmax', 0]],
  [['VK_AMD_shader_explicit_vertex_parameter', 0]],
  [['VK_AMD_gcn_shader', 0]],
  [['VK_AMD_gpu_shader_half_float', 0]],
  [['VK_AMD_shader_ballot', 0]],
  [['VK_AMD_texture_gather_bias_lod', 0]],
  [['VK_AMD_shader_image_load_store_lod', 0]],
  [['VK_EXT_shader_subgroup_ballot', 0]],
  [['VK_EXT_shader_subgroup_vote', 0]],
  [['VK_NV_sample_mask_override_coverage', 0]],
  [['VK_AMD_gpu_shader_int16', 0]],
  [['VK_EXT_shader_stencil_export', 0]],
  [['VK_EXT_post_depth_coverage', 0]],
  [['VK_EXT_shader_viewport_index_layer', 2]],
  [['VK_KHR_shader_float_controls', 2]],
  [['VK_NV_shader_subgroup_partitioned', 0]],
  [['VK_NV_compute_shader_derivatives', 0]],
  [['VK_NV_fragment_shader_barycentric', 0]],
  [['VK_GOOGLE_hlsl_functionality1', 0]],
  [['VK_GOOGLE_decorate_string', 0]],
  [
    ['VK_KHR_spirv_1_4', 2],
    ['VK_KHR_shader_float_controls', 2],
  ],
  [['VK_GOOGLE_user_type', 0]],
  [['VK_KHR_shader_non_semantic_info', 3]],
  [['VK_KHR_format_feature_flags2', 3]],
];
