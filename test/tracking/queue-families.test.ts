// What needs several queue families, on a description of a discrete GPU.
import assert from 'node:assert/strict';
import type { CommandBuffer, Device, Image, ImageOptions, SubmitOptions } from '../../lib/index.js';
import { DISCRETE_FAMILIES, paperDevice } from '../support/paper-device.js';
import {
  begun,
  fullBarrier,
  makeBuffer,
  makeImage,
  recorded,
  refuses,
  shader,
  TRANSFER_DEPENDENCY,
  transition,
  WRITE_TO_READ,
} from '../support/programs.js';

describe('On several queue families', () => {
  let device: Device;
  const on = (family: number, record: (cmd: CommandBuffer) => void, options?: SubmitOptions) => {
    const queue = device.queues[family * 2];
    return queue.submit([recorded(device, record, { queue })], options);
  };
  const HAND_OVER = { ...WRITE_TO_READ, srcQueueFamilyIndex: 2, dstQueueFamilyIndex: 0 };

  beforeEach(() => {
    device = paperDevice({
      families: DISCRETE_FAMILIES,
      hazards: true,
      granularity: 4,
      features: { maintenance9: false },
    });
  });

  it('with maintenance9, a released buffer is refused even to commands recorded before', () => {
    device = paperDevice({ families: DISCRETE_FAMILIES });
    const [buffer, target] = [makeBuffer(device), makeBuffer(device)];
    const read = (cmd: CommandBuffer) => cmd.copyBuffer(buffer, target);
    const early = recorded(device, read);
    on(2, (cmd) => cmd.fillBuffer(buffer, 0, 'whole', 1)).waitSync();
    device.queue.submit([early]).waitSync();
    on(2, (cmd) =>
      cmd.pipelineBarrier2({ bufferMemoryBarriers: [{ ...HAND_OVER, buffer }] }),
    ).waitSync();
    refuses('VUID-vkQueueSubmit-pSubmits-02808', () => device.queue.submit([early]));
    refuses('VUID-vkQueueSubmit-pSubmits-02808', () => on(0, read));
  });

  it('with maintenance9, a buffer is refused to a family that it is not shared with', () => {
    device = paperDevice({ families: DISCRETE_FAMILIES });
    const buffer = makeBuffer(device, { sharingMode: 'concurrent', queueFamilyIndices: [1, 2] });
    refuses('VUID-vkQueueSubmit-pSubmits-04626', () =>
      on(0, (cmd) => cmd.fillBuffer(buffer, 0, 4, 1)),
    );
  });

  it('every queue is listed', () => {
    assert.deepEqual(
      device.queues.map(({ familyIndex, index }) => `${familyIndex}.${index}`),
      ['0.0', '0.1', '1.0', '1.1', '2.0', '2.1'],
    );
  });

  it('a buffer is read only after a release, a semaphore and the matching acquire', () => {
    const [buffer, target, semaphore] = [
      makeBuffer(device),
      makeBuffer(device),
      device.createSemaphore(),
    ];
    const transfer = (cmd: CommandBuffer, size = 256) =>
      cmd.pipelineBarrier2({ bufferMemoryBarriers: [{ ...HAND_OVER, buffer, size }] });
    const read = (cmd: CommandBuffer) => cmd.copyBuffer(buffer, target);
    on(2, (cmd) => cmd.fillBuffer(buffer, 0, 'whole', 1)).waitSync();
    refuses('VUID-vkQueueSubmit-pSubmits-02808', () => on(0, read));
    refuses('VUID-vkQueueSubmit2-commandBuffer-03879', () => on(0, transfer));
    on(2, transfer, { signal: semaphore });
    refuses('VUID-vkQueueSubmit-pSubmits-02808', () => on(0, read, { wait: semaphore }));
    refuses('OWNERSHIP_UNORDERED', () => on(0, transfer));
    refuses('VUID-vkQueueSubmit2-commandBuffer-03879', () =>
      on(0, (cmd) => transfer(cmd, 128), { wait: semaphore }),
    );
    on(0, (cmd) => (transfer(cmd), read(cmd)), { wait: semaphore });
  });

  it("an image's transfer changes its layout once", () => {
    const [image, target, semaphore] = [
      makeImage(device),
      makeBuffer(device),
      device.createSemaphore(),
    ];
    const transfer = (cmd: CommandBuffer) =>
      cmd.pipelineBarrier2({
        imageMemoryBarriers: [
          { ...HAND_OVER, image, oldLayout: 'general', newLayout: 'transfer-src-optimal' },
        ],
      });
    on(
      2,
      (cmd) => {
        transition(cmd, image, 'undefined', 'general');
        cmd.copyBufferToImage(makeBuffer(device), image, 'general');
        transfer(cmd);
      },
      { signal: semaphore },
    );
    on(0, (cmd) => (transfer(cmd), cmd.copyImageToBuffer(image, 'transfer-src-optimal', target)), {
      wait: semaphore,
    }).waitSync();
    assert.throws(() => on(0, (cmd) => cmd.copyImageToBuffer(image, 'general', target)), {
      message: /'transfer-src-optimal'/,
    });
  });

  describe('without a transfer', () => {
    const NEEDS_TRANSFER = 'VUID-vkQueueSubmit-pSubmits-02808';
    const ownedImage = (options?: Partial<ImageOptions>) => {
      const image = makeImage(device, options);
      on(1, (cmd) => transition(cmd, image, 'undefined', 'general')).waitSync();
      return image;
    };
    const ownedBuffer = () => {
      const buffer = makeBuffer(device);
      on(1, (cmd) => cmd.fillBuffer(buffer, 0, 'whole', 1)).waitSync();
      return buffer;
    };

    it('a copy takes an image only if it covers the subresource', () => {
      const image = ownedImage();
      const copy = (width: number) => (cmd: CommandBuffer) =>
        cmd.copyBufferToImage(makeBuffer(device), image, 'general', [
          { imageExtent: { width, height: 4 } },
        ]);
      refuses(NEEDS_TRANSFER, () => on(0, copy(3)), /transition it from 'undefined'/);
      on(0, copy(4));
    });

    it("a shader's store takes nothing, until a fill has", () => {
      const buffer = ownedBuffer();
      const pipeline = device.createComputePipeline({ code: shader('copy.comp') });
      const store = (cmd: CommandBuffer) => {
        cmd.bindPipeline(pipeline);
        cmd.bindDescriptorSets(0, [pipeline.createDescriptorSet(0, [makeBuffer(device), buffer])]);
        cmd.dispatch(1);
      };
      refuses(NEEDS_TRANSFER, () => on(0, store), /first fill it/);
      on(0, (cmd) => (cmd.fillBuffer(buffer, 0, 'whole', 0), fullBarrier(cmd), store(cmd)));
    });

    it('a transition takes an image only if it discards the contents', () => {
      const image = ownedImage();
      refuses(NEEDS_TRANSFER, () =>
        on(0, (cmd) => transition(cmd, image, 'general', 'transfer-src-optimal')),
      );
      on(0, (cmd) => transition(cmd, image, 'undefined', 'transfer-src-optimal'));
    });

    it('a pass takes an attachment only if it clears all of it', () => {
      const imageView = ownedImage({ usage: 'color-attachment' }).createView();
      const render = (loadOp: 'load' | 'clear', width: number) => (cmd: CommandBuffer) => {
        cmd.beginRendering({
          renderArea: { extent: { width, height: 4 } },
          colorAttachments: [{ imageView, imageLayout: 'general', loadOp }],
        });
        cmd.endRendering();
      };
      refuses(NEEDS_TRANSFER, () => on(0, render('load', 4)));
      refuses(NEEDS_TRANSFER, () => on(0, render('clear', 3)));
      on(0, render('clear', 4));
    });

    it('maintenance9 keeps buffers, and the images that the driver says it keeps', () => {
      device = paperDevice({ families: DISCRETE_FAMILIES, keepsImagesFor: 0b100 });
      const read = (image: Image) => (cmd: CommandBuffer) =>
        cmd.copyImageToBuffer(image, 'general', makeBuffer(device));
      const buffer = ownedBuffer();
      on(0, (cmd) => cmd.copyBuffer(buffer, makeBuffer(device)));
      on(2, read(ownedImage()));
      refuses(NEEDS_TRANSFER, () => on(0, read(ownedImage())));
      refuses(NEEDS_TRANSFER, () =>
        on(2, read(ownedImage({ usage: ['transfer-src', 'color-attachment'] }))),
      );
    });

    it('a staged write that must claim a buffer says how to pick the family', async () => {
      device = paperDevice({
        families: DISCRETE_FAMILIES,
        features: { maintenance9: false, synchronization2: false },
      });
      const buffer = makeBuffer(device, { memory: 'device' });
      const read = (cmd: CommandBuffer) => cmd.copyBuffer(buffer, makeBuffer(device));
      buffer.write(new Uint8Array(256));
      refuses(NEEDS_TRANSFER, () => on(1, read), /upload\(\) them with this { queue }/);
      await buffer.upload(new Uint8Array(256), 0, { queue: device.queues[2] });
      on(1, read);
    });
  });

  it('a concurrent buffer needs a semaphore at the right stage, and no transfer', () => {
    const [buffer, semaphore] = [
      makeBuffer(device, { sharingMode: 'concurrent', queueFamilyIndices: [0, 1] }),
      device.createSemaphore(),
    ];
    const read = (cmd: CommandBuffer) => cmd.copyBuffer(buffer, makeBuffer(device));
    on(1, (cmd) => cmd.fillBuffer(buffer, 0, 'whole', 1), { signal: semaphore });
    refuses('HAZARD_READ_AFTER_WRITE', () => on(0, read), /Signal a semaphore/);
    refuses('HAZARD_READ_AFTER_WRITE', () =>
      on(0, read, { wait: { semaphore, stageMask: 'compute-shader' } }),
    );
    refuses('VUID-vkQueueSubmit-pSubmits-04626', () => on(2, read));
    on(0, read, { wait: { semaphore, stageMask: 'copy' } });
  });

  it("an event's signal does not cross queues, even after its work is seen", () => {
    const event = device.createEvent();
    on(1, (cmd) => cmd.setEvent2(event, TRANSFER_DEPENDENCY)).waitSync();
    refuses('EVENT_CROSS_QUEUE', () =>
      on(0, (cmd) => cmd.waitEvents2([event], [TRANSFER_DEPENDENCY])),
    );
  });

  it('a command buffer keeps to its family, and a copy to its granularity', () => {
    refuses('VUID-vkQueueSubmit2-commandBuffer-03878', () =>
      device.queues[2].submit([recorded(device, () => undefined)]),
    );
    const image = makeImage(device, { extent: { width: 8, height: 8 } });
    const copy = (width: number) =>
      begun(device, { queueFamilyIndex: 2 }).copyBufferToImage(
        makeBuffer(device),
        image,
        'general',
        [{ imageExtent: { width, height: 4 } }],
      );
    refuses('VUID-vkCmdCopyBufferToImage-imageOffset-07738', () => copy(3));
    copy(4);
  });
});
