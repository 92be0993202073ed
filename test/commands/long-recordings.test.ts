import assert from 'node:assert/strict';
import { availableParallelism } from 'node:os';
import type { NativeDevice } from '../../binding.js';
import type { BeginOptions, CommandBuffer, Device } from '../../lib/index.js';
import { onEachDriver } from '../support/devices.js';
import { paperDevice } from '../support/paper-device.js';
import {
  fullBarrier,
  makeBuffer,
  refuses,
  shader,
  TRANSFER_DEPENDENCY,
  words,
} from '../support/programs.js';
import { skipOnThisDriver } from '../support/skips.js';

const ROUNDS = 400;

/** Each round adds its number to a sum, through a set of its own and an event. */
class Summing {
  readonly sum;
  readonly pipeline;
  readonly event;

  constructor(readonly device: Device) {
    this.sum = makeBuffer(device);
    this.pipeline = device.createComputePipeline({
      code: shader('scale.comp'),
      specialization: { 7: 1 },
    });
    this.event = device.createEvent();
  }

  begin(cmd = this.device.createCommandBuffer(), options?: BeginOptions) {
    cmd.begin(options);
    cmd.fillBuffer(this.sum, 0, 'whole', 0);
    cmd.bindPipeline(this.pipeline);
    return cmd;
  }

  round(cmd: CommandBuffer, number: number) {
    fullBarrier(cmd);
    cmd.setEvent2(this.event, TRANSFER_DEPENDENCY);
    cmd.bindDescriptors(0, [this.sum]);
    cmd.pushConstants(new Uint32Array([number]));
    cmd.dispatch(1);
    cmd.waitEvents2([this.event], [TRANSFER_DEPENDENCY]);
    cmd.resetEvent2(this.event, 'all-commands');
  }

  rounds(cmd: CommandBuffer, count = ROUNDS) {
    for (let number = 1; number <= count; number++) this.round(cmd, number);
    return cmd;
  }

  check(cmd: CommandBuffer, count = ROUNDS) {
    cmd.end();
    this.device.queue.submit([cmd]).waitSync();
    assert.deepEqual(words(this.sum, 1), [(count * (count + 1)) / 2]);
  }
}

onEachDriver('A long recording', (open) => {
  it('runs whole, beside another and among other calls and refused ones', () => {
    const device = open();
    const both = [new Summing(device), new Summing(device)];
    const cmds = both.map((each) => each.begin());
    for (let number = 1; number <= ROUNDS; number++) {
      both.forEach((each, index) => each.round(cmds[index], number));
      refuses('VUID-vkCmdFillBuffer-size-00028', () => cmds[0].fillBuffer(both[1].sum, 0, 3, 0));
      if (number % 50 === 0) makeBuffer(device).destroy();
    }
    both.forEach((each, index) => each.check(cmds[index]));
  });

  it('runs whole when it is far ahead of the driver, and again when it is recorded anew', () => {
    const summing = new Summing(open());
    const cmd = summing.begin();
    summing.check(summing.rounds(cmd, 3000), 3000);
    summing.check(summing.rounds(summing.begin(cmd), 3500), 3500);
  });

  it('can go on after an end() that was refused, between calls or within one', () => {
    const summing = new Summing(open());
    const cmd = summing.rounds(summing.begin());
    const region = {
      get size() {
        refuses('INVALID_ARGUMENT', () => cmd.end());
        return 0;
      },
    };
    refuses('VUID-VkBufferCopy-size-01988', () =>
      cmd.copyBuffer(summing.sum, summing.sum, [region]),
    );
    const pool = summing.device.createQueryPool({ queryType: 'occlusion', queryCount: 1 });
    cmd.resetQueryPool(pool);
    cmd.beginQuery(pool, 0);
    refuses('VUID-vkEndCommandBuffer-commandBuffer-00061', () => cmd.end());
    cmd.endQuery(pool, 0);
    summing.round(cmd, ROUNDS + 1);
    summing.check(cmd, ROUNDS + 1);
  });

  it('can be begun again half way', () => {
    const summing = new Summing(open());
    const cmd = summing.rounds(summing.begin());
    summing.check(summing.rounds(summing.begin(cmd), 100), 100);
    summing.rounds(summing.begin(cmd));
    summing.check(summing.rounds(summing.begin(cmd), 3), 3);
  });

  it('is refused at its end if its pipeline is destroyed or its set updated on the way', () => {
    const device = open();
    const other = makeBuffer(device);
    for (const spoil of ['destroy', 'update']) {
      const summing = new Summing(device);
      const set = summing.pipeline.createDescriptorSet(0, [other]);
      const cmd = summing.rounds(summing.begin());
      cmd.bindDescriptorSets(0, [set]);
      cmd.dispatch(1);
      if (spoil === 'destroy') summing.pipeline.destroy();
      else set.update([summing.sum]);
      for (let i = 0; i < 2000; i++) cmd.fillBuffer(other, 0, 4, i);
      refuses('VUID-vkEndCommandBuffer-commandBuffer-00059', () => cmd.end());
      const next = new Summing(device);
      next.check(next.rounds(next.begin(cmd)));
    }
  });

  it('can be destroyed half way, and so can its device', () => {
    const summing = new Summing(open());
    summing.rounds(summing.begin()).destroy();
    const cmd = summing.rounds(summing.begin());
    summing.device.destroy();
    refuses('VUID-vkCmdDispatch-commandBuffer-parameter', () => cmd.dispatch(1));
  });
});

