/**
 * The whole contract between TypeScript and C++. It is not public API.
 *
 * C++ converts, calls the driver and reports the VkResult. It checks only what its own memory
 * safety needs: argument types, ids, byte ranges and the shape of a command stream (laid out in
 * lib/tape/ops.ts). Enums and flags are Vulkan's numbers, fields have Vulkan's names, and every
 * field is always given.
 */

/** Names an object of one device. A positive int32; 0 is no object. A stale id is refused. */
export type Id = number;

/**
 * Makes what C++ throws. `result` is the failed VkResult of the Vulkan function `what`; when it is
 * 0, the caller broke this contract or the machine failed, and `what` says how.
 */
export type ErrorFactory = (what: string, result: number) => Error;

export interface Addon {
  setErrorFactory(factory: ErrorFactory): void;
  /** Opens a loader or a driver. It stays loaded for the life of the process. */
  openLibrary(path: string): NativeLibrary;
  /** Lets the work of this thread's devices finish, as `NativeDevice.destroy` does. */
  finishAllWork(): void;
}

export interface NativeLibrary {
  describe(): { apiVersion: number; layers: string[]; extensions: string[] };
  /** Makes the instance with this `key`, unless some thread has. It lasts as long as the process. */
  getInstance(info: {
    key: string;
    apiVersion: number;
    flags: number;
    layers: string[];
    extensions: string[];
    /** Collect VK_EXT_debug_utils warnings and errors for `takeMessages`. */
    collectMessages: boolean;
  }): NativeInstance;
}

export interface NativeMessage {
  severity: number;
  id: string;
  text: string;
}

export interface PhysicalDeviceDescription {
  name: string;
  apiVersion: number;
  driverVersion: number;
  vendorID: number;
  deviceID: number;
  deviceType: number;
  /** VkDriverId; 0 where the device does not report it. */
  driverID: number;
  /** Both are empty where the device does not report them. */
  driverName: string;
  driverInfo: string;
  /** The bytes of VkPhysicalDeviceLimits. */
  limits: Uint8Array;
  maxMemoryAllocationSize: number;
  /** 0 without maintenance4. */
  maxBufferSize: number;
  /** 0 unless the device is a portability subset. */
  minVertexInputBindingStrideAlignment: number;
  /** 0 without timeline semaphores. */
  maxTimelineSemaphoreValueDifference: number;
  /** Both are 0 without VK_KHR_depth_stencil_resolve or Vulkan 1.2. */
  supportedDepthResolveModes: number;
  supportedStencilResolveModes: number;
  extensions: string[];
  queueFamilies: {
    queueFlags: number;
    queueCount: number;
    timestampValidBits: number;
    minImageTransferGranularity: Extent3D;
    /** 0 without maintenance9. */
    optimalImageTransferToQueueFamilies: number;
  }[];
  memoryTypes: { propertyFlags: number; heapIndex: number }[];
  memoryHeaps: { size: number; flags: number }[];
}

/**
 * A structure of sType, pNext and then only VkBool32s, so that the headers need not know it. The
 * sType of VkPhysicalDeviceFeatures2 stands for the Vulkan 1.0 features, and comes first.
 */
export interface FeatureStruct {
  sType: number;
  values: Uint32Array;
}

export interface NativeInstance {
  physicalDevices(): PhysicalDeviceDescription[];
  /** Fills in each structure's `values`. */
  queryFeatures(physicalDevice: number, structs: FeatureStruct[]): void;
  /** The same for structures that extend VkPhysicalDeviceProperties2, as words. */
  queryProperties(physicalDevice: number, structs: FeatureStruct[]): void;
  /**
   * The ten words after pNext of each VkCooperativeMatrixPropertiesKHR, or of each
   * VkCooperativeMatrixFlexibleDimensionsPropertiesNV. The device must have that extension.
   */
  cooperativeMatrices(physicalDevice: number, isFlexible: boolean): number[][];
  /**
   * `queueCounts` is by family. Queues are numbered from 0 in that order.
   * `onProgress` runs on the JavaScript thread (see `watch`), and is held until `destroy`.
   */
  createDevice(
    physicalDevice: number,
    info: { extensions: string[]; features: FeatureStruct[]; queueCounts: number[] },
    onProgress: () => void,
  ): NativeDevice;
  takeMessages(): NativeMessage[];
}

