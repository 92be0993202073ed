import assert from 'node:assert/strict';
import type { Device, Format, ImageOptions } from '../../lib/index.js';
import { onEachDriver } from '../support/devices.js';
import { DISCRETE_FAMILIES, paperDevice } from '../support/paper-device.js';
import { makeImage, recorded, refuses, run, transition, wrong } from '../support/programs.js';

const counting = (length: number, first = 0) =>
  Uint8Array.from({ length }, (_, i) => (first + i * 7) % 251);
const SAMPLED = ['transfer-src', 'transfer-dst', 'sampled'] as const;
const firstWith = (device: Device, formats: Format[]) =>
  formats.find((each) =>
    device.formatProperties(each).optimalTilingFeatures.includes('transfer-dst'),
  ) as Format;

onEachDriver('Image#upload() and download()', (open) => {
  const shapes: [title: string, options: Partial<ImageOptions>, bytesByLevel: number[]][] = [
    [
      'odd rows of one byte',
      { format: 'r8-unorm', extent: { width: 5, height: 3 }, arrayLayers: 3 },
      [45, 6, 3],
    ],
    ['a volume', { extent: { width: 4, height: 2, depth: 3 } }, [96, 8, 4]],
    [
      'a volume with slices',
      { extent: { width: 4, height: 2, depth: 3 }, flags: '2d-array-compatible' },
      [96, 8, 4],
    ],
    [
      'blocks that overhang',
      { format: 'bc1-rgba-unorm-block', extent: { width: 10, height: 6 } },
      [48, 16, 8],
    ],
    ['16-bit depth', { format: 'd16-unorm', extent: { width: 5, height: 3 } }, [30, 4, 2]],
  ];
  for (const [title, options, sizes] of shapes) {
    it(`keep each level of ${title}`, async () => {
      const image = makeImage(open({ hazards: true }), {
        mipLevels: 3,
        usage: SAMPLED,
        ...options,
      });
      const levels = sizes.map(counting);
      await Promise.all(levels.map((bytes, mipLevel) => image.upload(bytes, { mipLevel })));
      assert.deepEqual(
        await Promise.all(levels.map((_, mipLevel) => image.download({ mipLevel }))),
        levels,
      );
    });
  }

  it('keep depth and stencil apart', async () => {
    const device = open({ hazards: true });
    const image = makeImage(device, {
      format: firstWith(device, ['d32-sfloat-s8-uint']),
      extent: { width: 2 },
    });
    await image.upload(new Float32Array([0.25, 1]));
    await image.upload(new Uint8Array([3, 200]), { aspect: 'stencil' });
    await assert.rejects(image.upload(new Float32Array([0, 2])), {
      code: 'VUID-vkCmdCopyBufferToImage-pRegions-07931',
    });
    assert.deepEqual([...new Float32Array((await image.download()).buffer)], [0.25, 1]);
    assert.deepEqual([...(await image.download({ aspect: 'stencil' }))], [3, 200]);
  });

  it('change only their part, follow pending work, and keep or set layouts', async () => {
    const device = open({ hazards: true });
    const image = makeImage(device, {
      format: 'r8-uint',
      extent: { width: 2, height: 2 },
      arrayLayers: 2,
      usage: SAMPLED,
    });
    const cleared = recorded(device, (cmd) => {
      transition(cmd, image, 'undefined', 'general');
      cmd.clearColorImage(image, 'general', { uint32: [9, 0, 0, 0] });
    });
    device.queue.submit([cleared]);
    const part = { arrayLayer: 1, offset: { x: 1 } };
    await image.upload(new Uint8Array([1, 2]), { ...part, layout: 'shader-read-only-optimal' });
    const [whole, column] = [image.download(), image.download(part)];
    await Promise.allSettled([whole, column]);
    run(device, (cmd) => {
      transition(cmd, image, 'general', 'transfer-src-optimal', { layerCount: 1 });
      transition(cmd, image, 'shader-read-only-optimal', 'general', { baseArrayLayer: 1 });
    });
    assert.deepEqual(
      [[...(await whole)], [...(await column)]],
      [
        [9, 9, 9, 9, 9, 1, 9, 2],
        [1, 2],
      ],
    );
  });
});

