// What a draw reads, set against its attachments and its bound ranges.
import assert from 'node:assert/strict';
import type { CommandBuffer, ImageView } from '../../lib/index.js';
import { onEachDriver } from '../support/devices.js';
import { begun, makeBuffer, recorded, refuses, transition } from '../support/programs.js';
import { extent, format, Scene } from './scene.js';

function beginOn(
  cmd: CommandBuffer,
  imageView: ImageView,
  flags?: 'contents-secondary-command-buffers',
) {
  cmd.beginRendering({
    flags,
    renderArea: { extent },
    colorAttachments: [{ imageView, imageLayout: 'general', loadOp: 'load' }],
  });
}

onEachDriver('A draw', (open) => {
  function setUp() {
    const scene = new Scene(open({ features: { fragmentStoresAndAtomics: true } }));
    const cmd = begun(scene.device);
    const [target, other] = [0, 1].map(() => {
      const image = scene.image({ usage: ['color-attachment', 'sampled', 'storage'] });
      transition(cmd, image, 'undefined', 'general');
      return image.createView();
    });
    return { scene, cmd, target, other };
  }

  for (const [fragment, rule] of [
    ['sample.frag', '10795'],
    ['store.frag', '06537'],
  ]) {
    it(`with ${fragment} takes any image but its attachment, also in a secondary`, () => {
      const { scene, cmd, target, other } = setUp();
      const sampler = rule === '10795' ? scene.device.createSampler() : undefined;
      const draw = (into: CommandBuffer, imageView: ImageView) => {
        scene.bind(into, scene.pipeline({}, fragment));
        into.bindDescriptors(0, [{ imageView, imageLayout: 'general', sampler }]);
        into.draw(3);
      };
      beginOn(cmd, target);
      draw(cmd, other);
      refuses(`VUID-vkCmdDraw-None-${rule}`, () => draw(cmd, target));
      cmd.endRendering();

      const secondary = scene.device.createCommandBuffer({ level: 'secondary' });
      secondary.begin({ inheritanceInfo: { colorAttachmentFormats: [format] } });
      draw(secondary, target);
      secondary.end();
      beginOn(cmd, target, 'contents-secondary-command-buffers');
      refuses(`VUID-vkCmdDraw-None-${rule}`, () => cmd.executeCommands([secondary]));
    });
  }

  it('is refused a set that an earlier pass took, once its image is the attachment', () => {
    const { scene, cmd, target, other } = setUp();
    const pipeline = scene.pipeline({}, 'sample.frag');
    const set = pipeline.createDescriptorSet(0, [
      { imageView: other, imageLayout: 'general', sampler: scene.device.createSampler() },
    ]);
    beginOn(cmd, target);
    scene.bind(cmd, pipeline);
    cmd.bindDescriptorSets(0, [set]);
    cmd.draw(3);
    cmd.endRendering();
    beginOn(cmd, other);
    refuses('VUID-vkCmdDraw-None-10795', () => cmd.draw(3));
  });

  it('stays within the sizes that its buffers are bound with', () => {
    const { scene, cmd, target } = setUp();
    const indices = makeBuffer(scene.device, { usage: 'index-buffer' });
    beginOn(cmd, target);
    scene.bind(cmd, scene.pipeline(), 'red');
    cmd.bindVertexBuffers(0, [scene.vertices], [12], [36]);
    cmd.bindIndexBuffer(indices, 2, 'uint16', 6);
    cmd.draw(3);
    cmd.drawIndexed(3);
    refuses('VUID-vkCmdDraw-None-02721', () => cmd.draw(4), /bound only up to 48/);
    refuses('VUID-vkCmdDrawIndexed-robustBufferAccess2-08798', () => cmd.drawIndexed(3, 1, 1));
    refuses('VUID-vkCmdBindVertexBuffers2-pSizes-03358', () =>
      cmd.bindVertexBuffers(0, [scene.vertices], [12], [108]),
    );
    refuses('VUID-vkCmdBindIndexBuffer2-size-08767', () =>
      cmd.bindIndexBuffer(indices, 0, 'uint16', 3),
    );
    refuses('VUID-vkCmdBindIndexBuffer2-size-08768', () =>
      cmd.bindIndexBuffer(indices, 2, 'uint16', 256),
    );
  });

  it('with indices reads only the bound part of a vertex buffer', () => {
    const scene = new Scene(open({ hazards: true }));
    const { device } = scene;
    const indices = makeBuffer(device, { usage: 'index-buffer' });
    const submit = (size: number) => () => {
      const image = scene.image();
      const cmd = recorded(device, (cmd) => {
        transition(cmd, image, 'undefined', 'general');
        cmd.fillBuffer(scene.vertices, 36, 4, 0);
        beginOn(cmd, image.createView());
        scene.bind(cmd, scene.pipeline(), 'red');
        cmd.bindVertexBuffers(0, [scene.vertices], [0], [size]);
        cmd.bindIndexBuffer(indices, 0, 'uint16');
        cmd.drawIndexed(3);
        cmd.endRendering();
      });
      device.queue.submit([cmd]).waitSync();
    };
    submit(36)();
    assert.throws(submit(48), { code: 'HAZARD_READ_AFTER_WRITE' });
  });
});