export interface Extent3D {
  width: number;
  height: number;
  depth: number;
}

export interface Unbound {
  id: Id;
  size: number;
  alignment: number;
  memoryTypeBits: number;
  /** Each 0 or 1. */
  prefersDedicated: number;
  requiresDedicated: number;
}

export interface ShaderStage {
  stage: number;
  flags: number;
  /** 0 for none. */
  requiredSubgroupSize: number;
  code: Uint32Array;
  entryPoint: string;
  specializationEntries: { constantID: number; offset: number; size: number }[];
  specializationData: Uint8Array;
}

export interface AttachmentReference {
  /** -1 is VK_ATTACHMENT_UNUSED. */
  attachment: number;
  layout: number;
}

export interface StencilOpState {
  failOp: number;
  passOp: number;
  depthFailOp: number;
  compareOp: number;
  compareMask: number;
  writeMask: number;
  reference: number;
}

export interface RenderingFormats {
  colorAttachmentFormats: number[];
  depthAttachmentFormat: number;
  stencilAttachmentFormat: number;
}

/** One viewport and one scissor, both dynamic. */
export interface GraphicsPipelineInfo extends RenderingFormats {
  layout: Id;
  stages: ShaderStage[];
  vertexBindings: { binding: number; stride: number; inputRate: number }[];
  vertexAttributes: { location: number; binding: number; format: number; offset: number }[];
  topology: number;
  primitiveRestartEnable: boolean;
  depthClampEnable: boolean;
  rasterizerDiscardEnable: boolean;
  polygonMode: number;
  cullMode: number;
  frontFace: number;
  depthBiasEnable: boolean;
  depthBiasConstantFactor: number;
  depthBiasClamp: number;
  depthBiasSlopeFactor: number;
  lineWidth: number;
  rasterizationSamples: number;
  sampleShadingEnable: boolean;
  minSampleShading: number;
  alphaToCoverageEnable: boolean;
  depthTestEnable: boolean;
  depthWriteEnable: boolean;
  depthCompareOp: number;
  stencilTestEnable: boolean;
  front: StencilOpState;
  back: StencilOpState;
  blendAttachments: {
    blendEnable: boolean;
    srcColorBlendFactor: number;
    dstColorBlendFactor: number;
    colorBlendOp: number;
    srcAlphaBlendFactor: number;
    dstAlphaBlendFactor: number;
    alphaBlendOp: number;
    colorWriteMask: number;
  }[];
  blendConstants: number[];
  /** Beside the viewport and scissor. */
  dynamicStates: number[];
  /** 0 for dynamic rendering, which uses the formats instead. */
  renderPass: Id;
  subpass: number;
}

export interface RenderPassInfo {
  attachments: {
    format: number;
    samples: number;
    loadOp: number;
    storeOp: number;
    stencilLoadOp: number;
    stencilStoreOp: number;
    initialLayout: number;
    finalLayout: number;
  }[];
  subpasses: {
    inputAttachments: AttachmentReference[];
    colorAttachments: AttachmentReference[];
    /** Empty, or as long as `colorAttachments`. */
    resolveAttachments: AttachmentReference[];
    depthStencilAttachment: AttachmentReference;
    preserveAttachments: number[];
  }[];
  /** A subpass of -1 is VK_SUBPASS_EXTERNAL. */
  dependencies: {
    srcSubpass: number;
    dstSubpass: number;
    srcStageMask: number;
    dstStageMask: number;
    srcAccessMask: number;
    dstAccessMask: number;
    dependencyFlags: number;
  }[];
}

/** With a `renderPass` of 0, a secondary that continues a pass inherits dynamic rendering. */
export interface Inheritance extends RenderingFormats {
  renderPass: Id;
  subpass: number;
  framebuffer: Id;
  renderingFlags: number;
  rasterizationSamples: number;
}

/** VkCommandBufferBeginInfo. */
export interface Beginning {
  usageFlags: number;
  inheritance: Inheritance | null;
}

