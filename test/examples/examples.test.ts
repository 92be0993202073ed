import assert from 'node:assert/strict';
import { PNG } from 'pngjs';
import { attend } from '../../examples/attention.js';
import { referenceEdges } from '../../examples/edges-reference.js';
import { findEdges, SIZE } from '../../examples/edges.js';
import { png } from '../../examples/files.js';
import { drawParticles } from '../../examples/particles.js';
import type { Device } from '../../lib/index.js';
import { onEachDriver } from '../support/devices.js';
import { wrong } from '../support/programs.js';

/** The device, with the wait for the event of this label left out. */
function withoutWait(device: Device, label: string) {
  const create = device.createCommandBuffer.bind(device);
  device.createCommandBuffer = (options) => {
    const cmd = create(options);
    const wait = cmd.waitEvents2.bind(cmd);
    cmd.waitEvents2 = (events, dependencies) => {
      const isKept = (_: unknown, index: number) => events[index].label !== label;
      if (events.some(isKept)) wait(events.filter(isKept), dependencies.filter(isKept));
    };
    return cmd;
  };
  return wrong(device);
}

onEachDriver(
  'The examples',
  (open) => {
    it('find the edges that the CPU finds', async () => {
      const { picture, histogram } = await findEdges(wrong(open({ hazards: true })));
      const expected = referenceEdges(SIZE);
      assert.equal(Buffer.compare(picture, expected.picture), 0);
      assert.equal(Buffer.compare(histogram, expected.histogram), 0);
      assert.equal(Buffer.compare(PNG.sync.read(png(picture, SIZE)).data, picture), 0);
    });

    it('draw particles that have moved off the axis they start on', async () => {
      const pixels = await drawParticles(wrong(open({ hazards: true })));
      const brightness = (x: number, y: number) =>
        pixels
          .subarray((y * SIZE + x) * 4)
          .slice(0, 3)
          .reduce((a, b) => a + b);
      const litInColumn = Array.from({ length: SIZE }, (_, y) => brightness(SIZE / 2, y)).filter(
        (value) => value > 150,
      ).length;
      assert.ok(brightness(0, 0) < 20 && brightness(SIZE / 2, SIZE / 2) > 600);
      assert.ok(litInColumn > 60, `${litInColumn} pixels are lit`);
    });

    it('attend to tokens as the CPU does', async () => {
      const error = await attend(wrong(open({ hazards: true })));
      assert.ok(error < 1e-4, `off by ${error}`);
    });

    for (const [example, label] of [
      [findEdges, 'scene drawn'],
      [findEdges, 'backdrop drawn'],
      [findEdges, 'blur done'],
      [drawParticles, 'particles moved'],
    ] as const) {
      it(`race without the wait for "${label}"`, async () => {
        await assert.rejects(example(withoutWait(open({ hazards: true }), label)), {
          code: 'HAZARD_READ_AFTER_WRITE',
        });
      });
    }
  },
  true,
);
