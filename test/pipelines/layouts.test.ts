import assert from 'node:assert/strict';
import type { DescriptorSetLayoutOptions, Device } from '../../lib/index.js';
import { onEachDriver } from '../support/devices.js';
import {
  begun,
  fullBarrier,
  makeBuffer,
  recorded,
  refuses,
  run,
  words,
  wrong,
} from '../support/programs.js';
import { computePipeline, dispatchOnce, holding } from './compute-kit.js';

function layouts(
  device: Device,
  bindings: DescriptorSetLayoutOptions['bindings'],
  pushConstantSize = 4,
) {
  const setLayout = device.createDescriptorSetLayout({ bindings });
  return {
    setLayout,
    layout: device.createPipelineLayout({ setLayouts: [setLayout], pushConstantSize }),
  };
}

const ONE = new Uint32Array([1]);

onEachDriver('An explicit layout', (open) => {
  it('lets pipelines share a set, and may be destroyed before them', () => {
    const device = open();
    const { setLayout, layout } = layouts(device, [
      'storage-buffer',
      'storage-buffer',
      'sampled-image',
    ]);
    const [scale, copy] = ['scale', 'copy'].map((name) => computePipeline(device, name, layout));
    const [source, target] = [holding(device, [5]), makeBuffer(device)];
    const set = setLayout.createDescriptorSet([source, target]);
    layout.destroy();
    setLayout.destroy();
    run(device, (cmd) => {
      cmd.pushConstants(ONE);
      cmd.bindDescriptorSets(0, [set]);
      for (const pipeline of [scale, copy]) {
        cmd.bindPipeline(pipeline);
        cmd.dispatch(1);
        fullBarrier(cmd);
      }
    });
    assert.deepEqual(words(target, 1), [11]);
  });

  for (const isReflected of [false, true]) {
    it(`moves descriptors by dynamic offsets${isReflected ? ', also for a reflected pipeline' : ''}`, () => {
      const device = open({ hazards: true });
      const { setLayout, layout } = layouts(device, [
        'storage-buffer-dynamic',
        'uniform-buffer-dynamic',
      ]);
      const pipeline = computePipeline(device, 'scale', isReflected ? undefined : layout);
      const buffer = makeBuffer(device, { size: 1024 });
      const set = setLayout.createDescriptorSet({ 0: { buffer, offset: 256, size: 4 } });
      run(device, (cmd) => {
        cmd.bindPipeline(pipeline);
        for (const offset of [0, 512]) {
          cmd.bindDescriptorSets(
            0,
            [set],
            undefined,
            offset ? Uint32Array.of(offset, 4096) : [offset, 0],
          );
          cmd.pushConstants(Uint32Array.of(offset + 1));
          cmd.dispatch(1);
        }
      });
      assert.deepEqual(
        words(buffer).filter((_, at) => at % 64 === 0),
        [0, 1, 0, 513],
      );
    });
  }

  it('shows the hazard tracker where a dynamic offset leads', () => {
    const device = open({ hazards: true });
    const { setLayout, layout } = layouts(device, ['storage-buffer-dynamic']);
    const buffer = makeBuffer(device, { size: 1024 });
    const set = setLayout.createDescriptorSet([{ buffer, size: 4 }]);
    const after = (filled: number) => () =>
      dispatchOnce(device, computePipeline(device, 'scale', layout), (cmd) => {
        cmd.fillBuffer(buffer, filled, 4, 0);
        cmd.bindDescriptorSets(0, [set], 'compute', [256]);
        cmd.pushConstants(ONE);
      });
    after(0)();
    assert.throws(after(256), { code: /^HAZARD_/ });
  });

  it('refuses dynamic offsets that are too few, too many, misaligned or too far', () => {
    const device = open();
    const { setLayout } = layouts(device, ['storage-buffer-dynamic', 'uniform-buffer-dynamic']);
    const buffer = makeBuffer(device, { size: 1024, usage: ['storage-buffer', 'uniform-buffer'] });
    const set = setLayout.createDescriptorSet([{ buffer, size: 256 }, buffer]);
    const cmd = begun(device);
    const bind =
      (offsets?: number[], bound = set) =>
      () =>
        cmd.bindDescriptorSets(0, [bound], 'compute', offsets);
    const plain = computePipeline(device, 'scale').createDescriptorSet(0, [buffer]);
    refuses('VUID-vkCmdBindDescriptorSets-dynamicOffsetCount-00359', bind());
    refuses(
      'VUID-vkCmdBindDescriptorSets-dynamicOffsetCount-00359',
      bind([0], plain),
      /Only a layout's/,
    );
    refuses('VUID-vkCmdBindDescriptorSets-pDynamicOffsets-01972', bind([1, 0]));
    refuses('VUID-vkCmdBindDescriptorSets-pDynamicOffsets-01971', bind([0, 1]));
    refuses('VUID-vkCmdBindDescriptorSets-pDescriptorSets-01979', bind([1024, 0]));
    refuses(
      'VUID-vkCmdBindDescriptorSets-pDescriptorSets-01979',
      bind([0, 256]),
      /size of one item/,
    );
    refuses('INVALID_ARGUMENT', bind([-256, 0]), /dynamicOffsets\[0]/);
    bind([768, 0])();
  });

  it('must hold what the shaders use', () => {
    const device = open();
    const create = (bindings: DescriptorSetLayoutOptions['bindings'], size?: number) => () =>
      computePipeline(device, 'scale', layouts(device, bindings, size).layout);
    const prefix = 'VUID-VkComputePipelineCreateInfo-layout';
    refuses(`${prefix}-07988`, create({ 1: 'storage-buffer' }));
    refuses(
      `${prefix}-07988`,
      create([{ descriptorType: 'storage-buffer', stageFlags: 'vertex' }]),
    );
    refuses(`${prefix}-07990`, create(['uniform-buffer']));
    refuses(`${prefix}-07987`, create(['storage-buffer'], 0));
    refuses(`${prefix}-parameter`, () => computePipeline(device, 'scale', wrong({})));
  });

  it('takes only sets of an equal layout, and only its own bindings', () => {
    const device = open();
    const { setLayout, layout } = layouts(device, ['storage-buffer']);
    const buffer = makeBuffer(device);
    const use = (bindings: DescriptorSetLayoutOptions['bindings']) => () =>
      dispatchOnce(device, computePipeline(device, 'scale', layout), (cmd) => {
        cmd.bindDescriptorSets(0, [
          layouts(device, bindings).setLayout.createDescriptorSet([buffer]),
        ]);
        cmd.pushConstants(ONE);
      });
    use(['storage-buffer'])();
    refuses('VUID-vkCmdDispatch-None-08600', use(['storage-buffer', 'storage-buffer']));
    refuses('VUID-VkWriteDescriptorSet-dstBinding-00315', () =>
      setLayout.createDescriptorSet({ 1: buffer }),
    );
    refuses('VUID-VkWriteDescriptorSet-dstArrayElement-00321', () =>
      setLayout.createDescriptorSet([[buffer, buffer]]),
    );
  });

  it('is refused past the limits of the device', () => {
    const device = open();
    const { maxBoundDescriptorSets, maxPushConstantsSize } = device.info.limits;
    const setLayouts = Array.from({ length: maxBoundDescriptorSets + 1 }, () =>
      device.createDescriptorSetLayout({ bindings: {} }),
    );
    refuses('VUID-VkPipelineLayoutCreateInfo-setLayoutCount-00286', () =>
      device.createPipelineLayout({ setLayouts }),
    );
    refuses('VUID-VkPushConstantRange-size-00298', () =>
      device.createPipelineLayout({ pushConstantSize: maxPushConstantsSize + 4 }),
    );
    refuses('VUID-VkPushConstantRange-size-00297', () =>
      device.createPipelineLayout({ pushConstantSize: 2 }),
    );
    refuses('VUID-VkDescriptorSetLayoutBinding-descriptorType-01510', () =>
      layouts(device, [{ descriptorType: 'input-attachment', stageFlags: 'vertex' }]),
    );
  });
});

