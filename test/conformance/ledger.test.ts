import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import type { Device, FeatureName } from '../../lib/index.js';
import { EVENT_OWNERS } from '../../scripts/generate/ledger/exemptions.js';
import { onEachDriver } from '../support/devices.js';
import { excuseOldLayer } from '../support/layer-faults.js';
import { paperDevice } from '../support/paper-device.js';
import { refuses } from '../support/programs.js';
import './draws.js';
import './events.js';
import './images.js';
import './masks.js';
import './queries.js';
import './render-passes.js';
import './resources.js';
import { type Rule, RULES, World } from './rule.js';
import './shader-code.js';
import './shader-stages.js';

const ledger = readFileSync(new URL('../../docs/valid-usage.tsv', import.meta.url), 'utf8');
const checked = [...ledger.matchAll(/^(VUID-\S+)\tchecked\t/gm)].map((match) => match[1]);

function play(code: string, { program, family }: Rule, device: Device, bad: boolean) {
  const world = new World(device, family?.(bad));
  if (bad) {
    const error = refuses(code, () => program(world, true));
    assert.ok(error.specUrl?.endsWith(`#${code}`));
    assert.doesNotMatch(error.message, /undefined[^']|\[object|NaN/);
  } else {
    program(world, false);
    // The driver and the layer see the commands only now.
    if (world.cmd.state === 'recording') world.cmd.end();
  }
}

describe('The ledger', () => {
  it('calls checked every VUID that is provoked here', () => {
    assert.deepEqual(
      [...RULES.keys()].filter((code) => !checked.includes(code)),
      [],
    );
  });

  it('calls no other rule of events and barriers checked', () => {
    const ofEvents = checked.filter((code) => EVENT_OWNERS.includes(code.split('-')[1]));
    assert.ok(ofEvents.length > 0);
    assert.deepEqual(
      ofEvents.filter((code) => !RULES.has(code)),
      [],
    );
  });

  for (const [code, rules] of RULES) {
    it(`${code} is refused, and its neighbour is not`, () => {
      for (const rule of rules) {
        for (const bad of [true, false])
          play(
            code,
            rule,
            paperDevice(rule.paper?.(bad) ?? { features: rule.features?.(bad) }),
            bad,
          );
      }
    });
  }
});

onEachDriver('The rules that need no special hardware', (open) => {
  const owners = new Set(
    [...RULES]
      .filter(([, rules]) => rules.some((rule) => !rule.paper))
      .map(([code]) => code.split('-')[1]),
  );
  for (const owner of owners) {
    it(`of ${owner} hold, and the driver takes their neighbours`, () => {
      const supported = open().info.features;
      const devices = new Map<string, Device>();
      const cases = [...RULES].flatMap(([code, rules]) => rules.map((rule) => ({ code, rule })));
      for (const { code, rule } of cases.filter(
        (each) => each.code.startsWith(`VUID-${owner}-`) && !each.rule.paper,
      )) {
        for (const bad of [true, false]) {
          const features = rule.features?.(bad) ?? {};
          // The ledger test above has run these on a description of a device that has the feature.
          if (
            Object.entries(features).some(
              ([feature, isOn]) => isOn && !supported[feature as FeatureName],
            )
          )
            continue;
          const key = JSON.stringify(features);
          if (devices.get(key)?.destroyed !== false) devices.set(key, open({ features }));
          play(code, rule, devices.get(key) as Device, bad);
        }
      }
      assert.ok(devices.size > 0);
      excuseOldLayer('signalElsewhere', 'equalFamiliesInPass', 'waitAsBarrierInPass');
    });
  }
});
