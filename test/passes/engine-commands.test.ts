// Dynamic state, counted draws, occlusion queries, clears in a pass and resolves, with real pixels.
import assert from 'node:assert/strict';
import type {
  CommandBuffer,
  Device,
  Image,
  RenderingAttachment,
  RenderingInfo,
} from '../../lib/index.js';
import { onEachDriver, type Open } from '../support/devices.js';
import { paperDevice } from '../support/paper-device.js';
import {
  begun,
  fullBarrier,
  makeBuffer,
  recorded,
  refuses,
  run,
  shader,
  texels,
  transition,
  words,
} from '../support/programs.js';
import {
  BLUE,
  CLEAR_BLUE,
  extent,
  FIRST_VERTEX,
  format,
  GREEN,
  PAINTS,
  RED,
  Scene,
} from './scene.js';

const DEPTH_STENCIL = 'd32-sfloat-s8-uint';
const WITH_DEPTH = {
  depthAttachmentFormat: DEPTH_STENCIL,
  stencilAttachmentFormat: DEPTH_STENCIL,
} as const;
const CLEAR_RED = { color: { float32: PAINTS.red } };

function attach(
  cmd: CommandBuffer,
  image: Image,
  more?: Partial<RenderingAttachment>,
): RenderingAttachment {
  transition(cmd, image, 'undefined', 'general');
  return { imageView: image.createView(), imageLayout: 'general', loadOp: 'clear', ...more };
}

/** Two pixels, blue until `draw` paints them. */
function picture(
  scene: Scene,
  draw: (cmd: CommandBuffer) => void,
  hasDepth = false,
  flags?: RenderingInfo['flags'],
) {
  const image = scene.image();
  run(scene.device, (cmd) => {
    const depth = hasDepth
      ? attach(cmd, scene.image({ format: DEPTH_STENCIL, usage: 'depth-stencil-attachment' }), {
          clearValue: { depthStencil: { depth: 1 } },
        })
      : undefined;
    const colorAttachments = [attach(cmd, image, { clearValue: CLEAR_BLUE })];
    cmd.beginRendering({
      flags,
      renderArea: { extent },
      colorAttachments,
      depthAttachment: depth,
      stencilAttachment: depth,
    });
    draw(cmd);
    cmd.endRendering();
  });
  return texels(scene.device, image, 'general');
}

/** Null where the device lacks the feature, and refuses it. */
function openWith(
  open: Open,
  feature: 'drawIndirectCount' | 'occlusionQueryPrecise',
): Device | null {
  if (open().info.features[feature]) return open({ hazards: true, features: { [feature]: true } });
  assert.throws(() => open({ features: { [feature]: true } }), {
    code: 'VK_ERROR_FEATURE_NOT_PRESENT',
  });
  return null;
}

onEachDriver('Dynamic state', (open) => {
  it('gives each draw its own stencil reference', () => {
    const scene = new Scene(open({ hazards: true }));
    const face = {
      compareOp: 'equal',
      passOp: 'increment-and-clamp',
      compareMask: 255,
      writeMask: 255,
    } as const;
    const pipeline = scene.pipeline({
      ...WITH_DEPTH,
      depthStencilState: { stencilTestEnable: true, front: face, back: face },
      dynamicState: { dynamicStates: ['stencil-reference'] },
    });
    const draw = (cmd: CommandBuffer) => {
      cmd.setStencilReference('front-and-back', 0);
      scene.paint(cmd, pipeline, 'left', 'red');
      cmd.setStencilReference(['front', 'back'], 1);
      scene.paint(cmd, pipeline, 'both', 'green');
    };
    assert.deepEqual(picture(scene, draw, true), [GREEN, BLUE]);
  });

  it('biases depth', () => {
    const scene = new Scene(open({ hazards: true }));
    const pipeline = scene.pipeline({
      ...WITH_DEPTH,
      depthStencilState: { depthTestEnable: true, depthWriteEnable: true, depthCompareOp: 'less' },
      rasterizationState: { depthBiasEnable: true },
      dynamicState: { dynamicStates: ['depth-bias'] },
    });
    const twice = (bias: number) => (cmd: CommandBuffer) => {
      cmd.setDepthBias(0);
      scene.paint(cmd, pipeline, 'both', 'red');
      cmd.setDepthBias(bias, 0, 0);
      scene.paint(cmd, pipeline, 'both', 'green');
    };
    assert.deepEqual(
      [64, -64].map((bias) => picture(scene, twice(bias), true)[0]),
      [RED, GREEN],
    );
  });

  it('blends with constants', () => {
    const scene = new Scene(open({ hazards: true }));
    const pipeline = scene.pipeline({
      colorBlendState: {
        attachments: [{ blendEnable: true, srcColorBlendFactor: 'constant-color' }],
      },
      dynamicState: { dynamicStates: ['viewport', 'blend-constants'] },
    });
    const draw = (cmd: CommandBuffer) => {
      cmd.setBlendConstants([0.2, 0, 0, 1]);
      scene.paint(cmd, pipeline, 'left', 'red');
      cmd.setBlendConstants(new Float32Array([0.6, 0, 0, 1]));
      scene.paint(cmd, pipeline, 'right', 'red');
    };
    assert.deepEqual(picture(scene, draw), [0xff000033, 0xff000099]);
  });
});

