// A valid call of every method, for the fuzzers to start from.
import type { CommandBuffer, Device, Image } from '../../lib/index.js';
import { CLEAR_BLUE, extent, format, Scene } from '../passes/scene.js';
import { makeBuffer, recorded, shader, TRANSFER_DEPENDENCY, WRITE_TO_READ } from './programs.js';

export type Caller = (target: object, method: string, ...args: unknown[]) => never;
export const callPlainly: Caller = (target, method, ...args) =>
  (target as Record<string, (...args: unknown[]) => never>)[method](...args);

function transfer(call: Caller, cmd: CommandBuffer, device: Device, images: Image[]) {
  const [buffer, other] = [
    call(device, 'createBuffer', {
      size: 256,
      usage: ['transfer-src', 'transfer-dst'],
      memory: 'host',
      sharingMode: 'exclusive',
      label: 'a',
    }),
    makeBuffer(device),
  ];
  const [event, legacyEvent] = [
    call(device, 'createEvent', { deviceOnly: true, label: 'e' }),
    device.createEvent(),
  ];
  const range = {
    aspectMask: 'color',
    baseMipLevel: 0,
    levelCount: 1,
    baseArrayLayer: 0,
    layerCount: 1,
  };
  const layers = { aspectMask: 'color', mipLevel: 0, baseArrayLayer: 0, layerCount: 1 };
  const families = { srcQueueFamilyIndex: 0, dstQueueFamilyIndex: 0 };
  const dependency = {
    dependencyFlags: 0,
    memoryBarriers: [WRITE_TO_READ],
    bufferMemoryBarriers: [{ ...WRITE_TO_READ, ...families, buffer, offset: 0, size: 16 }],
    imageMemoryBarriers: [
      {
        ...WRITE_TO_READ,
        image: images[0],
        oldLayout: 'general',
        newLayout: 'general',
        subresourceRange: range,
      },
    ],
  };
  const legacy = {
    srcStageMask: ['transfer'],
    dstStageMask: 0x1000,
    bufferMemoryBarriers: [{ buffer, srcAccessMask: 'transfer-write' }],
  };
  call(buffer, 'write', new Uint8Array(4), 4);
  call(buffer, 'read', 0, 4);
  call(cmd, 'pipelineBarrier', {
    ...legacy,
    imageMemoryBarriers: images.map((image) => ({
      image,
      oldLayout: 'undefined',
      newLayout: 'general',
    })),
  });
  call(cmd, 'setEvent', legacyEvent, 'transfer');
  call(cmd, 'waitEvents', [legacyEvent], legacy);
  call(cmd, 'resetEvent', legacyEvent, 'all-commands');
  call(cmd, 'setEvent2', event, dependency);
  call(cmd, 'waitEvents2', [event], [call(device, 'createDependency', dependency, { label: 'd' })]);
  call(cmd, 'resetEvent2', event, 0x10000n);
  call(cmd, 'pipelineBarrier2', dependency);
  call(cmd, 'endBarrier', [
    call(cmd, 'beginBarrier', TRANSFER_DEPENDENCY, { label: 'b', lowering: 'auto' }),
  ]);
  const access = { stageMask: 'copy', accessMask: 'transfer-read' };
  call(cmd, 'native', () => undefined, {
    uses: [
      { ...access, buffer, offset: 0, size: 4 },
      { ...access, image: images[0], layout: 'general', subresourceRange: range },
    ],
  });
  call(cmd, 'fillBuffer', buffer, 0, 16, 1);
  call(cmd, 'updateBuffer', buffer, 0, new Uint32Array(2));
  call(cmd, 'copyBuffer', buffer, other, [{ srcOffset: 0, dstOffset: 4, size: 4 }]);
  const region = {
    bufferOffset: 0,
    bufferRowLength: 2,
    bufferImageHeight: 1,
    imageSubresource: layers,
    imageOffset: { x: 0, y: 0, z: 0 },
    imageExtent: extent,
  };
  call(cmd, 'copyBufferToImage', buffer, images[0], 'general', [region]);
  call(cmd, 'copyImageToBuffer', images[0], 'general', buffer, [region]);
  call(cmd, 'copyImage', images[0], 'general', images[1], 'general', [
    { srcSubresource: layers, dstOffset: { x: 0 }, extent },
  ]);
  call(
    cmd,
    'blitImage',
    images[0],
    'general',
    images[1],
    'general',
    [{ dstSubresource: layers, srcOffsets: [{}, { x: 1, y: 1, z: 1 }] }],
    'linear',
  );
  call(cmd, 'clearColorImage', images[0], 'general', { float32: [0, 0, 0, 1] }, [range]);
  call(cmd, 'resolveImage', images[3], 'general', images[1], 'general', [
    { srcSubresource: layers, dstOffset: { x: 0 }, extent },
  ]);
  call(cmd, 'generateMipmaps', images[1], {
    oldLayout: 'general',
    newLayout: 'general',
    filter: 'nearest',
  });
  call(cmd, 'clearDepthStencilImage', images[2], 'general', { depth: 1, stencil: 0 }, [{}]);
}

