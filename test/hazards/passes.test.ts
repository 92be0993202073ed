// Each case is a program that is right as given, and has one race when `flaw` picks its second choice.
import assert from 'node:assert/strict';
import type { CommandBuffer, Image, SubpassDependency } from '../../lib/index.js';
import { onEachDriver } from '../support/devices.js';
import { excuseOldLayer } from '../support/layer-faults.js';
import { paperDevice } from '../support/paper-device.js';
import { refuses, run, transition } from '../support/programs.js';
import {
  at,
  barrier,
  COLOR,
  COLOR_READ,
  COLOR_WRITE,
  dependency,
  DEPTH_READ,
  DEPTH_WRITE,
  DEPTH_WRITING,
  extent,
  INPUT_READ,
  masks,
  OUTPUT,
  readingInput,
  Studio,
  TESTING,
} from './studio.js';

type Flaw = <T>(right: T, wrong: T) => T;
type Case = [
  code: string,
  message: RegExp,
  program: (cmd: CommandBuffer, it: Studio, flaw: Flaw) => void,
];

const clear = (cmd: CommandBuffer, image: Image) =>
  cmd.clearColorImage(image, 'general', { float32: [0, 0, 0, 0] });
const CLEARS = 'transfer transfer-write';
const BLENDING = { colorBlendState: { attachments: [{ blendEnable: true }] } };
const NO_COLOR = { fragment: null };
const drawnTo = (attachment: number) => ({ colorAttachments: [at(attachment)] });
const DEPTH_ONLY = { depthStencilAttachment: at(0) };
const FEEDBACK = { ...drawnTo(0), inputAttachments: [at(0)] };
const TO_ITSELF: SubpassDependency = {
  ...dependency(0, 0, COLOR_WRITE, INPUT_READ),
  dependencyFlags: 'by-region',
};
const STAMPS = 'fragment-shader shader-write';

