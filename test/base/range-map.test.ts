import assert from 'node:assert/strict';
import fc from 'fast-check';
import { RangeMap } from '../../lib/base/range-map.js';
import { paperDevice } from '../support/paper-device.js';
import { makeBuffer, refuses, run } from '../support/programs.js';
import { seeded } from '../support/seeded.js';

describe('A RangeMap', () => {
  it('acts as an array, and leaves earlier versions as they were', () => {
    const change = fc.tuple(fc.nat(20), fc.nat(10), fc.nat(2));
    const property = fc.property(
      fc.array(change, { maxLength: 30 }),
      change,
      (changes, [start, length, wanted]) => {
        const versions = [{ map: RangeMap.of(0), cells: Array<number>(32).fill(0) }];
        for (const [from, count, value] of changes) {
          const [{ map, cells }] = versions;
          versions.unshift({
            map: map.with(from, from + count, value),
            cells: [...cells].fill(value, from, from + count),
          });
        }
        for (const { map, cells } of versions) {
          const end = start + length;
          assert.deepEqual(
            cells.map((_, position) => map.at(position)),
            cells,
          );
          assert.equal(
            map.isAll(start, end, wanted),
            cells.slice(start, end).every((cell) => cell === wanted),
          );
          assert.equal(
            map.find(start, end, (cell) => cell === wanted),
            cells.findIndex((cell, at) => at >= start && at < end && cell === wanted),
          );
        }
      },
    );
    fc.assert(property, seeded(500));
  });

  it('lets a submit track 100,000 scattered writes', () => {
    const device = paperDevice({ hazards: true });
    const buffer = makeBuffer(device, { size: 800_000 });
    const fillAt = (offsets: number[]) =>
      run(device, (cmd) => offsets.forEach((offset) => cmd.fillBuffer(buffer, offset, 4, 1)));
    const offsets = Array.from({ length: 100_000 }, (_, index) => ((index * 7919) % 100_000) * 8);
    refuses('HAZARD_WRITE_AFTER_WRITE', () => fillAt([...offsets, 4000]), /bytes 4000 to 4003/);
    fillAt(offsets);
  });
});
