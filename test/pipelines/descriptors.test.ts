import assert from 'node:assert/strict';
import type { CommandBuffer, DescriptorBindings, Device, Format } from '../../lib/index.js';
import { onEachDriver } from '../support/devices.js';
import { dropLayerMessages } from '../support/layer-faults.js';
import {
  begun,
  fullBarrier,
  makeBuffer,
  makeImage,
  recorded,
  refuses,
  run,
  transition,
  words,
} from '../support/programs.js';
import { computePipeline, dispatchOnce, holding } from './compute-kit.js';

function texture(device: Device, format: Format = 'r32-uint') {
  const image = makeImage(device, { format, usage: ['sampled', 'transfer-dst'] });
  run(device, (cmd) => {
    transition(cmd, image, 'undefined', 'general');
    cmd.clearColorImage(
      image,
      'general',
      format === 'r32-uint' ? { uint32: [9, 0, 0, 0] } : { float32: [0, 0, 0, 0] },
    );
    transition(cmd, image, 'general', 'shader-read-only-optimal');
  });
  return image.createView();
}

onEachDriver('Descriptors', (open) => {
  it('may be more than a shader needs: as a list, as a set, and as push constants', () => {
    const device = open();
    const [scale, copy] = ['scale', 'copy'].map((name) => computePipeline(device, name));
    const [values, spare] = [holding(device, [1]), makeBuffer(device)];
    run(device, (cmd) => {
      cmd.pushConstants(Uint32Array.of(1, 7, 7, 7));
      cmd.bindPipeline(scale);
      for (const maker of [scale, copy]) {
        cmd.bindDescriptorSets(0, [
          maker.createDescriptorSet(0, [values, spare, spare]),
          maker.createDescriptorSet(1, [spare]),
        ]);
        cmd.dispatch(1);
        fullBarrier(cmd);
      }
    });
    assert.deepEqual(words(values, 1), [7]);
  });

  it('may not be fewer', () => {
    const device = open();
    const [scale, copy] = ['scale', 'copy'].map((name) => computePipeline(device, name));
    const buffer = makeBuffer(device);
    refuses('VUID-vkCmdDispatch-None-08114', () => copy.createDescriptorSet(0, [buffer]));
    refuses(
      'VUID-vkCmdDispatch-None-08600',
      () =>
        dispatchOnce(device, copy, (cmd) =>
          cmd.bindDescriptorSets(0, [scale.createDescriptorSet(0, [buffer])]),
        ),
      /has nothing for binding 1/,
    );
    refuses('VUID-vkCmdDispatch-None-08601', () =>
      dispatchOnce(device, scale, (cmd) => {
        cmd.bindDescriptors(0, [buffer]);
        cmd.pushConstants(new Uint32Array(1), 4);
      }),
    );
    const most = device.info.limits.maxPushConstantsSize;
    refuses('VUID-vkCmdPushConstants-size-00371', () =>
      begun(device).pushConstants(new Uint32Array(2), most - 4),
    );
    refuses('VUID-vkCmdPushConstants-offset-00370', () =>
      begun(device).pushConstants(new Uint8Array(4), most),
    );
  });

  it('keep the bits of pushed floats that are no numbers', () => {
    const device = open();
    const buffer = makeBuffer(device);
    dispatchOnce(device, computePipeline(device, 'scale'), (cmd) => {
      cmd.bindDescriptors(0, [buffer]);
      cmd.pushConstants(new Float32Array(Uint32Array.of(0x7f800001).buffer));
    });
    assert.deepEqual(words(buffer, 1), [0x7f800001]);
  });

  it('of bindDescriptors live with the recording, and are written anew for the next', () => {
    const device = open({ hazards: true });
    const copy = computePipeline(device, 'copy');
    const cmd = device.createCommandBuffer();
    refuses('VUID-vkCmdBindDescriptorSets-layout-parameter', () =>
      begun(device).bindDescriptors(0, []),
    );
    for (const base of [10, 200]) {
      const sources = Array.from({ length: 20 }, (_, index) => holding(device, [base + index]));
      const targets = sources.map(() => makeBuffer(device));
      cmd.begin();
      cmd.bindPipeline(copy);
      sources.forEach((source, index) => {
        cmd.bindDescriptors(0, [source, targets[index]]);
        cmd.dispatch(1);
      });
      cmd.end();
      device.queue.submit([cmd]).waitSync();
      assert.deepEqual(
        targets.flatMap((target) => words(target, 1)),
        sources.map((_, index) => base + index),
      );
      sources[0].destroy();
      assert.equal(cmd.state, 'invalid');
    }
  });

  it('may hold a destroyed object only where the shader does not look', () => {
    const device = open();
    const [scale, copy] = ['scale', 'copy'].map((name) => computePipeline(device, name));
    const [values, gone] = [holding(device, [4]), makeBuffer(device)];
    const set = copy.createDescriptorSet(0, [values, gone]);
    gone.destroy();
    const bind = (cmd: CommandBuffer) => {
      cmd.bindDescriptorSets(0, [set]);
      cmd.pushConstants(new Uint32Array(1));
    };
    refuses(
      'VUID-vkCmdDispatch-None-08114',
      () => dispatchOnce(device, copy, bind),
      /was destroyed/,
    );
    dispatchOnce(device, scale, bind);
    assert.deepEqual(words(values, 1), [8]);
  });

  it('are checked again after anything that could have changed them', () => {
    const device = open();
    const fetch = computePipeline(device, 'fetch');
    const imageView = texture(device);
    const cmd = begun(device);
    cmd.bindPipeline(fetch);
    cmd.bindDescriptors(0, [makeBuffer(device), { imageView, sampler: device.createSampler() }]);
    cmd.dispatch(1);
    transition(cmd, imageView.image, 'shader-read-only-optimal', 'general');
    refuses('VUID-vkCmdDispatch-imageLayout-00344', () => cmd.dispatch(1));
    transition(cmd, imageView.image, 'general', 'shader-read-only-optimal');
    cmd.dispatch(1);
    imageView.destroy();
    refuses('VUID-vkCmdDispatch-None-08114', () => cmd.dispatch(1));
  });

  it('are checked again after a secondary has changed their image', () => {
    const device = open();
    const fetch = computePipeline(device, 'fetch');
    const imageView = texture(device);
    const set = fetch.createDescriptorSet(0, [
      makeBuffer(device),
      { imageView, sampler: device.createSampler() },
    ]);
    const cmd = begun(device);
    const dispatch = () => {
      cmd.bindPipeline(fetch);
      cmd.bindDescriptorSets(0, [set]);
      cmd.dispatch(1);
    };
    dispatch();
    const change = (into: CommandBuffer) =>
      transition(into, imageView.image, 'shader-read-only-optimal', 'general');
    cmd.executeCommands([recorded(device, change, { level: 'secondary' })]);
    refuses('VUID-vkCmdDispatch-imageLayout-00344', dispatch);
  });

  it('reach each of two recordings that take turns with one set', () => {
    const device = open();
    const copy = computePipeline(device, 'copy');
    const source = makeBuffer(device);
    const set = copy.createDescriptorSet(0, [source, makeBuffer(device)]);
    const use = (cmd: CommandBuffer) => {
      cmd.bindPipeline(copy);
      cmd.bindDescriptorSets(0, [set]);
      cmd.dispatch(1);
    };
    const first = begun(device);
    use(first);
    const second = recorded(device, use);
    use(first);
    first.end();
    source.destroy();
    assert.deepEqual([first.state, second.state], ['invalid', 'invalid']);
  });
});

