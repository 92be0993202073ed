import assert from 'node:assert/strict';
import type { CommandBuffer, Device, InsertedBarrier } from '../../lib/index.js';
import {
  COLOR,
  COLOR_READ,
  COLOR_WRITE,
  dependency,
  DEPTH_WRITING,
  Studio,
} from '../hazards/studio.js';
import { onEachDriver } from '../support/devices.js';
import { paperDevice } from '../support/paper-device.js';
import {
  makeBuffer,
  makeImage,
  recorded,
  refuses,
  texels,
  TRANSFER_DEPENDENCY,
  words,
  wrong,
} from '../support/programs.js';
import { automatic } from './automatic.js';

const places = ({ insertedBarriers }: CommandBuffer) =>
  insertedBarriers.map(
    ({ lowering, afterCommand, beforeCommand }) => `${lowering} ${afterCommand} ${beforeCommand}`,
  );
const buffersOf = (device: Device, count: number) =>
  Array.from({ length: count }, (_, index) => makeBuffer(device, { label: 'abcdef'[index] }));
const RED = { float32: [1, 0, 0, 1] } as const;

onEachDriver('Automatic barriers', (open) => {
  for (const synchronization2 of [true, false]) {
    const lowering = synchronization2 ? 'synchronization2' : 'legacy';
    it(`are ${lowering} events around independent work, and else pipeline barriers`, () => {
      const device = open({ hazards: true, features: { synchronization2 } });
      const [a, b, c, d] = buffersOf(device, 4);
      const cmd = automatic(device, (cmd) => {
        cmd.fillBuffer(a, 0, 'whole', 7);
        cmd.fillBuffer(d, 0, 'whole', 1);
        cmd.copyBuffer(a, b);
        cmd.copyBuffer(b, c);
      });
      assert.deepEqual(places(cmd), [`${lowering} 1 3`, 'pipeline-barrier 3 4']);
      for (let run = 0; run < 2; run++) device.queue.submit([cmd]).waitSync();
      assert.deepEqual(words(c, 2), [7, 7]);
    });
  }

  it('take an image through the layouts that its commands name, on every submit', () => {
    const device = open();
    const [image, [buffer]] = [makeImage(device), buffersOf(device, 1)];
    const record = (cmd: CommandBuffer) => {
      cmd.clearColorImage(image, 'transfer-dst-optimal', RED);
      cmd.copyImageToBuffer(image, 'transfer-src-optimal', buffer);
    };
    const cmd = automatic(device, record, { simultaneousUse: true });
    for (let frame = 0; frame < 3; frame++) device.queue.submit([cmd]);
    device.queue.submit([]).waitSync();
    assert.equal(words(buffer)[15], 0xff0000ff);
    assert.equal(texels(device, image, 'transfer-src-optimal')[0], 0xff0000ff);
  });

  it('serve generateMipmaps, and each level and aspect by itself', () => {
    const studio = new Studio(open({ hazards: true }));
    const { device } = studio;
    const [image, buffer] = [studio.image('undefined', { mipLevels: 3 }), studio.buffer()];
    const depth = studio.depth('undefined');
    const cmd = automatic(device, (cmd) => {
      cmd.clearColorImage(image, 'general', RED, [{ levelCount: 1 }]);
      cmd.generateMipmaps(image, {
        oldLayout: 'transfer-dst-optimal',
        newLayout: 'shader-read-only-optimal',
      });
      studio.paintDepth(cmd, depth, DEPTH_WRITING, { imageLayout: undefined, loadOp: 'clear' });
      cmd.copyImageToBuffer(image, 'transfer-src-optimal', buffer, [
        { imageSubresource: { mipLevel: 2 } },
      ]);
      studio.sample(cmd, depth, 'depth-stencil-read-only-optimal');
    });
    device.queue.submit([cmd]).waitSync();
    assert.equal(words(buffer)[0], 0xff0000ff);
  });

  for (const separateDepthStencilLayouts of [true, false]) {
    it(`move depth and stencil ${separateDepthStencilLayouts ? 'apart' : 'together'}`, () => {
      const device = open({ hazards: true, features: { separateDepthStencilLayouts } });
      const [image, [buffer]] = [
        makeImage(device, { format: 'd32-sfloat-s8-uint' }),
        buffersOf(device, 1),
      ];
      const cmd = automatic(device, (cmd) => {
        cmd.clearDepthStencilImage(image, 'transfer-dst-optimal', { depth: 1, stencil: 9 });
        cmd.copyImageToBuffer(image, 'transfer-src-optimal', buffer, [
          { imageSubresource: { aspectMask: 'stencil' } },
        ]);
      });
      const [{ subresourceRange }] = cmd.insertedBarriers[0].dependency.imageMemoryBarriers ?? [];
      assert.deepEqual(
        subresourceRange?.aspectMask,
        separateDepthStencilLayouts ? ['stencil'] : ['depth', 'stencil'],
      );
      for (let run = 0; run < 2; run++) device.queue.submit([cmd]).waitSync();
      assert.equal(words(buffer)[0], 0x09090909);
    });
  }

  it("leave the program's own events working when they move on the tape", () => {
    const device = open({ hazards: true });
    const [[a, b, c, d], event] = [buffersOf(device, 4), device.createEvent()];
    const cmd = automatic(device, (cmd) => {
      cmd.fillBuffer(a, 0, 'whole', 5);
      cmd.copyBuffer(a, b);
      cmd.setEvent2(event, TRANSFER_DEPENDENCY);
      cmd.copyBuffer(b, c);
      cmd.waitEvents2([event], [TRANSFER_DEPENDENCY]);
      cmd.copyBuffer(c, d);
    });
    device.queue.submit([cmd]).waitSync();
    assert.equal(words(d)[0], 5);
  });

  it('show in a trace, with the work that they span', () => {
    const device = open();
    const [a, b, c] = buffersOf(device, 3);
    const trace = device.startTrace();
    const cmd = automatic(device, (cmd) => {
      cmd.fillBuffer(a, 0, 'whole', 7);
      cmd.fillBuffer(c, 0, 'whole', 1);
      cmd.copyBuffer(a, b);
      cmd.fillBuffer(b, 0, 4, 1);
    });
    device.queue.submit([cmd]).waitSync();
    words(b);
    trace.stop();
    assert.deepEqual(
      trace.arrows.map(({ label, work }) => [label, work]),
      [
        ['auto: buffer "a"', { fillBuffer: 1 }],
        ['auto: buffer "b"', {}],
      ],
    );
  });
});