const CASES: Record<string, Case> = {
  'only the load must see an upload': [
    'READ_AFTER_WRITE',
    /in a load operation/,
    (cmd, it, flaw) => {
      const image = it.image();
      cmd.copyBufferToImage(it.buffer(), image, 'general');
      barrier(cmd, CLEARS, flaw(COLOR_READ, COLOR_WRITE));
      it.paint(cmd, BLENDING, image);
    },
  ],
  "passes that only test depth, and store 'none', need nothing between them": [
    'READ_AFTER_WRITE',
    /in a store operation/,
    (cmd, it, flaw) => {
      const image = it.depth();
      it.paintDepth(cmd, image, TESTING, { storeOp: flaw('none', 'store') });
      it.paintDepth(cmd, image, TESTING, { storeOp: 'none' });
    },
  ],
  "'none' stores what the pass has written": [
    'READ_AFTER_WRITE',
    /in a store operation/,
    (cmd, it, flaw) => {
      const image = it.depth();
      it.paintDepth(cmd, image, flaw(TESTING, DEPTH_WRITING), { storeOp: 'none' });
      it.sample(cmd, image);
    },
  ],
  'a colour write mask of nothing writes nothing': [
    'READ_AFTER_WRITE',
    /color-attachment-write/,
    (cmd, it, flaw) => {
      const image = it.image();
      const colorBlendState = { attachments: [{ colorWriteMask: flaw<'r'[]>([], ['r']) }] };
      it.paint(cmd, { colorBlendState }, image, { storeOp: 'none' });
      it.sample(cmd, image);
    },
  ],
  'clearAttachments writes': [
    'READ_AFTER_WRITE',
    /color-attachment-write/,
    (cmd, it, flaw) => {
      const images = [it.image(), it.image()];
      cmd.beginRendering({
        colorAttachments: images.map((image) => ({
          imageView: image.createView(),
          imageLayout: 'general',
          storeOp: 'none',
        })),
      });
      cmd.clearAttachments([
        {
          aspectMask: 'color',
          colorAttachment: flaw(0, 1),
          clearValue: { color: { float32: [0, 0, 0, 0] } },
        },
      ]);
      cmd.endRendering();
      it.sample(cmd, images[1]);
    },
  ],
  'a subpass that tests depth must see the prepass': [
    'READ_AFTER_WRITE',
    /dependency from subpass 0 to 1/,
    (cmd, it, flaw) =>
      it.pass(
        cmd,
        [[it.depth(), { loadOp: 'clear' }]],
        {
          subpasses: [DEPTH_ONLY, DEPTH_ONLY],
          dependencies: [dependency(0, 1, DEPTH_WRITE, flaw(DEPTH_READ, DEPTH_WRITE))],
        },
        [{ ...DEPTH_WRITING, ...NO_COLOR }],
        [{ ...TESTING, ...NO_COLOR }],
      ),
  ],
  'a subpass that blends must see the one before': [
    'READ_AFTER_WRITE',
    /'color-attachment-read'.*subpass 1/,
    (cmd, it, flaw) =>
      it.pass(
        cmd,
        [[it.image()]],
        {
          subpasses: [drawnTo(0), drawnTo(0)],
          dependencies: [dependency(0, 1, COLOR_WRITE, COLOR_WRITE)],
        },
        [{}],
        [flaw({}, BLENDING)],
      ),
  ],
  'an attachment that is last an input is still stored': [
    'WRITE_AFTER_WRITE',
    /in a store operation \(subpass 1\)/,
    (cmd, it, flaw) => {
      const image = it.image();
      it.pass(
        cmd,
        [[image, { storeOp: 'dont-care' }], [it.image()]],
        {
          subpasses: [drawnTo(0), { ...drawnTo(1), inputAttachments: [at(0)] }],
          dependencies: [dependency(0, 1, COLOR_WRITE, INPUT_READ)],
        },
        [{}],
        [readingInput(image)],
      );
      barrier(cmd, flaw(COLOR_WRITE, 'fragment-shader'), CLEARS);
      clear(cmd, image);
    },
  ],
  'an attachment that is only an input is still loaded': [
    'READ_AFTER_WRITE',
    /in a load operation/,
    (cmd, it, flaw) => {
      const image = it.image();
      clear(cmd, image);
      barrier(cmd, CLEARS, flaw(`${OUTPUT}+fragment-shader memory-read`, INPUT_READ));
      it.pass(
        cmd,
        [[it.image()], [image]],
        { subpasses: [{ ...drawnTo(0), inputAttachments: [at(1)] }] },
        [readingInput(image)],
      );
    },
  ],
  'a resolve reads its source': [
    'WRITE_AFTER_READ',
    /endRendering.*'color-attachment-read'/,
    (cmd, it, flaw) => {
      const source = it.image('general', { samples: 4 });
      const resolve = {
        resolveImageView: it.image().createView(),
        resolveImageLayout: 'general',
      } as const;
      cmd.beginRendering({
        colorAttachments: [
          { imageView: source.createView(), imageLayout: 'general', storeOp: 'none', ...resolve },
        ],
      });
      cmd.endRendering();
      barrier(cmd, flaw(OUTPUT, 'fragment-shader'), 'transfer');
      clear(cmd, source);
    },
  ],
  'a draw reads as an input what the draw before wrote': [
    'READ_AFTER_WRITE',
    /Both are in one subpass/,
    (cmd, it, flaw) => {
      const image = it.image();
      const between = () =>
        cmd.pipelineBarrier2({
          dependencyFlags: 'by-region',
          memoryBarriers: [masks(COLOR_WRITE, INPUT_READ)],
        });
      it.pass(cmd, [[image]], { subpasses: [FEEDBACK], dependencies: [TO_ITSELF] }, [
        readingInput(image),
        ...flaw([between], []),
        () => cmd.draw(3),
      ]);
    },
  ],
  'a dependency orders only its own two subpasses': [
    'READ_AFTER_WRITE',
    /dependency from subpass 0 to 2/,
    (cmd, it, flaw) => {
      const image = it.image();
      it.pass(
        cmd,
        [[image], [it.image()], [it.image()]],
        {
          subpasses: [drawnTo(0), drawnTo(1), { ...drawnTo(2), inputAttachments: [at(0)] }],
          dependencies: [dependency(flaw(0, 1), 2, COLOR_WRITE, INPUT_READ)],
        },
        [{}],
        [{}],
        [readingInput(image)],
      );
    },
  ],
  'two dependencies chain around a transition': [
    'WRITE_AFTER_WRITE',
    /a layout transition/,
    (cmd, it, flaw) => {
      const [image, layout] = [it.image(), 'shader-read-only-optimal' as const];
      it.pass(
        cmd,
        [[image, { finalLayout: layout }], [it.image()], [it.image()]],
        {
          subpasses: [
            drawnTo(0),
            { ...drawnTo(1), preserveAttachments: [0] },
            { ...drawnTo(2), inputAttachments: [at(0, layout)] },
          ],
          dependencies: [
            dependency(0, 1, flaw(COLOR_WRITE, OUTPUT), INPUT_READ),
            dependency(1, 2, OUTPUT, INPUT_READ),
          ],
        },
        [{}],
        [{}],
        [readingInput(image, layout)],
      );
    },
  ],
  'a dependency into a pass serves only that pass': [
    'READ_AFTER_WRITE',
    /'vertex-attribute-read'/,
    (cmd, it, flaw) => {
      const vertices = it.buffer();
      const reads = 'vertex-input vertex-attribute-read';
      cmd.fillBuffer(vertices, 0, 'whole', 0);
      it.pass(cmd, [[it.image()]], {
        subpasses: [drawnTo(0)],
        dependencies: [dependency('external', 0, CLEARS, reads)],
      });
      // It does chain with a barrier from the same stage.
      if (flaw(true, false)) barrier(cmd, 'vertex-input', reads);
      it.paint(cmd, { vertices });
    },
  ],
  'a dependency out of a pass covers only that pass': [
    'READ_AFTER_WRITE',
    /cover only the subpass|No barrier/,
    (cmd, it, flaw) => {
      const images = [it.image(), it.image()];
      it.paint(cmd, {}, images[1]);
      const out = dependency(0, 'external', COLOR_WRITE, 'compute-shader shader-read');
      it.pass(cmd, [[images[0]]], { subpasses: [drawnTo(0)], dependencies: [out] }, [{}]);
      it.sample(cmd, images[flaw(0, 1)]);
    },
  ],
  'a barrier in a subpass covers only that subpass': [
    'WRITE_AFTER_WRITE',
    /'shader-storage-write'/,
    (cmd, it, flaw) => {
      const stamp = { fragment: 'stamp', descriptor: it.buffer() };
      const between = () =>
        cmd.pipelineBarrier2({
          dependencyFlags: 'by-region',
          memoryBarriers: [masks(STAMPS, STAMPS)],
        });
      const dependencies = [{ ...TO_ITSELF, ...masks(STAMPS, STAMPS) }];
      it.pass(cmd, [[it.image()]], { subpasses: [drawnTo(0)], dependencies }, [
        stamp,
        between,
        ...flaw([stamp], []),
      ]);
      if (flaw(false, true)) it.paint(cmd, stamp);
    },
  ],
};