onEachDriver('CommandBuffer#generateMipmaps()', (open) => {
  it('averages each level from the one above, in every layer, with no barrier of the caller', async () => {
    const device = open({ hazards: true });
    const image = makeImage(device, {
      format: 'r8-unorm',
      extent: { width: 4, height: 2 },
      mipLevels: 3,
      arrayLayers: 2,
      usage: SAMPLED,
    });
    await image.upload(
      new Uint8Array([0, 40, 80, 120, 40, 80, 120, 160, ...Array<number>(8).fill(200)]),
    );
    run(device, (cmd) => {
      cmd.generateMipmaps(image);
      cmd.generateMipmaps(image, { newLayout: 'general' });
    });
    const levels = await Promise.all([1, 2].map((mipLevel) => image.download({ mipLevel })));
    assert.deepEqual(
      levels.map((bytes) => [...bytes]),
      [
        [40, 120, 200, 200],
        [80, 200],
      ],
    );
  });

  it('takes the nearest texel of depth and integers', async () => {
    const device = open({ hazards: true });
    for (const format of ['r16-uint', 'd16-unorm'] as const) {
      const image = makeImage(device, { format, extent: { width: 2, height: 2 }, mipLevels: 2 });
      const generate = () => run(device, (cmd) => cmd.generateMipmaps(image));
      await image.upload(new Uint16Array([500, 1000, 2000, 4000]));
      if (!device.formatProperties(format).optimalTilingFeatures.includes('blit-dst')) {
        refuses('VUID-vkCmdBlitImage-dstImage-02000', generate, /Upload each level/);
        continue;
      }
      generate();
      const [texel] = new Uint16Array((await image.download({ mipLevel: 1 })).buffer);
      assert.ok([500, 1000, 2000, 4000].includes(texel), `${format} gave ${texel}`);
    }
  });

  it('refuses a compressed image, and names a format that works', () => {
    const device = open();
    const image = makeImage(device, { format: 'bc1-rgba-srgb-block', mipLevels: 2 });
    assert.throws(() => run(device, (cmd) => cmd.generateMipmaps(image)), /Use 'r8g8b8a8-srgb'/);
  });
});

describe('Image#upload() and download()', () => {
  it('say what is wrong, and submit nothing', async () => {
    const device = paperDevice({ native: { submit: () => assert.fail('It submitted') } });
    const image = makeImage(device, {
      format: 'bc1-rgb-unorm-block',
      extent: { width: 8, height: 8 },
    });
    const bytes = new Uint8Array(32);
    const cases: [Promise<unknown>, RegExp][] = [
      [
        image.upload(new Uint8Array(31)),
        /^upload: data has 31 bytes, but 8 by 8 texels .* take 32/,
      ],
      [image.upload(wrong([1])), /data is an array/],
      [image.upload(bytes, { mipLevel: 1 }), /mipLevel is 1, but the last/],
      [image.upload(bytes, { arrayLayer: 1 }), /arrayLayer is 1, but the last/],
      [image.upload(bytes, { layerCount: 2 }), /layerCount reaches layer 1/],
      [image.upload(bytes, { aspect: 'depth' }), /aspect is 'depth', but/],
      [image.upload(bytes, { offset: { x: 2 } }), /offset puts x from 2 to 8, .* blocks of 4/],
      [image.upload(bytes, { extent: { height: 12 } }), /extent puts y from 0 to 12/],
      [image.upload(bytes, { layout: 'undefined' }), /layout is 'undefined'/],
      [image.upload(bytes, { layout: 'shader-read-only-optimal' }), /layout .* needs the usage/],
      [image.download(), /'undefined', so it has no contents/],
      [makeImage(device, { usage: 'sampled' }).upload(bytes), /lacks 'transfer-dst'/],
      [makeImage(device, { samples: 4 }).download(), /multisampled/],
    ];
    await Promise.all(
      cases.map(([call, message]) => assert.rejects(call, { name: 'ValidationError', message })),
    );
    assert.equal(device.stats.buffers, 0);
  });

  it('pass over a transfer queue that cannot make the copy', async () => {
    const device = paperDevice({ families: DISCRETE_FAMILIES, granularity: 4 });
    const image = makeImage(device, { sharingMode: 'concurrent' });
    const queue = device.queues.at(-1);
    const texel = [new Uint8Array(4), { extent: { width: 1, height: 1 } }] as const;
    await image.upload(new Uint8Array(64), { queue });
    await assert.rejects(image.upload(texel[0], { ...texel[1], queue }), /copies in steps of 4/);
    await image.upload(...texel);
  });
});
