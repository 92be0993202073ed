// With hazards off, so that what is placed is seen only in what the driver is given.
import assert from 'node:assert/strict';
import type { CommandBuffer, Device, SubmitOptions } from '../../lib/index.js';
import { barriersOf, stagesAt } from '../../lib/tape/dependencies.js';
import { Barrier, Header, Op } from '../../lib/tape/ops.js';
import { stages } from '../../lib/vulkan/masks.js';
import { COLOR, Studio } from '../hazards/studio.js';
import { DISCRETE_FAMILIES, paperDevice } from '../support/paper-device.js';
import { fullBarrier, makeBuffer, recorded, refuses, shader } from '../support/programs.js';
import { automatic } from './automatic.js';

describe('Automatic barriers on entry', () => {
  let device: Device;
  let given: string[] = [];
  const AGAIN = { simultaneousUse: true };
  /** The stages of each barrier that a submit records. */
  const entryOf = (cmd: CommandBuffer, queue = 0, options?: SubmitOptions) => {
    given = [];
    device.queues[queue].submit([cmd], options);
    return given;
  };

  beforeEach(() => {
    const record = (_id: number, _flags: number, words: Int32Array) => {
      const op: Op = words[0] & Header.OpMask;
      for (const { at } of op === Op.PipelineBarrier2 ? barriersOf(words, 1) : []) {
        const sides = [Barrier.SrcStage, Barrier.DstStage].map((field) =>
          stagesAt(words, at + field),
        );
        given.push(
          sides
            .map(({ lo, hi }) =>
              stages
                .rowsOf(lo, hi)
                .map(({ name }) => name)
                .join('+'),
            )
            .join(' > '),
        );
      }
    };
    device = paperDevice({
      families: DISCRETE_FAMILIES,
      features: { maintenance9: false },
      native: { record },
    });
  });

  it('are none when nothing is pending, and follow the frame before when it is', () => {
    const [a, b] = [makeBuffer(device), makeBuffer(device)];
    const cmd = automatic(device, (cmd) => cmd.copyBuffer(a, b), AGAIN);
    assert.deepEqual(entryOf(cmd), []);
    assert.deepEqual(entryOf(cmd), ['copy > copy']);
    assert.deepEqual(entryOf(automatic(device, (cmd) => cmd.fillBuffer(a, 0, 4, 0))), [
      'copy > clear',
    ]);
    device.queue.submit([]).waitSync();
    assert.deepEqual(entryOf(cmd), []);
  });

  it('follow all of hand-written work, once', () => {
    const buffer = makeBuffer(device);
    const read = () => automatic(device, (cmd) => cmd.copyBuffer(buffer, makeBuffer(device)));
    device.queue.submit([recorded(device, (cmd) => cmd.fillBuffer(buffer, 0, 4, 0))]);
    assert.deepEqual(entryOf(read()), ['all-commands > copy']);
    assert.deepEqual(entryOf(read()), []);
    assert.deepEqual(entryOf(automatic(device, (cmd) => new Studio(device).copy(cmd, buffer))), [
      'all-commands > compute-shader',
    ]);
  });

  it('refuse to stand in for a semaphore', () => {
    const [buffer, semaphore] = [makeBuffer(device), device.createSemaphore()];
    const read = () => automatic(device, (cmd) => cmd.copyBuffer(buffer, makeBuffer(device)));
    const write = automatic(device, (cmd) => cmd.fillBuffer(buffer, 0, 4, 0));
    device.queue.submit([recorded(device, (cmd) => cmd.fillBuffer(buffer, 0, 4, 0))], {
      signal: semaphore,
    });
    refuses(
      'BARRIER_CANNOT_BE_PLACED',
      () => entryOf(read(), 1),
      /may still be writing[^]*semaphore/,
    );
    const wait = { semaphore, stageMask: 'compute-shader' } as const;
    assert.deepEqual(entryOf(read(), 1, { wait }), ['all-commands > copy']);
    // Two queues may read at once.
    entryOf(read(), 0);
    refuses('BARRIER_CANNOT_BE_PLACED', () => entryOf(write, 0), /may still be using/);
  });

  it('are placed before each of the secondaries of one call', () => {
    const [a, b, c] = [0, 1, 2].map(() => makeBuffer(device));
    const level = { level: 'secondary' } as const;
    const secondaries = [
      automatic(device, (cmd) => cmd.copyBuffer(a, b), {}, level),
      recorded(device, (cmd) => cmd.copyBuffer(b, c), level),
    ];
    const cmd = automatic(device, (cmd) => cmd.executeCommands(secondaries));
    assert.deepEqual(
      cmd.insertedBarriers.map(
        ({ dependency }) => dependency.bufferMemoryBarriers?.[0].buffer === b,
      ),
      [true],
    );
  });

  it("follow a hand-written secondary's last use of an image, which it does not note", () => {
    const studio = new Studio(device);
    const [source, target] = [studio.image(), studio.image()];
    const pipeline = device.createComputePipeline({ code: shader('image-copy.comp') });
    const set = pipeline.createDescriptorSet(0, [source.createView(), target.createView()]);
    const twice = (cmd: CommandBuffer) => {
      cmd.bindPipeline(pipeline);
      cmd.bindDescriptorSets(0, [set]);
      cmd.dispatch(1);
      fullBarrier(cmd);
      cmd.dispatch(1);
    };
    const cmd = automatic(device, (cmd) => {
      cmd.executeCommands([recorded(device, twice, { level: 'secondary' })]);
      cmd.copyImageToBuffer(target, 'general', makeBuffer(device));
    });
    assert.deepEqual(cmd.insertedBarriers[0].dependency.imageMemoryBarriers?.[0].srcAccessMask, [
      'shader-storage-write',
    ]);
  });

  it("refuse a secondary in a hand-written primary's pass", () => {
    const imageView = new Studio(device).image('color-attachment-optimal').createView();
    const secondary = automatic(
      device,
      () => undefined,
      { inheritanceInfo: { colorAttachmentFormats: [COLOR] } },
      { level: 'secondary' },
    );
    const record = (cmd: CommandBuffer) => {
      cmd.beginRendering({
        flags: 'contents-secondary-command-buffers',
        colorAttachments: [{ imageView }],
      });
      cmd.executeCommands([secondary]);
      cmd.endRendering();
    };
    refuses(
      'BARRIER_CANNOT_BE_PLACED',
      () => recorded(device, record),
      /Begin this primary with barriers: 'auto'/,
    );
    automatic(device, record);
  });
});
