import assert from 'node:assert/strict';
import type { Buffer, CommandBuffer, Device } from '../../lib/index.js';
import { DISCRETE_FAMILIES, paperDevice } from '../support/paper-device.js';
import { recorded, refuses, run } from '../support/programs.js';
import { barrier, COLOR, Studio } from './studio.js';

const VERTEX_READ = 'vertex-input vertex-attribute-read';
const FILL = 'transfer transfer-write';
/** The number of a pass's first draw, within the pass. */
const FIRST_DRAW = 7;

describe('The reads of many draws', () => {
  let device: Device;
  let studio: Studio;
  let vertices: Buffer;
  beforeEach(() => {
    studio = new Studio(
      (device = paperDevice({
        hazards: true,
        families: DISCRETE_FAMILIES,
        features: { maintenance9: false },
      })),
    );
    vertices = studio.buffer('device');
  });

  /** Draw i reads the 12 bytes from 32 * i on. */
  function drawFive(cmd: CommandBuffer, afterEach?: (index: number) => void) {
    const call = () => {
      for (let i = 0; i < 5; i++) {
        cmd.draw(3, 1, 8 * i);
        afterEach?.(i);
      }
    };
    studio.paint(cmd, { vertices, call });
  }

  const raceIn = (code: string, record: (cmd: CommandBuffer) => void) =>
    refuses(code, () => run(device, record)).hazard;

  it('race with a later write only where one of them lies, and name that draw', () => {
    run(device, (cmd) => (drawFive(cmd), cmd.fillBuffer(vertices, 44, 20, 0)));
    const race = raceIn(
      'HAZARD_WRITE_AFTER_READ',
      (cmd) => (drawFive(cmd), cmd.fillBuffer(vertices, 80, 20, 0)),
    );
    assert.deepEqual(
      [race?.earlier.commandNumber, race?.bytes],
      [FIRST_DRAW + 3, { offset: 96, size: 4 }],
    );
  });

  it('do so with an earlier write too, unless a barrier shows it', () => {
    run(device, (cmd) => (cmd.fillBuffer(vertices, 44, 20, 0), drawFive(cmd)));
    const race = raceIn(
      'HAZARD_READ_AFTER_WRITE',
      (cmd) => (cmd.fillBuffer(vertices, 80, 20, 0), drawFive(cmd)),
    );
    assert.equal(race?.later.commandNumber, 1 + FIRST_DRAW + 3);
    const shown = (cmd: CommandBuffer) => {
      cmd.fillBuffer(vertices, 0, 'whole', 0);
      barrier(cmd, FILL, VERTEX_READ);
      drawFive(cmd);
    };
    run(device, shown);
    raceIn('HAZARD_WRITE_AFTER_READ', (cmd) => (shown(cmd), cmd.fillBuffer(vertices, 64, 4, 0)));
  });

  it('race with a write of a later submission, and each is told to a handler', () => {
    const heard: (number | undefined)[] = [];
    studio = new Studio(
      (device = paperDevice({
        hazards: ({ hazard }) => heard.push(hazard?.earlier.commandNumber),
      })),
    );
    vertices = studio.buffer();
    const fill = recorded(device, (cmd) => cmd.fillBuffer(vertices, 32, 64, 0));
    const frames = [0, 1, 2].map(() => recorded(device, (cmd) => drawFive(cmd)));
    device.queue.submit([frames[0]]).waitSync();
    for (const cmd of [frames[1], frames[2], fill]) device.queue.submit([cmd]);
    assert.deepEqual(heard, [FIRST_DRAW + 1, FIRST_DRAW + 2]);
  });

  it('do not include those of a refused draw', () => {
    const indices = studio.buffer();
    run(device, (cmd) => {
      const call = () => {
        cmd.bindIndexBuffer(indices, 0, 'uint16');
        cmd.drawIndexed(4);
        cmd.bindVertexBuffers(0, [vertices], [1]);
        for (const first of [8, 16])
          assert.throws(() => cmd.drawIndexed(4, 1, first), { name: 'ValidationError' });
        cmd.bindVertexBuffers(0, [vertices]);
        cmd.drawIndexed(4, 1, 32);
      };
      const vertexInputState = {
        vertexBindingDescriptions: [{ stride: 4 }],
        vertexAttributeDescriptions: [{ location: 0, format: 'r32-sfloat' as const }],
      };
      studio.paint(cmd, { vertices, call, vertexInputState });
      cmd.fillBuffer(indices, 8, 56, 0);
    });
  });

  it('keep their order with a draw that writes', () => {
    const options = { colorAttachmentFormats: [COLOR] } as const;
    const stampBetween = (offset: number) => (cmd: CommandBuffer) =>
      drawFive(cmd, (index) => {
        if (index !== 2) return;
        studio.draw(cmd, {
          ...options,
          fragment: 'stamp',
          descriptor: { buffer: vertices, offset, size: 16 },
        });
        studio.draw(cmd, { ...options, call: () => undefined }, vertices);
      });
    raceIn('HAZARD_WRITE_AFTER_READ', stampBetween(32));
    raceIn('HAZARD_READ_AFTER_WRITE', stampBetween(96));
    run(device, stampBetween(48));
  });

  it('each need their own bytes from another queue family', () => {
    const queue = device.queues.find(({ familyIndex }) => familyIndex === 1);
    const fillThere = (offset: number) =>
      queue
        ?.submit([recorded(device, (cmd) => cmd.fillBuffer(vertices, offset, 4, 0), { queue })])
        .waitSync();
    fillThere(44);
    run(device, drawFive);
    fillThere(96);
    refuses(
      'VUID-vkQueueSubmit-pSubmits-02808',
      () => run(device, drawFive),
      new RegExp(`command ${FIRST_DRAW + 3}\\)`),
    );
  });
});
