import assert from 'node:assert/strict';
import type { Device, Format, ImageView, ImageViewOptions } from '../../lib/index.js';
import { extent, Scene } from '../passes/scene.js';
import { onEachDriver } from '../support/devices.js';
import { paperDevice } from '../support/paper-device.js';
import {
  begun,
  makeBuffer,
  makeImage,
  refuses,
  run,
  shader,
  transition,
} from '../support/programs.js';

/** The one texel of the view, as a shader samples it. */
async function sample(device: Device, imageView: ImageView) {
  const pipeline = device.createComputePipeline({ code: shader('texture.comp') });
  const target = makeImage(device, {
    extent: imageView.extent,
    usage: ['storage', 'transfer-src'],
  });
  const tint = makeBuffer(device, { usage: 'uniform-buffer' });
  tint.write(new Float32Array([1, 1, 1, 1]));
  run(device, (cmd) => {
    transition(cmd, target, 'undefined', 'general');
    cmd.bindPipeline(pipeline);
    cmd.bindDescriptors(0, [
      { imageView, imageLayout: 'general', sampler: device.createSampler() },
      tint,
    ]);
    cmd.bindDescriptors(1, [target.createView()]);
    cmd.dispatch(imageView.extent.width);
  });
  return [...(await target.download())];
}

onEachDriver('An image view', (open) => {
  const cases: [title: string, options: ImageViewOptions, expected: number[]][] = [
    ['as it is', {}, [188, 0, 255, 51]],
    ['swizzled', { components: { r: 'a', g: 'one', b: 'r' } }, [51, 255, 188, 51]],
    ['with its channels in another order', { format: 'b8g8r8a8-unorm' }, [255, 0, 188, 51]],
    ['as sRGB, which leaves out storage', { format: 'r8g8b8a8-srgb' }, [128, 0, 255, 51]],
  ];
  for (const [title, options, expected] of cases) {
    it(`shows a texel ${title}`, async () => {
      const device = open({ hazards: true });
      const image = makeImage(device, {
        extent: { width: 1 },
        flags: 'mutable-format',
        usage: ['sampled', 'storage', 'transfer-dst'],
      });
      await image.upload(new Uint8Array([188, 0, 255, 51]));
      assert.deepEqual(await sample(device, image.createView(options)), expected);
    });
  }

  it('is drawn to, and fits a shader, in its own format', async () => {
    const scene = new Scene(open({ hazards: true }));
    const image = scene.image({
      format: 'r32-uint',
      flags: 'mutable-format',
      usage: ['color-attachment', 'sampled', 'transfer-src'],
    });
    const imageView = image.createView({ format: 'r8g8b8a8-unorm' });
    run(scene.device, (cmd) => {
      transition(cmd, image, 'undefined', 'general');
      cmd.beginRendering({
        colorAttachments: [{ imageView, imageLayout: 'general' }],
        renderArea: { extent },
      });
      scene.paint(cmd, scene.pipeline(), 'both', 'green');
      cmd.endRendering();
    });
    await assert.rejects(sample(scene.device, image.createView()), {
      code: 'VUID-vkCmdDispatch-format-07753',
    });
    assert.deepEqual(await sample(scene.device, imageView), [0, 255, 0, 255, 0, 255, 0, 255]);
  });
});

onEachDriver('A refusal of a format', (open) => {
  it('names one that works', () => {
    const device = open();
    const wishes = [
      ['r8g8b8-srgb', 'storage', /^[rb]8g8[rb]8/],
      ['bc1-rgb-srgb-block', 'color-attachment', /^r8g8b8a8-srgb$/],
      ['r64g64b64-sfloat', 'color-attachment', /^r32g32b32(a32)?-sfloat$/],
    ] as const;
    for (const [format, usage, expected] of wishes) {
      const code = 'VUID-VkImageCreateInfo-imageCreateMaxMipLevels-02251';
      const { message } = refuses(code, () => makeImage(device, { format, usage }));
      const instead = /Use '(.*?)'/.exec(message)?.[1] as Format;
      assert.match(instead, expected);
      const features = device.formatProperties(instead).optimalTilingFeatures;
      assert.ok(features.some((name) => name.startsWith(usage)));
      makeImage(device, { format: instead, usage });
    }
  });
});

describe("An object's own properties", () => {
  it('can be passed back in', () => {
    const device = paperDevice();
    const image = makeImage(device, { mipLevels: 2, usage: 'sampled', flags: 'mutable-format' });
    const { format, extent, usage, samples, flags, imageType, mipLevels, arrayLayers } = image;
    const twin = device.createImage({
      format,
      extent,
      usage,
      samples,
      flags,
      imageType,
      mipLevels,
      arrayLayers,
    });
    const view = image.createView({ format: 'r32-sfloat', subresourceRange: { baseMipLevel: 1 } });
    const { viewType, subresourceRange } = view;
    const other = twin.createView({
      viewType,
      subresourceRange,
      format: view.format,
      usage: view.usage,
    });
    assert.deepEqual(
      [other.image, other.format, other.extent],
      [twin, 'r32-sfloat', { width: 2, height: 2, depth: 1 }],
    );
    const cmd = begun(device);
    cmd.setScissor({ extent });
    cmd.setViewport(extent);
    refuses('INVALID_ARGUMENT', () => image.createView({ usage: 'transfer-src' }));
  });
});