onEachDriver('Textures and samplers', (open) => {
  function sample(
    device: Device,
    name: string,
    sets: (target: ReturnType<typeof makeBuffer>) => DescriptorBindings[],
  ) {
    const target = makeBuffer(device);
    dispatchOnce(device, computePipeline(device, name), (cmd) =>
      sets(target).forEach((each, set) => cmd.bindDescriptors(set, each)),
    );
    return words(target, 1);
  }

  it('share a binding, or stand in different sets', () => {
    const device = open();
    const [imageView, sampler] = [texture(device), device.createSampler()];
    assert.deepEqual(
      sample(device, 'one-binding', (target) => [[target, { imageView, sampler }]]),
      [9],
    );
    assert.deepEqual(
      sample(device, 'apart', (target) => [[target, imageView], [sampler]]),
      [9],
    );
  });

  it('may pair a linear filter with integers only if those are just fetched', () => {
    const device = open();
    const [imageView, sampler] = [texture(device), device.createSampler({ magFilter: 'linear' })];
    const code = 'VUID-vkCmdDispatch-magFilter-04553';
    refuses(code, () =>
      sample(device, 'one-binding', (target) => [[target, { imageView, sampler }]]),
    );
    refuses(code, () => sample(device, 'apart', (target) => [[target, imageView], [sampler]]));
    const between = device.createSampler({ mipmapMode: 'linear' });
    refuses('VUID-vkCmdDispatch-mipmapMode-04770', () =>
      sample(device, 'apart', (target) => [[target, imageView], [between]]),
    );
    try {
      assert.deepEqual(
        sample(device, 'fetch', (target) => [[target, { imageView, sampler }]]),
        [9],
      );
    } finally {
      // The layer objects, though a fetch goes through no sampler.
      dropLayerMessages(/magFilter-04553/);
    }
  });

  it('compare depth, but not colour', () => {
    const device = open();
    const sampler = device.createSampler({ compareEnable: true });
    const shadow = computePipeline(device, 'shadow');
    const create = (format: Format) => () =>
      shadow.createDescriptorSet(0, [
        makeBuffer(device),
        { imageView: makeImage(device, { format, usage: 'sampled' }).createView(), sampler },
      ]);
    create('d16-unorm')();
    refuses('VUID-vkCmdDispatch-None-06479', create('r8g8b8a8-unorm'));
  });
});
