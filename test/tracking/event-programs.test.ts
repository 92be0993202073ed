import assert from 'node:assert/strict';
import fc from 'fast-check';
import type { Device } from '../../lib/index.js';
import { layerMessages, onEachDriver } from '../support/devices.js';
import { dropLayerMessages, excuseOldLayer, withLayerSettings } from '../support/layer-faults.js';
import { paperDevice } from '../support/paper-device.js';
import { report, seeded } from '../support/seeded.js';
import { Player, program } from './event-programs.js';

const RULES = [
  '01158',
  '03847',
  '03837',
  '03839',
  '03840',
  '03841',
  '10788',
  '03831',
  '03832',
  '03834',
  '03835',
  '09543',
  '03821',
  '03822',
];

/** Where even the current layer objects to what the spec allows. */
const LAYER_FAULTS: [string, (player: Player) => boolean, RegExp][] = [
  // Dependencies chain through other events, 'all-commands' after a wait holds back any later
  // command, and 'bottom-of-pipe' as a source is 'all-commands'. The layer knows none of these.
  [
    'indirect reset',
    (player) => player.mayHaveIndirectReset,
    /VUID-vkCmdResetEvent2?-event-0383[1245]/,
  ],
  // A reset ends a signal wherever it is recorded. The layer loses those next to a secondary.
  [
    'lost reset',
    (player) => player.hasSecondaries,
    /VUID-vkCmdWaitEvents2?-\w+-(01158|03847|03837|03839|10788)/,
  ],
  // The rule asks for nothing but the host in the first scope, which an empty one meets.
  [
    'empty first scope',
    () => true,
    /signaled by vkSetEvent, but the first synchronization scope .* does not include/,
  ],
];

function playAll(
  device: Device,
  runs: boolean,
  count: number,
  afterEach?: (player: Player) => void,
) {
  const player = new Player(device, runs);
  fc.assert(
    fc.property(program, (steps) => {
      player.play(steps);
      afterEach?.(player);
    }),
    seeded(count),
  );
  report(count, player.tally);
  return player.tally;
}

describe('Random event programs on two queues', () => {
  it("get the model's verdicts, and meet every rule", function () {
    this.timeout(0);
    const tally = playAll(paperDevice(), false, 2000);
    assert.deepEqual(
      [...RULES, '03867', 'EVENT_CROSS_QUEUE', 'accepted', 'refused while recording'].filter(
        (verdict) => !tally.has(verdict),
      ),
      [],
    );
  });
});

onEachDriver('Random event programs', (open) => {
  it("get the model's verdicts, finish, and leave each event as predicted", function () {
    this.timeout(0);
    const device = withLayerSettings({ ENABLE_MESSAGE_LIMIT: '0' }, open);
    playAll(device, true, 1000, (player) => {
      excuseOldLayer('signalElsewhere', 'hostSetWhilePending');
      for (const [fault, applies, pattern] of LAYER_FAULTS) {
        if (applies(player) && dropLayerMessages(pattern)) player.count(`layer fault: ${fault}`);
      }
      assert.deepEqual(
        layerMessages.splice(0).map(({ message }) => message),
        [],
      );
    });
  });
});