describe('A long recording', () => {
  before(function () {
    if (availableParallelism() < 2) skipOnThisDriver(this, 'a second core');
  });

  function partsAhead(record: (summing: Summing) => CommandBuffer) {
    let count = 0;
    const recordAhead: NativeDevice['recordAhead'] = (_id, _beginning, _words, length) =>
      void (count += Number(length > 0));
    record(new Summing(paperDevice({ native: { recordAhead } }))).end();
    return count;
  }

  it('goes to another thread in parts', () => {
    assert.equal(
      partsAhead((summing) => summing.rounds(summing.begin())),
      6,
    );
    assert.equal(
      partsAhead((summing) => summing.rounds(summing.begin(), 30)),
      0,
    );
  });

  it('keeps its commands while that thread has no room, and gives them all in the end', () => {
    const lengthsGiven = (hasRoom: (look: number) => boolean) => {
      const lengths: number[] = [];
      let looks = 0;
      const give = (_id: number, _beginning: unknown, _words: unknown, length: number) =>
        void lengths.push(length);
      const native = { recordAhead: give, record: give, hasRoomAhead: () => hasRoom(looks++) };
      const summing = new Summing(paperDevice({ native }));
      summing.rounds(summing.begin()).end();
      return lengths;
    };
    const all = lengthsGiven(() => true);
    assert.deepEqual(
      lengthsGiven((look) => look === 2),
      [all[2], all.at(-1)],
    );
  });

  it('gives that thread nothing once a handler of the layer has ended it', () => {
    const calls: string[] = [];
    const native = {
      recordAhead: () => void calls.push('ahead'),
      record: () => void calls.push('last'),
      // With the layer on, any native call may run the handler.
      hasRoomAhead: () => (cmd.end(), true),
    };
    const summing = new Summing(paperDevice({ native }));
    const cmd = summing.begin();
    refuses('VUID-vkCmdFillBuffer-commandBuffer-recording', () => {
      for (let i = 0; i < 1000; i++) cmd.fillBuffer(summing.sum, 0, 4, i);
    });
    assert.deepEqual(calls, ['last']);
  });

  it('does not where end() has yet to change it, or to run a callback in it', () => {
    const starts: ((summing: Summing) => CommandBuffer)[] = [
      (summing) => summing.begin(undefined, { barriers: 'auto' }),
      (summing) => (summing.device.startTrace(), summing.begin()),
      (summing) => {
        const cmd = summing.begin();
        cmd.native(() => undefined);
        cmd.bindPipeline(summing.pipeline);
        return cmd;
      },
    ];
    for (const start of starts)
      assert.equal(
        partsAhead((summing) => summing.rounds(start(summing))),
        0,
      );
  });
});
