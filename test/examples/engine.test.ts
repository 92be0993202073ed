import assert from 'node:assert/strict';
import { renderFrames } from '../../examples/engine/main.js';
import { copyBothWays, EXTENSIONS } from '../../examples/native-command.js';
import { onEachDriver } from '../support/devices.js';
import { wrong } from '../support/programs.js';

const SIZE = 128;

onEachDriver('The example', (open) => {
  it('engine draws a lit town in 20 passes, with no race and no leak', async () => {
    const device = open({ hazards: true });
    const trace = device.startTrace();
    const pixels = await renderFrames(wrong(device), 3, SIZE);
    assert.deepEqual(device.liveObjects(), []);
    assert.equal(trace.spans.filter(({ depth }) => depth === 1).length, 3 * 20);
    assert.deepEqual(
      trace.arrows.slice(0, 4).map(({ label, work }) => [label, work.draw]),
      [1600, 1200, 800, 400].map((draws, index) => [`shadow ${index}`, draws]),
    );
    const reds = pixels.filter((_, index) => index % 4 === 0);
    const middle = reds
      .subarray(48 * SIZE, 80 * SIZE)
      .filter((_, index) => Math.abs((index % SIZE) - 64) < 32);
    const share = (low: number, high: number) =>
      middle.filter((red) => red >= low && red < high).length / middle.length;
    // The sky is dark. The town has shadows, sunlit faces and a few lamps.
    assert.ok(reds[0] < 100);
    assert.ok(share(0, 130) > 0.1 && share(150, 240) > 0.1 && share(250, 256) > 0.002);
  });

  it('native command copies beside the library', async () => {
    const device = open({ hazards: true, extensions: EXTENSIONS });
    assert.deepEqual(await copyBothWays(wrong(device)), [7, 7, 3, 4]);
  });
});
