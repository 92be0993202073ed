import loose from 'node:assert';
import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { Scene } from '../passes/scene.js';
import { onEachDriver } from '../support/devices.js';
import { paperDevice } from '../support/paper-device.js';
import {
  begun,
  makeBuffer,
  makeImage,
  recorded,
  refuses,
  shader,
  TRANSFER_DEPENDENCY,
  wrong,
} from '../support/programs.js';

onEachDriver('Device#liveObjects()', (open) => {
  it("lists the program's objects until they are destroyed, and none of the library's", async () => {
    const device = open();
    device.startTrace();
    const buffer = makeBuffer(device, { memory: 'device', label: 'old name' });
    const image = makeImage(device, { usage: ['sampled', 'transfer-dst'] });
    const pipeline = device.createComputePipeline({ code: shader('scale.comp') });
    const cmd = recorded(device, (cmd) => cmd.endBarrier(cmd.beginBarrier(TRANSFER_DEPENDENCY)));
    const objects = {
      buffer,
      image,
      pipeline,
      'command buffer': cmd,
      'image view': image.createView(),
      sampler: device.createSampler(),
      'query pool': device.createQueryPool({ queryCount: 1 }),
      'descriptor set': pipeline.createDescriptorSet(0, { 0: buffer }),
    };
    buffer.label = 'new name';
    const uploads = [buffer.upload(new Uint8Array(4)), image.upload(new Uint8Array(64))];
    device.queue.submit([cmd]);
    assert.deepEqual(
      new Set(device.liveObjects()),
      new Set(
        Object.entries(objects).map(([kind, { label, handle }]) => ({ kind, label, handle })),
      ),
    );
    for (const object of Object.values(objects)) object.destroyLater();
    assert.deepEqual(device.liveObjects(), []);
    await Promise.all(uploads);
  });

  it('goes with stats that count each kind', () => {
    const device = open();
    const scene = new Scene(device);
    const pipeline = device.createComputePipeline({ code: shader('scale.comp') });
    const objects = [
      pipeline.createDescriptorSet(0, { 0: makeBuffer(device) }),
      pipeline,
      scene.pipeline(),
      scene.image().createView(),
      device.createSampler(),
      device.createQueryPool({ queryCount: 1 }),
    ];
    const counts = (
      { descriptorSets, pipelines, imageViews, samplers, queryPools } = device.stats,
    ) => [descriptorSets, pipelines, imageViews, samplers, queryPools];
    assert.deepEqual(counts(), [1, 2, 1, 1, 1]);
    for (const object of objects) object.destroy();
    assert.deepEqual(counts(), [0, 0, 0, 0, 0]);
  });
});

describe('An object', () => {
  it('prints what it is, also once it is destroyed', () => {
    const device = paperDevice();
    const print = (value: unknown) => inspect(value, { breakLength: Infinity, compact: true });
    const buffer = makeBuffer(device, { label: 'a', usage: 'index-buffer' });
    assert.equal(
      print(buffer),
      "Buffer { label: 'a', size: 256, usage: [ 'index-buffer' ], memory: 'host' }",
    );
    const view = makeImage(device, { label: 'b', usage: 'sampled' }).createView();
    assert.match(
      print(view),
      /^ImageView { viewType: '2d', format: 'r8g8b8a8-unorm', .* image: Image { label: 'b'/,
    );
    device.destroy();
    assert.match(
      print([buffer, device]),
      /memory: 'host', destroyed: true }, Device { .*destroyed: true } ]$/,
    );
  });

  it('is deeply equal to itself alone, strictly and loosely', () => {
    const device = paperDevice();
    const makers = [
      () => makeBuffer(device),
      () => device.createEvent(),
      () => device.queue.submit([]),
      () => begun(device).beginBarrier(TRANSFER_DEPENDENCY),
      () => paperDevice().queue,
      paperDevice,
    ];
    for (const make of makers) {
      const [one, other] = [make(), make()];
      assert.deepEqual({ one }, { one });
      assert.notDeepEqual({ one }, { one: other });
      loose.notDeepEqual({ one }, { one: other });
    }
  });

  it('is still no options object', () => {
    const device = paperDevice();
    refuses(
      'INVALID_ARGUMENT',
      () => device.createEvent(wrong(makeBuffer(device))),
      /plain object/,
    );
  });
});