onEachDriver('Hazards in passes', (open) => {
  for (const [name, [code, message, program]] of Object.entries(CASES)) {
    it(name, () => {
      const studio = new Studio(open({ hazards: true }));
      run(studio.device, (cmd) => program(cmd, studio, (right) => right));
      refuses(
        `HAZARD_${code}`,
        () => run(studio.device, (cmd) => program(cmd, studio, (_, wrong) => wrong)),
        message,
      );
      excuseOldLayer('missingSubpassDependency');
    });
  }
});

describe('A pass on some layers of a view', () => {
  for (const hazards of [false, true]) {
    it(`transitions only the framebuffer's, with hazards ${hazards ? 'on' : 'off'}`, () => {
      const studio = new Studio(paperDevice({ hazards }));
      const { device } = studio;
      const image = studio.image('general', { arrayLayers: 3 });
      const renderPass = device.createRenderPass({
        attachments: [
          { format: COLOR, initialLayout: 'general', finalLayout: 'transfer-src-optimal' },
        ],
        subpasses: [drawnTo(0)],
      });
      const framebuffer = device.createFramebuffer({
        renderPass,
        attachments: [image.createView()],
        layers: 2,
        ...extent,
      });
      const from = (baseArrayLayer: number, layout: 'general' | 'transfer-src-optimal') => () =>
        run(device, (cmd) =>
          transition(cmd, image, layout, 'general', { baseArrayLayer, layerCount: 1 }),
        );
      run(device, (cmd) => {
        cmd.clearColorImage(image, 'general', { float32: [0, 0, 0, 0] }, [{ baseArrayLayer: 2 }]);
        cmd.beginRenderPass({ renderPass, framebuffer });
        cmd.endRenderPass();
      });
      assert.throws(from(2, 'transfer-src-optimal'), /is in 'general'/);
      from(2, 'general')();
      from(1, 'transfer-src-optimal')();
    });
  }

  it("renders to only layerCount's", () => {
    const studio = new Studio(paperDevice({ hazards: true }));
    const image = studio.image('general', { arrayLayers: 2 });
    const render = (layerCount: number) => () =>
      run(studio.device, (cmd) => {
        cmd.clearColorImage(image, 'general', { float32: [0, 0, 0, 0] }, [{ baseArrayLayer: 1 }]);
        cmd.beginRendering({
          layerCount,
          colorAttachments: [{ imageView: image.createView(), imageLayout: 'general' }],
        });
        cmd.endRendering();
      });
    render(1)();
    refuses('HAZARD_READ_AFTER_WRITE', render(2), /layer 1/);
  });
});
