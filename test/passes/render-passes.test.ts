import assert from 'node:assert/strict';
import type { RenderPassOptions } from '../../lib/index.js';
import { onEachDriver } from '../support/devices.js';
import { dropLayerMessages } from '../support/layer-faults.js';
import { begun, recorded, refuses, run, texels } from '../support/programs.js';
import { BLUE, CLEAR_BLUE, format, GREEN, RED, Scene } from './scene.js';

const PAINTED = {
  srcStageMask: 'color-attachment-output',
  srcAccessMask: 'color-attachment-write',
} as const;
const CLEARED = { format, loadOp: 'clear', finalLayout: 'general' } as const;

onEachDriver(
  'A render pass object',
  (open) => {
    function prepare(options: RenderPassOptions, samples: (1 | 4)[] = []) {
      const device = open({
        hazards: true,
        features: { dynamicRendering: false, synchronization2: false },
      });
      const scene = new Scene(device);
      const images = (options.attachments ?? []).map((_, index) =>
        scene.image({ samples: samples.at(index) }),
      );
      const attachments = images.map((image) => image.createView());
      const renderPass = device.createRenderPass(options);
      const info = {
        renderPass,
        framebuffer: device.createFramebuffer({ renderPass, attachments }),
        clearValues: [CLEAR_BLUE, CLEAR_BLUE],
      };
      return {
        device,
        scene,
        attachments,
        renderPass,
        info,
        picture: () => texels(device, images[images.length - 1], 'general'),
      };
    }

    function swapChannels(dependencies: RenderPassOptions['dependencies']) {
      const { device, scene, attachments, renderPass, info, picture } = prepare({
        attachments: [
          { ...CLEARED, storeOp: 'dont-care', finalLayout: 'shader-read-only-optimal' },
          CLEARED,
        ],
        subpasses: [
          { colorAttachments: [{ attachment: 0 }] },
          { inputAttachments: [{ attachment: 0 }], colorAttachments: [{ attachment: 1 }] },
        ],
        dependencies,
      });
      run(device, (cmd) => {
        cmd.beginRenderPass(info);
        scene.paint(cmd, scene.pipeline({ renderPass }), 'left', 'red');
        cmd.nextSubpass();
        const swap = scene.pipeline({ renderPass, subpass: 1 }, 'swap.frag');
        scene.bind(cmd, swap);
        cmd.bindDescriptorSets(0, [swap.createDescriptorSet(0, [attachments[0]])]);
        cmd.draw(3, 1, 3);
        cmd.endRenderPass();
      });
      return picture();
    }

    it('hands one subpass to the next, and races without its dependency', () => {
      const handOver = {
        srcSubpass: 0,
        dstSubpass: 1,
        ...PAINTED,
        dstStageMask: 'fragment-shader',
        dstAccessMask: 'input-attachment-read',
      } as const;
      assert.deepEqual(swapChannels([handOver]), [BLUE, RED]);
      assert.throws(() => swapChannels([]), { code: /^HAZARD_/ });
      // Older layers see that race too.
      dropLayerMessages(/A dependency between subpasses/);
    });

    it('runs a secondary, and resolves it', () => {
      const { device, scene, renderPass, info, picture } = prepare(
        {
          attachments: [{ ...CLEARED, samples: 4 }, CLEARED],
          subpasses: [
            { colorAttachments: [{ attachment: 0 }], resolveAttachments: [{ attachment: 1 }] },
          ],
        },
        [4],
      );
      const secondary = device.createCommandBuffer({ level: 'secondary' });
      secondary.begin({ inheritanceInfo: { renderPass } });
      scene.paint(secondary, scene.pipeline({ renderPass }), 'right', 'green');
      secondary.end();
      run(device, (cmd) => {
        cmd.beginRenderPass(info, 'secondary-command-buffers');
        cmd.executeCommands([secondary]);
        cmd.endRenderPass();
      });
      assert.deepEqual(picture(), [BLUE, GREEN]);
    });

    it('refuses calls that do not fit it', () => {
      const { device, scene, renderPass, info } = prepare({
        attachments: [{ ...CLEARED, initialLayout: 'general' }],
        subpasses: [{ colorAttachments: [{ attachment: 0 }] }, {}],
      });
      const cmd = begun(device);
      refuses('VUID-VkRenderPassBeginInfo-clearValueCount-00902', () =>
        cmd.beginRenderPass({ ...info, clearValues: [] }),
      );
      refuses('VUID-VkFramebufferCreateInfo-attachmentCount-00876', () =>
        device.createFramebuffer({ renderPass, width: 1, height: 1 }),
      );
      cmd.beginRenderPass(info);
      refuses('VUID-vkCmdEndRenderPass-None-00910', () => cmd.endRenderPass());
      refuses('VUID-vkCmdExecuteCommands-contents-09680', () =>
        cmd.executeCommands([recorded(device, () => undefined, { level: 'secondary' })]),
      );
      cmd.nextSubpass();
      refuses('VUID-vkCmdDraw-subpass-02685', () =>
        scene.paint(cmd, scene.pipeline({ renderPass }), 'left', 'red'),
      );
      refuses('VUID-vkCmdNextSubpass-None-00909', () => cmd.nextSubpass());
      cmd.endRenderPass();
      cmd.end();
      refuses('VUID-vkCmdBeginRenderPass-initialLayout-00900', () => device.queue.submit([cmd]));
    });
  },
  true,
);
