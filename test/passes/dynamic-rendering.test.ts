import assert from 'node:assert/strict';
import type { CommandBuffer, Device, Image, RenderingInfo } from '../../lib/index.js';
import { onEachDriver } from '../support/devices.js';
import {
  begun,
  makeBuffer,
  recorded,
  refuses,
  run,
  texels,
  transition,
  WRITE_TO_READ,
} from '../support/programs.js';
import { BLUE, CLEAR_BLUE, format, GREEN, RED, Scene, VERTICES } from './scene.js';

onEachDriver(
  'Dynamic rendering',
  (open) => {
    let device: Device, scene: Scene, image: Image, info: RenderingInfo;
    const picture = () => texels(device, image, 'color-attachment-optimal');
    const render = (
      draw: (cmd: CommandBuffer) => void,
      changes: RenderingInfo = {},
      before?: (cmd: CommandBuffer) => void,
    ) => {
      run(device, (cmd) => {
        before?.(cmd);
        cmd.beginRendering({ ...info, ...changes });
        draw(cmd);
        cmd.endRendering();
      });
      return picture();
    };

    beforeEach(() => {
      device = open({ hazards: true });
      scene = new Scene(device);
      image = scene.image();
      info = {
        colorAttachments: [
          { imageView: image.createView(), loadOp: 'clear', clearValue: CLEAR_BLUE },
        ],
      };
      run(device, (cmd) => transition(cmd, image, 'undefined', 'color-attachment-optimal'));
    });

    const holding = (usage: 'index-buffer' | 'indirect-buffer', data: ArrayBufferView) => {
      const buffer = makeBuffer(device, { usage, size: data.byteLength });
      buffer.write(data);
      return buffer;
    };
    const DRAWS: Record<string, (cmd: CommandBuffer) => void> = {
      draw: (cmd) => cmd.draw(3, 1, 6),
      drawIndexed: (cmd) => cmd.drawIndexed(3, 1, 1, 6),
      drawIndirect: (cmd) =>
        cmd.drawIndirect(holding('indirect-buffer', new Uint32Array([3, 1, 6, 0]))),
      drawIndexedIndirect: (cmd) =>
        cmd.drawIndexedIndirect(holding('indirect-buffer', new Uint32Array([3, 1, 1, 6, 0]))),
    };
    for (const [name, draw] of Object.entries(DRAWS)) {
      it(`paints with ${name}`, () => {
        const pixels = render((cmd) => {
          scene.bind(cmd, scene.pipeline(), 'red');
          cmd.bindIndexBuffer(holding('index-buffer', new Uint16Array([0, 2, 1, 0])), 0, 'uint16');
          draw(cmd);
        });
        assert.deepEqual(pixels, [BLUE, RED]);
      });
    }

    it('blends and scissors', () => {
      const pixels = render((cmd) => {
        scene.bind(
          cmd,
          scene.pipeline({
            colorBlendState: { attachments: [{ blendEnable: true, dstColorBlendFactor: 'one' }] },
          }),
          'red',
        );
        cmd.setScissor({ extent: { width: 1, height: 1 } });
        cmd.draw(3, 1, 3);
      });
      assert.deepEqual(pixels, [(RED | BLUE) >>> 0, BLUE]);
    });

    it('tests depth', () => {
      const depth = scene.image({ format: 'd32-sfloat', usage: 'depth-stencil-attachment' });
      const pipeline = scene.pipeline({
        depthAttachmentFormat: 'd32-sfloat',
        depthStencilState: { depthTestEnable: true, depthWriteEnable: true },
      });
      const pixels = render(
        (cmd) => (
          scene.paint(cmd, pipeline, 'left', 'red'),
          scene.paint(cmd, pipeline, 'both', 'green')
        ),
        {
          depthAttachment: {
            imageView: depth.createView(),
            loadOp: 'clear',
            clearValue: { depthStencil: { depth: 1 } },
          },
        },
        (cmd) => transition(cmd, depth, 'undefined', 'depth-stencil-attachment-optimal'),
      );
      assert.deepEqual(pixels, [RED, GREEN]);
    });

    it('resolves samples', () => {
      const samples = scene.image({ samples: 4 });
      const pixels = render(
        (cmd) =>
          scene.paint(
            cmd,
            scene.pipeline({ multisampleState: { rasterizationSamples: 4 } }),
            'left',
            'green',
          ),
        {
          colorAttachments: [
            {
              imageView: samples.createView(),
              resolveImageView: image.createView(),
              loadOp: 'clear',
              clearValue: CLEAR_BLUE,
            },
          ],
        },
        (cmd) => transition(cmd, samples, 'undefined', 'color-attachment-optimal'),
      );
      assert.deepEqual(pixels, [GREEN, BLUE]);
    });

    for (const generation of ['legacy', 'synchronization2']) {
      it(`waits inside the pass for its vertices, with ${generation} commands`, () => {
        const event = device.createEvent();
        const stages = { srcStageMask: 'transfer', dstStageMask: 'vertex-input' } as const;
        const accesses = {
          srcAccessMask: 'transfer-write',
          dstAccessMask: 'vertex-attribute-read',
        } as const;
        const dependency = { memoryBarriers: [{ ...stages, ...accesses }] };
        const pixels = render(
          (cmd) => {
            if (generation === 'legacy')
              cmd.waitEvents([event], { ...stages, memoryBarriers: [accesses] });
            else cmd.waitEvents2([event], [dependency]);
            scene.paint(cmd, scene.pipeline(), 'left', 'red');
          },
          {},
          (cmd) => {
            cmd.updateBuffer(scene.vertices, 0, VERTICES.subarray(18));
            if (generation === 'legacy') cmd.setEvent(event, 'transfer');
            else cmd.setEvent2(event, dependency);
          },
        );
        assert.deepEqual(pixels, [BLUE, RED]);
      });
    }

    it('ends a split barrier inside the pass, and resets its event afterwards', () => {
      const dependency = {
        memoryBarriers: [
          {
            ...WRITE_TO_READ,
            dstStageMask: 'vertex-input',
            dstAccessMask: 'vertex-attribute-read',
          },
        ],
      } as const;
      const cmd = recorded(device, (cmd) => {
        cmd.updateBuffer(scene.vertices, 0, VERTICES.subarray(18));
        const barrier = cmd.beginBarrier(dependency);
        const plain = cmd.beginBarrier(dependency, { lowering: 'pipeline-barrier' });
        cmd.beginRendering(info);
        refuses('VUID-vkCmdPipelineBarrier2-None-09553', () => cmd.endBarrier([barrier, plain]));
        cmd.endBarrier(barrier);
        scene.paint(cmd, scene.pipeline(), 'left', 'red');
        cmd.endRendering();
        cmd.endBarrier(plain);
      });
      for (let round = 0; round < 2; round++) device.queue.submit([cmd]).waitSync();
      assert.deepEqual(picture(), [BLUE, RED]);
    });

    it('continues in a secondary', () => {
      const secondary = device.createCommandBuffer({ level: 'secondary' });
      secondary.begin({ inheritanceInfo: { colorAttachmentFormats: [format] } });
      scene.paint(secondary, scene.pipeline(), 'left', 'green');
      refuses('VUID-vkCmdSetEvent-renderpass', () =>
        secondary.setEvent(device.createEvent(), 'transfer'),
      );
      secondary.end();
      assert.deepEqual(
        render((cmd) => cmd.executeCommands([secondary]), {
          flags: 'contents-secondary-command-buffers',
        }),
        [GREEN, BLUE],
      );
    });

    it('is suspended in one command buffer and resumed in the next, with nothing between', () => {
      const [first, second] = (['suspending', 'resuming'] as const).map((flags, index) =>
        recorded(device, (cmd) => {
          cmd.beginRendering({ ...info, flags });
          scene.paint(cmd, scene.pipeline(), index ? 'right' : 'left', index ? 'green' : 'red');
          cmd.endRendering();
        }),
      );
      const between = recorded(device, (cmd) => cmd.setEvent(device.createEvent(), 'transfer'));
      refuses('VUID-VkSubmitInfo2-commandBuffer-06010', () => device.queue.submit([first]));
      refuses('VUID-VkSubmitInfo2-commandBuffer-06192', () => device.queue.submit([second]));
      refuses('VUID-VkSubmitInfo2-commandBuffer-06011', () =>
        device.queue.submit([first, between, second]),
      );
      device.queue.submit([first, second]);
      assert.deepEqual(picture(), [RED, GREEN]);
    });

    it('refuses a draw that lacks something, or does not fit the pass', () => {
      const cmd = begun(device);
      const pipeline = scene.pipeline();
      refuses('VUID-vkCmdDraw-renderpass', () => cmd.draw(3));
      cmd.beginRendering(info);
      refuses('VUID-vkCmdDraw-None-08606', () => cmd.draw(3));
      cmd.bindPipeline(pipeline);
      cmd.pushConstants(new Float32Array(4));
      cmd.bindVertexBuffers(0, [scene.vertices]);
      refuses('VUID-vkCmdDraw-None-07831', () => cmd.draw(3));
      scene.bind(cmd, pipeline);
      refuses('VUID-vkCmdDrawIndexed-None-07312', () => cmd.drawIndexed(3));
      refuses('VUID-vkCmdFillBuffer-renderpass', () => cmd.fillBuffer(scene.vertices, 0, 4, 0));
      scene.bind(cmd, scene.pipeline({ colorAttachmentFormats: ['b8g8r8a8-unorm'] }));
      assert.throws(() => cmd.draw(3), { name: 'ValidationError', message: /b8g8r8a8-unorm/ });
      refuses('VUID-vkEndCommandBuffer-commandBuffer-00060', () => cmd.end());
    });

    it('needs its attachment in the layout that it names', () => {
      run(device, (cmd) => transition(cmd, image, 'undefined', 'general'));
      assert.throws(() => render(() => undefined), {
        name: 'ValidationError',
        message: /'general'/,
      });
    });
  },
  true,
);
