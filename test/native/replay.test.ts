import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import type { NativeDevice } from '../../binding.js';
import { replayedOps } from '../../scripts/setup/ops.js';
import { paperDevice } from '../support/paper-device.js';
import { seeded } from '../support/seeded.js';
import { callPlainly, tour } from '../support/tour.js';
import { compile, requireCompiler, SANITIZER_ENV, SANITIZERS } from './compile.js';

/** VkObjectType, by the native method that makes one. */
const OBJECT_TYPES = {
  allocateCommandBuffer: 6,
  createBuffer: 9,
  createImage: 10,
  createEvent: 11,
  createQueryPool: 12,
  createImageView: 14,
  createPipelineLayout: 17,
  createRenderPass: 18,
  finishPipelineJob: 19,
  createFramebuffer: 24,
};

const DESCRIPTOR_SET = 23;

/** Each as the types of its slots, and its words. */
async function recordStreams() {
  const streams: number[][][] = [];
  const makers = Object.entries(OBJECT_TYPES).map(([method, type]) => {
    let made = 0;
    const newId = () => type + 100 * ++made;
    return [
      method,
      /Buffer$|Image$/.test(method) && type > 6
        ? () => ({ id: newId(), size: 256, alignment: 4, memoryTypeBits: 1 })
        : newId,
    ];
  });
  let sets = 0;
  const allocateDescriptorSets = () => [DESCRIPTOR_SET + 100 * ++sets];
  let types: number[] = [];
  const record: NativeDevice['record'] = (_id, beginning, words, length, ids, count, isLast) => {
    if (beginning) types = [];
    types.push(...ids.subarray(0, count).map((id) => id % 100));
    if (isLast) streams.push([types, [...words.subarray(0, length)]]);
  };
  await tour(
    paperDevice({
      native: { ...(Object.fromEntries(makers) as object), allocateDescriptorSets, record },
    }),
    callPlainly,
  );
  return streams;
}

describe('The native decoder', () => {
  it('reads only its own memory in damaged streams, under AddressSanitizer and UBSan', async function () {
    requireCompiler(this);
    this.timeout(0);
    const streams = await recordStreams();
    const met = new Set<number>();
    for (const [, words] of streams)
      for (let at = 0; at < words.length; at += words[at] >>> 12) met.add(words[at] & 63);
    assert.deepEqual(
      replayedOps().filter(({ value }) => !met.has(value)),
      [],
    );
    const fuzzer = compile(
      'replay_fuzz',
      ['test/native/replay_fuzz.cpp', 'native/replay.cpp'],
      SANITIZERS,
    );
    const longest = streams.reduce((a, b) => (b[1].length > a[1].length ? b : a));
    const input = new Int32Array(
      [longest, longest, ...streams].flat().flatMap((words) => [words.length, ...words]),
    );
    const { seed, numRuns } = seeded(100_000);
    const refused = Number(
      execFileSync(fuzzer, [String(seed), String(numRuns)], {
        input,
        env: SANITIZER_ENV,
        encoding: 'utf8',
      }),
    );
    assert.ok(refused > numRuns / 10 && refused < numRuns);
  });
});
