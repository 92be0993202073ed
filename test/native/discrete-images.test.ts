// Staged image copies, on a software driver that the shim shows as a discrete GPU.
import assert from 'node:assert/strict';
import type { Device, Image, Queue } from '../../lib/index.js';
import { makeBuffer, makeImage, recorded, refuses, words } from '../support/programs.js';
import { type Shim, throughShim } from './shim.js';

const extent = { width: 2, height: 1 };

function readOn(device: Device, queue: Queue, image: Image) {
  const buffer = makeBuffer(device, { size: 8 });
  queue
    .submit([recorded(device, (cmd) => cmd.copyImageToBuffer(image, 'general', buffer), { queue })])
    .waitSync();
  return words(buffer);
}

throughShim('As a discrete GPU, an image', (getShim) => {
  let shim: Shim;
  beforeEach(() => (shim = getShim()).set('isDiscrete', 1));
  afterEach(() => assert.equal(shim.get('misuses'), 0));

  it('belongs to the family that uploaded it, and the refusal elsewhere can be followed', async () => {
    const device = shim.open({ hazards: true, queues: 'one-per-family' });
    const [, compute] = device.queues;
    const image = makeImage(device, { extent });
    await image.upload(new Uint32Array([1, 2]));
    refuses(
      'VUID-vkQueueSubmit-pSubmits-02808',
      () => readOn(device, compute, image),
      /upload\(\) them with this { queue }/,
    );
    await image.upload(new Uint32Array([3, 4]), { queue: compute });
    assert.deepEqual(readOn(device, compute, image), [3, 4]);
    await image.upload(new Uint32Array([5, 6]));
    assert.deepEqual(readOn(device, compute, image), [5, 6]);
  });

  it('is downloaded whole when each family owns a layer, without waiting for the uploads', async () => {
    const device = shim.open({ hazards: true, queues: 'one-per-family' });
    const image = makeImage(device, { extent, arrayLayers: 3 });
    const uploads = device.queues.map((queue, arrayLayer) =>
      image.upload(new Uint32Array([arrayLayer, 9]), { queue, arrayLayer }),
    );
    assert.deepEqual([...new Uint32Array((await image.download()).buffer)], [0, 9, 1, 9, 2, 9]);
    await Promise.all(uploads);
  });
});
