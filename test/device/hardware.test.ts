// What differs from one device to the next: queues, families and formats.
import assert from 'node:assert/strict';
import { FormatRows } from '../../lib/generated/formats.js';
import type { CommandBuffer, Format, Image, ValidationError } from '../../lib/index.js';
import { Scene } from '../passes/scene.js';
import { onEachDriver } from '../support/devices.js';
import { paperDevice } from '../support/paper-device.js';
import {
  fullBarrier,
  makeBuffer,
  makeImage,
  recorded,
  refuses,
  run,
  TRANSFER_DEPENDENCY,
  transition,
  WRITE_TO_READ,
} from '../support/programs.js';

onEachDriver(
  'Whatever its hardware, a device',
  (open) => {
    it('takes transfers, split barriers and timestamps on every queue', async () => {
      const device = open({ hazards: true });
      const lowerings = new Set<string>();
      for (const queue of device.queues) {
        const [source, target] = [makeBuffer(device), makeBuffer(device, { memory: 'device' })];
        const pool = device.createQueryPool({ queryCount: 1 });
        run(device, (cmd) => cmd.resetQueryPool(pool));
        const record = (cmd: CommandBuffer) => {
          cmd.fillBuffer(source, 0, 'whole', 1);
          const barrier = cmd.beginBarrier(TRANSFER_DEPENDENCY);
          lowerings.add(barrier.lowering);
          cmd.endBarrier(barrier);
          cmd.copyBuffer(source, target);
          if (device.info.queueFamilies[queue.familyIndex].timestampValidBits > 0)
            cmd.writeTimestamp2('all-commands', pool, 0);
        };
        await queue.submit([recorded(device, record, { queue })]).wait({ timeout: 20_000 });
        await target.upload(new Uint8Array(4));
      }
      assert.ok(lowerings.has('synchronization2'));
    });

    it('hands a buffer and an image from each family to each other', () => {
      const device = open({
        hazards: true,
        queues: 'one-per-family',
        features: { maintenance9: false },
      });
      for (const from of device.queues) {
        for (const to of device.queues) {
          const [buffer, image, target] = [
            makeBuffer(device),
            makeImage(device),
            makeBuffer(device, { size: 512 }),
          ];
          const families = {
            ...WRITE_TO_READ,
            srcQueueFamilyIndex: from.familyIndex,
            dstQueueFamilyIndex: to.familyIndex,
          };
          const handOver = (cmd: CommandBuffer) =>
            cmd.pipelineBarrier2({
              bufferMemoryBarriers: [{ ...families, buffer }],
              imageMemoryBarriers: [
                { ...families, image, oldLayout: 'general', newLayout: 'transfer-src-optimal' },
              ],
            });
          const produce = (cmd: CommandBuffer) => {
            cmd.fillBuffer(buffer, 0, 'whole', 3);
            fullBarrier(cmd);
            transition(cmd, image, 'undefined', 'general');
            cmd.copyBufferToImage(buffer, image, 'general');
            fullBarrier(cmd);
            handOver(cmd);
          };
          const consume = (cmd: CommandBuffer) => {
            if (from !== to) handOver(cmd);
            cmd.copyBuffer(buffer, target);
            cmd.copyImageToBuffer(image, 'transfer-src-optimal', target, [{ bufferOffset: 256 }]);
          };
          const semaphore = device.createSemaphore();
          from.submit([recorded(device, produce, { queue: from })], { signal: semaphore });
          to.submit([recorded(device, consume, { queue: to })], { wait: semaphore }).waitSync(
            20_000,
          );
        }
      }
      assert.equal(device.stats.semaphores, device.queues.length ** 2);
    });

    it('either refuses a format or takes an image of it through a copy', () => {
      const device = open();
      const buffer = makeBuffer(device, { size: 1 << 16 });
      let taken = 0;
      run(device, (cmd) => {
        for (const format of Object.keys(FormatRows) as Format[]) {
          let image: Image;
          try {
            image = makeImage(device, { format, extent: { width: 12, height: 12 } });
          } catch (error) {
            assert.equal(
              (error as ValidationError).code,
              'VUID-VkImageCreateInfo-imageCreateMaxMipLevels-02251',
            );
            continue;
          }
          const aspectMask = /^(d\d|x8)/.test(format)
            ? 'depth'
            : format === 's8-uint'
              ? 'stencil'
              : 'color';
          transition(cmd, image, 'undefined', 'general');
          cmd.copyBufferToImage(buffer, image, 'general', [{ imageSubresource: { aspectMask } }]);
          taken++;
        }
      });
      assert.ok(taken > 50, `Only ${taken} formats`);
    });
  },
  true,
);

describe('A portability device', () => {
  it('refuses a vertex stride that it cannot take', () => {
    const scene = new Scene(
      paperDevice({ capabilities: { minVertexInputBindingStrideAlignment: 4 } }),
    );
    const withStride = (stride: number) =>
      scene.pipeline({
        vertexInputState: {
          vertexBindingDescriptions: [{ stride }],
          vertexAttributeDescriptions: [{ location: 0, format: 'r8g8b8-unorm' }],
        },
      });
    for (const stride of [0, 6])
      refuses('VUID-VkVertexInputBindingDescription-stride-04456', () => withStride(stride));
    withStride(8);
  });
});