onEachDriver('A counted indirect draw', (open) => {
  it('draws as many as the device finds, up to the most', () => {
    const device = openWith(open, 'drawIndirectCount');
    if (!device) return;
    const scene = new Scene(device);
    const pipeline = scene.pipeline();
    const [draws, counts, indices] = [0, 1, 2].map(() =>
      makeBuffer(device, { usage: ['indirect-buffer', 'index-buffer', 'transfer-dst'] }),
    );
    draws.write(new Uint32Array([3, 1, FIRST_VERTEX.left, 0, 0, 3, 1, FIRST_VERTEX.right, 0, 0]));
    counts.write(new Uint32Array([0, 1, 2]));
    indices.write(Uint16Array.from({ length: 9 }, (_, index) => index));
    for (const method of ['drawIndirectCount', 'drawIndexedIndirectCount'] as const) {
      const draw = (count: number, most: number) => (cmd: CommandBuffer) => {
        scene.bind(cmd, pipeline, 'red');
        cmd.bindIndexBuffer(indices, 0, 'uint16');
        cmd[method](draws, 0, counts, count * 4, most, 20);
      };
      refuses('HAZARD_READ_AFTER_WRITE', () =>
        run(device, (cmd) => {
          cmd.fillBuffer(counts, 4, 4, 1);
          cmd.beginRendering({ colorAttachments: [attachQuietly(scene)], renderArea: { extent } });
          draw(1, 2)(cmd);
          cmd.endRendering();
        }),
      );
      assert.deepEqual(
        [draw(0, 2), draw(1, 2), draw(2, 2), draw(2, 1)].map((each) => picture(scene, each)),
        [
          [BLUE, BLUE],
          [RED, BLUE],
          [RED, RED],
          [RED, BLUE],
        ],
      );
    }
  });
});

/** An attachment whose transition is done already, so that it adds no barrier. */
function attachQuietly(scene: Scene) {
  let attachment!: RenderingAttachment;
  run(scene.device, (cmd) => (attachment = attach(cmd, scene.image())));
  return attachment;
}

onEachDriver('An occlusion query', (open) => {
  for (const isReflected of [true, false]) {
    it(`can begin between a dispatch with push constants and the first graphics pipeline, with ${isReflected ? 'a reflected' : 'an explicit'} layout`, () => {
      const device = open();
      const scene = new Scene(device);
      const setLayouts = [device.createDescriptorSetLayout({ bindings: ['storage-buffer'] })];
      const adding = device.createComputePipeline({
        code: shader('scale.comp'),
        specialization: { 7: 1 },
        layout: isReflected
          ? undefined
          : device.createPipelineLayout({ setLayouts, pushConstantSize: 128 }),
      });
      const pool = device.createQueryPool({ queryType: 'occlusion', queryCount: 1 });
      const sum = makeBuffer(device);
      sum.write(Uint32Array.of(1));
      const [image, painting] = [scene.image(), scene.pipeline()];
      run(device, (cmd) => {
        cmd.bindPipeline(adding);
        cmd.bindDescriptors(0, [sum]);
        cmd.pushConstants(Uint32Array.of(6));
        cmd.dispatch(1);
        cmd.resetQueryPool(pool);
        cmd.beginQuery(pool, 0);
        cmd.beginRendering({ renderArea: { extent }, colorAttachments: [attach(cmd, image)] });
        scene.paint(cmd, painting, 'both', 'red');
        cmd.endRendering();
        cmd.endQuery(pool, 0);
      });
      assert.deepEqual(words(sum, 1), [7]);
      assert.notEqual(pool.read()[0], 0n);
      assert.deepEqual(texels(device, image, 'general'), [RED, RED]);
    });
  }

  it('counts samples, for the host and for a buffer', () => {
    const device = openWith(open, 'occlusionQueryPrecise');
    if (!device) return;
    const scene = new Scene(device);
    const [pool, pipeline] = [
      device.createQueryPool({ queryType: 'occlusion', queryCount: 3 }),
      scene.pipeline(),
    ];
    const results = makeBuffer(device, { size: 64 });
    run(device, (cmd) => cmd.resetQueryPool(pool));
    picture(scene, (cmd) => {
      for (const [query, where] of (['both', null, 'left'] as const).entries()) {
        cmd.beginQuery(pool, query, 'precise');
        if (where) scene.paint(cmd, pipeline, where, 'red');
        cmd.endQuery(pool, query);
      }
    });
    assert.deepEqual(pool.read(), [2n, 0n, 1n]);
    refuses('INVALID_ARGUMENT', () => pool.elapsed(0, 1), /counts samples/);
    run(device, (cmd) => {
      cmd.copyQueryPoolResults(pool, 0, 3, results);
      cmd.copyQueryPoolResults(pool, 1, 2, results, 24, 12, ['wait', 'with-availability']);
      cmd.fillBuffer(results, 32, 4, 9);
    });
    assert.deepEqual(
      words(results, 11).map((word, at) => (at === 7 || at === 10 ? Math.sign(word) : word)),
      [2, 0, 0, 0, 1, 0, 0, 1, 9, 1, 1],
    );
    refuses('HAZARD_READ_AFTER_WRITE', () =>
      run(device, (cmd) => {
        cmd.copyQueryPoolResults(pool, 0, 1, results);
        cmd.copyBuffer(results, makeBuffer(device));
      }),
    );
  });
});