function compute(call: Caller, cmd: CommandBuffer, device: Device, image: Image) {
  const buffer = makeBuffer(device, {
    usage: ['storage-buffer', 'indirect-buffer', 'uniform-buffer'],
  });
  const pipeline = call(device, 'createComputePipeline', {
    code: shader('scale.comp'),
    entryPoint: 'main',
    specialization: { 7: 3 },
  });
  const queries = call(device, 'createQueryPool', { queryType: 'timestamp', queryCount: 2 });
  const sampler = call(device, 'createSampler', {
    magFilter: 'linear',
    addressModeU: 'repeat',
    mipLodBias: 0,
    minLod: 0,
    maxLod: 1,
    compareEnable: false,
  });
  call(device.createComputePipeline({ code: shader('texture.comp') }), 'createDescriptorSet', 0, [
    { imageView: image.createView(), imageLayout: 'general', sampler },
    buffer,
  ]);
  call(cmd, 'beginLabel', 'label');
  call(cmd, 'resetQueryPool', queries, 0, 2);
  call(cmd, 'writeTimestamp', 'transfer', queries, 0);
  call(cmd, 'bindPipeline', pipeline);
  call(
    cmd,
    'bindDescriptorSets',
    0,
    [
      call(
        pipeline,
        'createDescriptorSet',
        0,
        { 0: { buffer, offset: 0, size: 16 } },
        { label: 's' },
      ),
    ],
    'compute',
  );
  call(cmd, 'pushConstants', new Uint32Array(1), 0);
  call(cmd, 'dispatch', 1, 1, 1);
  const setLayout = call(device, 'createDescriptorSetLayout', {
    bindings: {
      0: {
        descriptorType: 'storage-buffer-dynamic',
        descriptorCount: 1,
        stageFlags: 'compute',
        partiallyBound: false,
      },
    },
    label: 'moving',
  });
  const layout = call(device, 'createPipelineLayout', {
    setLayouts: [setLayout],
    pushConstantSize: 4,
    label: 'moving',
  });
  const moving = call(setLayout, 'createDescriptorSet', {}, { label: 'moving' });
  call(moving, 'update', { 0: { buffer, size: 16 } });
  call(
    cmd,
    'bindPipeline',
    call(device, 'createComputePipeline', { code: shader('scale.comp'), layout }),
  );
  call(cmd, 'bindDescriptorSets', 0, [moving], 'compute', [0]);
  call(cmd, 'dispatch', 1, 1, 1);
  call(cmd, 'bindDescriptors', 0, [{ buffer, size: 16 }]);
  call(makeBuffer(device, { usage: 'uniform-texel-buffer' }), 'createView', {
    format: 'r32-uint',
    offset: 0,
    size: 16,
    label: 'texels',
  });
  call(cmd, 'dispatchIndirect', buffer, 128);
  call(cmd, 'writeTimestamp2', 'copy', queries, 1);
  call(cmd, 'copyQueryPoolResults', queries, 0, 2, makeBuffer(device), 8, 8, ['64', 'wait']);
  call(cmd, 'insertLabel', 'mark');
  call(cmd, 'endLabel');
  call(cmd, 'executeCommands', [recorded(device, () => undefined, { level: 'secondary' })]);
  return queries;
}

