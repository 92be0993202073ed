import assert from 'node:assert/strict';
import { onEachDriver } from '../support/devices.js';
import {
  fullBarrier,
  makeBuffer,
  makeImage,
  recorded,
  refuses,
  run,
  shader,
  texels,
  transition,
  words,
} from '../support/programs.js';

const extent = { width: 2, height: 2 };
const CORNERS = [0xff000011, 0xff002200, 0xff330000, 0xff444444];

onEachDriver(
  'Images',
  (open) => {
    function withCorners(usage: 'sampled' | 'transfer-src') {
      const device = open({ hazards: true });
      const [image, buffer] = [
        makeImage(device, { extent, usage: ['transfer-dst', usage] }),
        makeBuffer(device),
      ];
      buffer.write(new Uint32Array(CORNERS));
      run(device, (cmd) => {
        transition(cmd, image, 'undefined', 'general');
        cmd.copyBufferToImage(buffer, image, 'general');
      });
      return { device, image };
    }

    it('are copied in part, and blitted with a flip', () => {
      const { device, image } = withCorners('transfer-src');
      const target = makeImage(device, { extent: { width: 4, height: 2 } });
      run(device, (cmd) => {
        transition(cmd, target, 'undefined', 'general');
        cmd.blitImage(image, 'general', target, 'general', [
          { srcOffsets: [{ x: 2 }, { x: 0, y: 2, z: 1 }] },
        ]);
        fullBarrier(cmd);
        cmd.copyImage(image, 'general', target, 'general', [
          { srcOffset: { x: 1, y: 1 }, dstOffset: { x: 3 } },
        ]);
      });
      const [a, b, c, d] = CORNERS;
      assert.deepEqual(texels(device, target, 'general'), [b, b, a, d, d, d, c, c]);
    });

    it('are sampled and stored by a shader', () => {
      const { device, image } = withCorners('sampled');
      const target = makeImage(device, { extent, usage: ['storage', 'transfer-src'] });
      const tint = makeBuffer(device, { usage: 'uniform-buffer' });
      tint.write(new Float32Array([1, 0, 1, 1]));
      const pipeline = device.createComputePipeline({ code: shader('texture.comp') });
      const sets = [
        pipeline.createDescriptorSet(0, [
          { imageView: image.createView(), sampler: device.createSampler() },
          tint,
        ]),
        pipeline.createDescriptorSet(1, [target.createView()]),
      ];
      const cmd = recorded(device, (cmd) => {
        transition(cmd, target, 'undefined', 'general');
        cmd.bindPipeline(pipeline);
        cmd.bindDescriptorSets(0, sets);
        cmd.dispatch(2, 2);
      });
      assert.throws(() => device.queue.submit([cmd]), { message: /'shader-read-only-optimal'/ });
      device.queue.submit([
        recorded(device, (first) =>
          transition(first, image, 'general', 'shader-read-only-optimal'),
        ),
        cmd,
      ]);
      assert.deepEqual(
        texels(device, target, 'general'),
        CORNERS.map((texel) => (texel & 0xffff00ff) >>> 0),
      );
    });

    it('have a layout for each level and layer, from one submission to the next', () => {
      const device = open();
      const [image, buffer] = [
        makeImage(device, { format: 'r32-uint', mipLevels: 2, arrayLayers: 2 }),
        makeBuffer(device),
      ];
      const last = { baseMipLevel: 1, baseArrayLayer: 1 };
      run(device, (cmd) => transition(cmd, image, 'undefined', 'general', last));
      refuses('VUID-VkImageMemoryBarrier-oldLayout-01197', () =>
        run(device, (cmd) => transition(cmd, image, 'general', 'transfer-src-optimal')),
      );
      run(device, (cmd) => {
        cmd.clearColorImage(image, 'general', { uint32: [12, 0, 0, 0] }, [last]);
        fullBarrier(cmd);
        cmd.copyImageToBuffer(image, 'general', buffer, [
          { imageSubresource: { mipLevel: 1, baseArrayLayer: 1 } },
        ]);
      });
      assert.deepEqual(words(buffer, 5), [12, 12, 12, 12, 0]);
    });

    it('of a depth format are cleared', () => {
      const device = open();
      const image = makeImage(device, { format: 'd32-sfloat', extent: { width: 1 } });
      run(device, (cmd) => {
        transition(cmd, image, 'undefined', 'general');
        cmd.clearDepthStencilImage(image, 'general', { depth: 0.5 });
      });
      assert.deepEqual(texels(device, image, 'general', 'depth'), [0x3f000000]);
    });
  },
  true,
);