describe('Automatic barriers', () => {
  let studio: Studio;
  let device: Device;
  beforeEach(() => {
    studio = new Studio((device = paperDevice({ hazards: true })));
  });

  it('are none among independent commands, or without the option', () => {
    const [a, b, c] = buffersOf(device, 3);
    const record = (cmd: CommandBuffer) => {
      cmd.copyBuffer(a, b);
      cmd.copyBuffer(a, c, [{ size: 64 }]);
      cmd.fillBuffer(c, 64, 64, 0);
    };
    assert.deepEqual(automatic(device, record).insertedBarriers, []);
    assert.deepEqual(recorded(device, (cmd) => (record(cmd), record(cmd))).insertedBarriers, []);
    refuses(
      'INVALID_ARGUMENT',
      () => automatic(device, record, { barriers: wrong('automatic') }),
      /'auto'/,
    );
  });

  it('have the narrowest stages, accesses and range, and say why', () => {
    const [a, b] = buffersOf(device, 2);
    const cmd = automatic(device, (cmd) => {
      cmd.fillBuffer(a, 0, 128, 0);
      studio.copy(cmd, { buffer: a, offset: 64 }, b);
      cmd.fillBuffer(a, 128, 4, 0);
    });
    const [read, write] = cmd.insertedBarriers;
    const masks = {
      srcStageMask: ['clear'],
      srcAccessMask: ['transfer-write'],
      dstStageMask: ['compute-shader'],
    };
    assert.deepEqual(read.dependency, {
      bufferMemoryBarriers: [
        { ...masks, dstAccessMask: ['shader-storage-read'], buffer: a, offset: 64, size: 64 },
      ],
    });
    assert.equal(read.dependency.bufferMemoryBarriers[0].buffer, a);
    assert.match(
      read.reason,
      /^bytes 64 to 127 of buffer "a": fillBuffer \(.*command 1\) writes it, then dispatch .* reads it\.$/,
    );
    assert.deepEqual(write.dependency, {
      memoryBarriers: [
        {
          srcStageMask: ['compute-shader'],
          srcAccessMask: [],
          dstStageMask: ['clear'],
          dstAccessMask: [],
        },
      ],
    });
  });

  it('merge what falls at one point, and repeat nothing', () => {
    const [a, b, c, d, e] = buffersOf(device, 5);
    const cmd = automatic(device, (cmd) => {
      cmd.fillBuffer(a, 0, 'whole', 0);
      cmd.fillBuffer(b, 0, 'whole', 0);
      studio.dispatch(cmd, 'mix', [a, b, c]);
      studio.dispatch(cmd, 'mix', [a, b, d]);
      studio.copy(cmd, a, e);
    });
    assert.deepEqual(places(cmd), ['pipeline-barrier 2 5']);
    assert.equal(cmd.insertedBarriers[0].dependency.bufferMemoryBarriers?.length, 2);
  });

  it('are all pipeline barriers where events are unwanted or missing', () => {
    for (const each of [
      paperDevice({ features: { events: false } }),
      paperDevice({ families: [4] }),
    ]) {
      const [a, b, c] = buffersOf(each, 3);
      const cmd = automatic(
        each,
        (cmd) => (cmd.fillBuffer(a, 0, 4, 0), cmd.fillBuffer(c, 0, 4, 0), cmd.copyBuffer(a, b)),
      );
      assert.deepEqual(places(cmd), ['pipeline-barrier 1 3']);
    }
  });

  it('can be pasted back by hand', () => {
    const [[a, b, c], image] = [buffersOf(device, 3), studio.image('transfer-dst-optimal')];
    const commands: ((cmd: CommandBuffer) => void)[] = [
      (cmd) => cmd.fillBuffer(a, 0, 'whole', 0),
      (cmd) => cmd.copyBufferToImage(a, image, 'transfer-dst-optimal'),
      (cmd) => cmd.fillBuffer(c, 0, 'whole', 0),
      (cmd) => cmd.copyImageToBuffer(image, 'transfer-src-optimal', b),
    ];
    const { insertedBarriers } = automatic(device, (cmd) => commands.forEach((each) => each(cmd)));
    const byHand = (kept: InsertedBarrier[]) => {
      const cmd = recorded(device, (cmd) => {
        const open = new Map<InsertedBarrier, ReturnType<CommandBuffer['beginBarrier']>>();
        commands.forEach((command, index) => {
          for (const [{ beforeCommand }, begun] of open)
            if (beforeCommand === index + 1) cmd.endBarrier(begun);
          command(cmd);
          for (const each of kept)
            if (each.afterCommand === index + 1) open.set(each, cmd.beginBarrier(each.dependency));
        });
      });
      device.queue.submit([cmd]);
    };
    for (const left of insertedBarriers)
      assert.throws(() => byHand(insertedBarriers.filter((each) => each !== left)));
    byHand(insertedBarriers);
  });

  it('count hand-written barriers and events, and make up what those lack', () => {
    const [[a, b, c], event] = [buffersOf(device, 3), device.createEvent({ label: 'own' })];
    const cmd = automatic(device, (cmd) => {
      cmd.fillBuffer(a, 0, 'whole', 0);
      cmd.setEvent2(event, TRANSFER_DEPENDENCY);
      cmd.waitEvents2([event], [TRANSFER_DEPENDENCY]);
      cmd.copyBuffer(a, b);
      cmd.pipelineBarrier2(TRANSFER_DEPENDENCY);
      cmd.copyBuffer(b, c);
      studio.copy(cmd, b);
    });
    assert.deepEqual(places(cmd), ['synchronization2 4 9']);
    device.queue.submit([cmd]).waitSync();
    refuses(
      'BARRIER_CANNOT_BE_PLACED',
      () => device.queue.submit([cmd]),
      /"own", which is still signalled/,
    );
    event.reset();
    device.queue.submit([cmd]);
  });

  it('stand before the pass that needs them', () => {
    const [vertices, texture] = [studio.buffer(), studio.image('undefined')];
    const cmd = automatic(device, (cmd) => {
      cmd.fillBuffer(vertices, 0, 'whole', 0);
      cmd.clearColorImage(texture, 'transfer-dst-optimal', RED);
      studio.paint(cmd, {
        vertices,
        fragment: 'sampled',
        descriptor: studio.sampled(texture, 'shader-read-only-optimal'),
      });
    });
    assert.deepEqual(places(cmd), ['pipeline-barrier 2 3']);
    device.queue.submit([cmd]);
  });

  it("take no credit for a render pass's external dependencies", () => {
    const [image, buffer] = [studio.image(), studio.buffer()];
    const record = (cmd: CommandBuffer) => {
      cmd.clearColorImage(image, 'general', RED);
      studio.pass(
        cmd,
        [[image, { loadOp: 'load' }]],
        {
          subpasses: [{ colorAttachments: [{ attachment: 0, layout: 'general' }] }],
          dependencies: [
            dependency('external', 0, 'transfer transfer-write', COLOR_READ),
            dependency(0, 'external', COLOR_WRITE, 'transfer transfer-read'),
          ],
        },
        [],
      );
      cmd.copyImageToBuffer(image, 'general', buffer);
    };
    device.queue.submit([recorded(device, record)]).waitSync();
    assert.deepEqual(places(automatic(device, record)), [
      'pipeline-barrier 1 2',
      'pipeline-barrier 3 4',
    ]);
  });

  it('refuse what no barrier before a pass can mend', () => {
    const [plain, heard] = [new Studio(paperDevice()), [] as string[]];
    const inOnePass = (on: Studio, ...draws: Parameters<Studio['draw']>[1][]) =>
      automatic(on.device, (cmd) => {
        cmd.beginRendering({ colorAttachments: [{ imageView: on.image().createView() }] });
        for (const draw of draws) on.draw(cmd, { colorAttachmentFormats: [COLOR], ...draw });
        cmd.endRendering();
      });
    const stamps = (on: Studio, descriptor = on.buffer()) =>
      inOnePass(on, { fragment: 'stamp', descriptor }, { fragment: 'uniform', descriptor });
    refuses('HAZARD_READ_AFTER_WRITE', () => stamps(plain), /^end: draw[^]*End it between them/);
    const lenient = new Studio(paperDevice({ hazards: ({ code }) => void heard.push(code) }));
    lenient.device.queue.submit([stamps(lenient)]);
    assert.deepEqual(heard, ['HAZARD_READ_AFTER_WRITE']);

    const texture = plain.image();
    const sampling = (['general', 'shader-read-only-optimal'] as const).map((layout) => ({
      fragment: 'sampled',
      descriptor: plain.sampled(texture, layout),
    }));
    refuses(
      'BARRIER_CANNOT_BE_PLACED',
      () => inOnePass(plain, ...sampling),
      /Name one layout for both/,
    );
  });

  it('refuse a rendering that spans command buffers', () => {
    const colorAttachments = [{ imageView: studio.image().createView() }];
    for (const flags of ['suspending', 'resuming'] as const) {
      const record = (cmd: CommandBuffer) => (
        cmd.beginRendering({ flags, colorAttachments }),
        cmd.endRendering()
      );
      refuses('BARRIER_CANNOT_BE_PLACED', () => automatic(device, record), /spans command buffers/);
    }
  });

  it('give their events back', () => {
    const [a, b, c] = buffersOf(device, 3);
    const cmd = device.createCommandBuffer();
    for (let frame = 0; frame < 20; frame++) {
      cmd.begin({ barriers: 'auto' });
      cmd.fillBuffer(a, 0, 4, 0);
      cmd.fillBuffer(c, 0, 4, 0);
      cmd.copyBuffer(a, b);
      cmd.end();
      device.queue.submit([cmd]).waitSync();
    }
    assert.equal(device.stats.events, 1);
  });
});