function render(call: Caller, cmd: CommandBuffer, scene: Scene, images: Image[]) {
  const { device } = scene;
  const imageView = call(images[0], 'createView', {
    viewType: '2d',
    format,
    usage: 'color-attachment',
    components: { r: 'r' },
    subresourceRange: { levelCount: 1 },
  });
  const renderArea = { offset: { x: 0, y: 0 }, extent };
  const buffer = makeBuffer(device, { usage: ['index-buffer', 'indirect-buffer'] });
  const pipeline = call(device, 'createGraphicsPipeline', {
    stages: [{ code: shader('flat.vert'), stage: 'vertex' }, { code: shader('flat.frag') }],
    vertexInputState: {
      vertexBindingDescriptions: [{ binding: 0, stride: 12, inputRate: 'vertex' }],
      vertexAttributeDescriptions: [{ location: 0, format: 'r32g32b32-sfloat', offset: 0 }],
    },
    inputAssemblyState: { topology: 'triangle-list' },
    rasterizationState: { cullMode: 'none', lineWidth: 1, depthBiasClamp: 0 },
    multisampleState: { rasterizationSamples: 1 },
    depthStencilState: { depthTestEnable: true, front: { reference: 1 } },
    colorBlendState: {
      attachments: [{ blendEnable: true, colorWriteMask: ['r'] }],
      blendConstants: [0, 0, 0, 0],
    },
    dynamicState: { dynamicStates: ['stencil-reference', 'depth-bias', 'blend-constants'] },
    colorAttachmentFormats: [format],
    depthAttachmentFormat: 'd32-sfloat',
  });
  const samples = call(device, 'createQueryPool', { queryType: 'occlusion', queryCount: 1 });
  cmd.resetQueryPool(samples);
  call(cmd, 'beginRendering', {
    flags: 0,
    renderArea,
    layerCount: 1,
    colorAttachments: [
      {
        imageView,
        imageLayout: 'general',
        loadOp: 'clear',
        storeOp: 'store',
        clearValue: CLEAR_BLUE,
      },
    ],
    depthAttachment: { imageView: images[2].createView(), imageLayout: 'general' },
  });
  call(cmd, 'bindPipeline', pipeline);
  call(cmd, 'pushConstants', new Float32Array(4));
  call(cmd, 'setViewport', { x: 0, y: 0, ...extent, minDepth: 0, maxDepth: 1 });
  call(cmd, 'setScissor', renderArea);
  call(cmd, 'setStencilReference', 'front', 1);
  call(cmd, 'setDepthBias', 1, 0, 1);
  call(cmd, 'setBlendConstants', [0, 0, 0, 1]);
  call(cmd, 'bindVertexBuffers', 0, [scene.vertices], [0]);
  call(cmd, 'bindIndexBuffer', buffer, 0, 'uint16');
  call(cmd, 'beginQuery', samples, 0, 0);
  call(cmd, 'draw', 3, 1, 0, 0);
  call(cmd, 'endQuery', samples, 0);
  call(cmd, 'drawIndexed', 3, 1, 0, 0, 0);
  call(cmd, 'drawIndirect', buffer, 0, 1, 16);
  call(cmd, 'drawIndexedIndirect', buffer, 0, 1, 20);
  if (device.features.drawIndirectCount) {
    call(cmd, 'drawIndirectCount', buffer, 0, buffer, 32, 1, 16);
    call(cmd, 'drawIndexedIndirectCount', buffer, 0, buffer, 32, 1, 20);
  }
  call(
    cmd,
    'clearAttachments',
    [{ aspectMask: 'color', colorAttachment: 0, clearValue: CLEAR_BLUE }],
    [{ rect: renderArea, baseArrayLayer: 0, layerCount: 1 }],
  );
  call(cmd, 'endRendering');
  const renderPass = call(device, 'createRenderPass', {
    attachments: [
      { format, samples: 1, loadOp: 'clear', initialLayout: 'general', finalLayout: 'general' },
    ],
    subpasses: [
      { preserveAttachments: [] },
      { colorAttachments: [{ attachment: 0, layout: 'general' }] },
    ],
    dependencies: [
      {
        srcSubpass: 'external',
        dstSubpass: 1,
        srcStageMask: 'all-commands',
        dstStageMask: 'all-graphics',
        srcAccessMask: 'memory-write',
      },
    ],
  });
  const framebuffer = call(device, 'createFramebuffer', {
    renderPass,
    attachments: [imageView],
    ...extent,
    layers: 1,
  });
  call(device.createCommandBuffer({ level: 'secondary' }), 'begin', {
    inheritanceInfo: { renderPass, subpass: 1, framebuffer },
  });
  call(
    cmd,
    'beginRenderPass',
    { renderPass, framebuffer, renderArea, clearValues: [CLEAR_BLUE] },
    'inline',
  );
  call(cmd, 'nextSubpass', 'inline');
  call(cmd, 'endRenderPass');
}