onEachDriver('set.update', (open) => {
  function setUp() {
    const device = open();
    const pipeline = computePipeline(device, 'copy');
    const target = makeBuffer(device);
    const set = pipeline.createDescriptorSet(0, [holding(device, [1]), target]);
    const record = (level?: 'secondary') =>
      recorded(
        device,
        (cmd) => {
          cmd.bindPipeline(pipeline);
          cmd.bindDescriptorSets(0, [set]);
          cmd.dispatch(1);
        },
        { level },
      );
    return { device, target, set, record };
  }

  it('replaces what it is given and keeps the rest', () => {
    const { device, target, set, record } = setUp();
    device.queue.submit([record()]).waitSync();
    set.update({ 0: holding(device, [2]) });
    device.queue.submit([record()]).waitSync();
    assert.deepEqual(words(target, 1), [2]);
  });

  it('is refused while the set is in use', () => {
    const { device, target, set, record } = setUp();
    const submission = device.queue.submit([record()]);
    refuses('VUID-vkUpdateDescriptorSets-None-03047', () => set.update([target]));
    submission.waitSync();
  });

  it('invalidates the command buffers that have bound the set, unless it is refused', () => {
    const { device, target, set, record } = setUp();
    const direct = record();
    const primary = recorded(device, (cmd) => cmd.executeCommands([record('secondary')]));
    const unrelated = begun(device);
    assert.throws(() => set.update([target, wrong(1)]));
    assert.equal(direct.state, 'executable');
    set.update([target]);
    assert.deepEqual([direct.state, primary.state], ['invalid', 'invalid']);
    assert.throws(() => device.queue.submit([direct]), /was updated since. Record it again/);
    unrelated.bindDescriptorSets(0, [set]);
    unrelated.end();
  });
});