/** A create call that fails leaves nothing behind. */
export interface NativeDevice {
  /**
   * Releases submissions held by timeline values that nothing will signal, waits for all work,
   * then destroys every object and the device. Repeatable. Also done when this object is
   * collected, and when the thread's event loop ends.
   */
  destroy(): void;
  /**
   * Does nothing for a stale id or a destroyed device. True if it is a buffer whose mapping was
   * moved to another ArrayBuffer: its memory then lasts as long as that, and must not be reused.
   */
  destroyObject(id: Id): boolean;
  /** 0 gives the VkDevice. */
  handleOf(id: Id): bigint;
  queueHandle(queue: number): bigint;
  /** The VkInstance, the VkPhysicalDevice, vkGetInstanceProcAddr and vkGetDeviceProcAddr. */
  parentHandles(): [bigint, bigint, bigint, bigint];
  /** 0 names the device. Does nothing without VK_EXT_debug_utils, like the label commands. */
  setLabel(id: Id, label: string): void;

  formatProperties(format: number): { optimalTilingFeatures: number; bufferFeatures: number };
  /** For optimal tiling; null if the combination is not supported. */
  imageFormatProperties(
    format: number,
    imageType: number,
    usage: number,
    flags: number,
  ): {
    maxExtent: Extent3D;
    maxMipLevels: number;
    maxArrayLayers: number;
    sampleCounts: number;
    maxResourceSize: number;
  } | null;

  /** Host-visible memory stays mapped. `dedicatedTo` is a buffer, an image or 0. */
  allocateMemory(size: number, memoryTypeIndex: number, dedicatedTo: Id, hasAddresses: boolean): Id;
  bindMemory(bufferOrImage: Id, memory: Id, offset: number): void;
  /** These two flush and invalidate, in whole atoms, where the memory is not coherent. */
  writeMemory(memory: Id, offset: number, source: Uint8Array): void;
  readMemory(memory: Id, offset: number, target: Uint8Array): void;
  flushMemory(memory: Id, offset: number, size: number): void;
  invalidateMemory(memory: Id, offset: number, size: number): void;
  /**
   * The mapped bytes themselves, detached when `buffer` or the device is destroyed. Null where the
   * runtime forbids external buffers.
   */
  mapMemory(memory: Id, offset: number, size: number, buffer: Id): ArrayBuffer | null;

  /** Sharing is concurrent if `queueFamilyIndices` is not empty. */
  createBuffer(size: number, usage: number, queueFamilyIndices: number[]): Unbound;
  /** Optimal tiling, undefined layout. */
  createImage(info: {
    flags: number;
    imageType: number;
    format: number;
    extent: Extent3D;
    mipLevels: number;
    arrayLayers: number;
    samples: number;
    usage: number;
    queueFamilyIndices: number[];
  }): Unbound;
  createImageView(info: {
    image: Id;
    viewType: number;
    format: number;
    /** Unlike other fields, this may be left out. A `usage` of 0 is the image's own. */
    reading?: { usage: number; components: number[] };
    aspectMask: number;
    baseMipLevel: number;
    levelCount: number;
    baseArrayLayer: number;
    layerCount: number;
  }): Id;
  createSampler(info: {
    magFilter: number;
    minFilter: number;
    mipmapMode: number;
    addressModeU: number;
    addressModeV: number;
    addressModeW: number;
    mipLodBias: number;
    anisotropyEnable: boolean;
    maxAnisotropy: number;
    compareEnable: boolean;
    compareOp: number;
    minLod: number;
    maxLod: number;
    borderColor: number;
  }): Id;

  createEvent(flags: number): Id;
  setEvent(event: Id): void;
  resetEvent(event: Id): void;
  getEventStatus(event: Id): boolean;

  createSemaphore(timeline: boolean, initialValue: bigint): Id;
  signalSemaphore(semaphore: Id, value: bigint): void;
  getSemaphoreCounterValue(semaphore: Id): bigint;

  createQueryPool(queryType: number, queryCount: number): Id;
  /** Does not wait. False if a result is not available. */
  getTimestamps(pool: Id, firstQuery: number, target: BigUint64Array): boolean;