export async function tour(device: Device, call: Caller) {
  const scene = new Scene(device);
  const usage = ['transfer-src', 'transfer-dst', 'color-attachment', 'sampled'] as const;
  const images = [
    call(device, 'createImage', {
      format,
      extent: { ...extent, depth: 1 },
      usage,
      imageType: '2d',
      mipLevels: 1,
      arrayLayers: 1,
      samples: 1,
      flags: 0,
    }),
    scene.image({ usage }),
    scene.image({ format: 'd32-sfloat', usage: ['transfer-dst', 'depth-stencil-attachment'] }),
    scene.image({ samples: 4 }),
  ];
  const cmd = call(device, 'createCommandBuffer', {
    level: 'primary',
    queue: device.queue,
    label: 'c',
  });
  call(cmd, 'begin', { oneTimeSubmit: true, simultaneousUse: false });
  transfer(call, cmd, device, images);
  const queries = compute(call, cmd, device, images[0]);
  render(call, cmd, scene, images);
  call(cmd, 'end');
  const semaphore = call(device, 'createSemaphore', { type: 'timeline', initialValue: 1n });
  call(semaphore, 'signal', 2);
  const submission = call(device.queue, 'submit', [cmd], {
    wait: [{ semaphore, value: 1, stageMask: 'copy' }],
    signal: { semaphore, value: 3 },
  });
  const options = { timeout: 2000, signal: new AbortController().signal };
  await (call(submission, 'wait', options) as Promise<void>);
  call(submission, 'waitSync', 2000);
  call(queries, 'read', 0, 2);
  call(queries, 'elapsed', 0, 1);
  const event = device.createEvent();
  event.set();
  await (call(event, 'whenSet', options) as Promise<void>);
  await (call(device, 'waitIdle', options) as Promise<void>);
  await (call(scene.vertices, 'upload', new Uint8Array(4), 0, {
    queue: device.queue,
  }) as Promise<void>);
  const part = {
    mipLevel: 0,
    arrayLayer: 0,
    layerCount: 1,
    aspect: 'color',
    offset: { x: 0 },
    extent,
  };
  await (call(images[0], 'upload', new Uint32Array(2), {
    ...part,
    layout: 'general',
  }) as Promise<void>);
  await (call(images[0], 'download', { ...part, queue: device.queue }) as Promise<void>);
  call(device, 'formatProperties', format);
  await (call(scene.vertices, 'download', 0, 4, {}) as Promise<void>);
}