onEachDriver('CommandBuffer#clearAttachments()', (open) => {
  const right = { rect: { offset: { x: 1 }, extent: { width: 1, height: 1 } } };

  it('clears colour and depth between draws', () => {
    const scene = new Scene(open({ hazards: true }));
    const pipeline = scene.pipeline({
      ...WITH_DEPTH,
      depthStencilState: { depthTestEnable: true, depthCompareOp: 'less' },
    });
    const draw = (cmd: CommandBuffer) => {
      cmd.clearAttachments([{ aspectMask: 'color', clearValue: CLEAR_RED }]);
      cmd.clearAttachments(
        [{ aspectMask: ['depth', 'stencil'], clearValue: { depthStencil: { depth: 0.1 } } }],
        [right],
      );
      scene.paint(cmd, pipeline, 'both', 'green');
    };
    assert.deepEqual(picture(scene, draw, true), [GREEN, RED]);
  });

  it('is judged against the render area when a secondary runs', () => {
    const scene = new Scene(open({ hazards: true }));
    const clearing = (x: number) => (primary: CommandBuffer) => {
      const cmd = scene.device.createCommandBuffer({ level: 'secondary' });
      cmd.begin({ inheritanceInfo: { colorAttachmentFormats: [format] } });
      cmd.clearAttachments(
        [{ aspectMask: 'color', clearValue: CLEAR_RED }],
        [{ rect: { ...right.rect, offset: { x } } }],
      );
      cmd.end();
      primary.executeCommands([cmd]);
    };
    const draw = (x: number) =>
      picture(scene, clearing(x), false, 'contents-secondary-command-buffers');
    refuses('VUID-vkCmdClearAttachments-pRects-00016', () => draw(2));
    assert.deepEqual(draw(1), [BLUE, RED]);
  });
});

onEachDriver('CommandBuffer#resolveImage()', (open) => {
  it('resolves a region, and races without a barrier', () => {
    const scene = new Scene(open({ hazards: true }));
    const usage = ['color-attachment', 'transfer-src', 'transfer-dst'] as const;
    const [many, one] = [scene.image({ usage, samples: 4 }), scene.image({ usage })];
    const resolve = (isOrdered: boolean) => (cmd: CommandBuffer) => {
      transition(cmd, one, 'undefined', 'general');
      cmd.clearColorImage(one, 'general', { float32: PAINTS.green });
      cmd.beginRendering({
        colorAttachments: [attach(cmd, many, { clearValue: CLEAR_BLUE })],
        renderArea: { extent: many.extent },
      });
      scene.paint(
        cmd,
        scene.pipeline({ multisampleState: { rasterizationSamples: many.samples } }),
        'left',
        'red',
      );
      cmd.endRendering();
      if (isOrdered) fullBarrier(cmd);
      cmd.resolveImage(many, 'general', one, 'general', [
        { dstOffset: { x: 1 }, extent: { width: 1 } },
      ]);
    };
    refuses('HAZARD_READ_AFTER_WRITE', () => run(scene.device, resolve(false)));
    run(scene.device, resolve(true));
    assert.deepEqual(texels(scene.device, one, 'general'), [GREEN, RED]);
  });
});

onEachDriver("loadOp: 'none'", (open) => {
  it('with storeOp: none keeps the contents, where the device has it', () => {
    const scene = new Scene(open({ hazards: true }));
    const { device } = scene;
    const image = scene.image({ usage: ['color-attachment', 'transfer-src', 'transfer-dst'] });
    const untouched = () =>
      recorded(device, (cmd) => {
        const attachment = attach(cmd, image, { loadOp: 'none', storeOp: 'none' });
        cmd.clearColorImage(image, 'general', CLEAR_RED.color);
        cmd.beginRendering({ colorAttachments: [attachment], renderArea: { extent } });
        cmd.endRendering();
      });
    if (!device.extensions.some((name) => name.endsWith('load_store_op_none'))) {
      assert.throws(untouched, /Use 'load'/);
      return;
    }
    device.queue.submit([untouched()]).waitSync();
    assert.deepEqual(texels(device, image, 'general'), [RED, RED]);
  });
});

describe('CommandBuffer#clearAttachments()', () => {
  it('refuses an attachment in a read-only layout', () => {
    const scene = new Scene(paperDevice());
    const imageView = scene
      .image({ format: 'd16-unorm', usage: 'depth-stencil-attachment' })
      .createView();
    const cmd = begun(scene.device);
    cmd.beginRendering({
      depthAttachment: { imageView, imageLayout: 'read-only-optimal' },
      renderArea: { extent },
    });
    refuses('INVALID_ARGUMENT', () => cmd.clearAttachments([{ aspectMask: 'depth' }]), /read-only/);
  });
});