  createDescriptorSetLayout(
    bindings: {
      binding: number;
      descriptorType: number;
      descriptorCount: number;
      stageFlags: number;
      partiallyBound: boolean;
    }[],
  ): Id;
  /** Its push constants are one range, from offset 0. */
  createPipelineLayout(setLayouts: Id[], pushConstantSize: number, pushStages: number): Id;
  /** From a new pool, which lives as long as the layout. */
  allocateDescriptorSets(setLayout: Id, count: number): Id[];
  /** Six numbers a write; see lib/driver/descriptor-writes.ts. */
  writeDescriptors(numbers: Float64Array, length: number): void;
  createBufferView(buffer: Id, format: number, offset: number, size: number): Id;
  bufferAddress(buffer: Id): bigint;
  /** VkFormatFeatureFlags2 from bit 31 up, for buffers or else for optimal tiling. */
  wideFormatFeatures(format: number, ofBuffers: boolean): number;
  /** Each copies a pipeline's description, and gives the number of a job that must be finished. */
  computePipelineJob(layout: Id, stage: ShaderStage): number;
  graphicsPipelineJob(info: GraphicsPipelineInfo): number;
  /** Compiles on Node's thread pool. Destroying the layout or the render pass waits for it. */
  runPipelineJob(job: number): Promise<void>;
  /** Gives the pipeline, compiling it first if no thread has. */
  finishPipelineJob(job: number): Id;
  /** Only before the first pipeline. */
  loadPipelineCache(data: Uint8Array): void;
  pipelineCacheData(): Uint8Array;
  createRenderPass(info: RenderPassInfo): Id;
  createFramebuffer(info: {
    renderPass: Id;
    attachments: Id[];
    width: number;
    height: number;
    layers: number;
  }): Id;

  allocateCommandBuffer(queueFamily: number, secondary: boolean): Id;
  /**
   * Replays `words` up to `length`, from where the last part ended; with a `beginning`, it begins
   * the command buffer and starts at 0. The stream names objects by slot, and the first `idCount`
   * of `ids` are the slots that this part adds. An id may be 0 if no command uses it.
   */
  record(
    commandBuffer: Id,
    beginning: Beginning | null,
    words: Int32Array,
    length: number,
    ids: Int32Array,
    idCount: number,
    isLast: boolean,
  ): void;
  /**
   * The same on another thread, from a copy of the arrays. Every other call into this device
   * but `hasRoomAhead` first waits for it. It starts with `writeDescriptors`. If it fails, the
   * next `record` of this recording throws.
   */
  recordAhead(
    commandBuffer: Id,
    beginning: Beginning | null,
    words: Int32Array,
    length: number,
    ids: Int32Array,
    idCount: number,
    descriptorWrites: Float64Array,
    writesLength: number,
  ): void;
  /** Whether that thread can take another part with no wait. */
  hasRoomAhead(): boolean;
  /** For one that was left between two parts. */
  resetCommandBuffer(commandBuffer: Id): void;

  /**
   * One batch with a fence: vkQueueSubmit2 if `synchronization2`, else vkQueueSubmit. `serial`
   * rises with each submission to a queue, by any step. `words` holds the counts of command
   * buffers, waits and signals; each command buffer's id; then for each wait and each signal its
   * id, value (low, high) and stage mask (low, high).
   * Returns the newest serial known to be complete, without waiting, and recycles those fences.
   */
  submit(queue: number, serial: number, synchronization2: boolean, words: Int32Array): number;
  /** The newest complete serial, or 0. Does not wait. */
  completed(queue: number): number;
  /** Blocks until `serial` is complete; false after `timeoutMs`, which may be Infinity. */
  waitSync(queue: number, serial: number, timeoutMs: number): boolean;
  /**
   * Has a thread of ours call `onProgress` once `serial` is complete or waiting for it has failed,
   * in which case `completed` throws. Calls may be merged. It does not keep the event loop alive.
   */
  watch(queue: number, serial: number): void;
  /** While true, the event loop stays alive. */
  keepAlive(alive: boolean): void;
}
