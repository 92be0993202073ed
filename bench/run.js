// Usage: npm run bench [-- <group> ...]. It prints the tables of docs/performance.md.
import { mkdirSync, readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { VULKAN_HEADERS } from '../scripts/setup/headers.js';
import { ensureDependencies } from '../scripts/setup/index.js';
import { inRoot, PLATFORM, run } from '../scripts/setup/tools.js';
import { median, race } from './race.js';

/** @import { Contender } from './race.js' */

const ICD_FOLDER = '/usr/share/vulkan/icd.d';
const PLAIN = inRoot('build', 'bench', 'plain');

/** @param {string} manifest */
function onDriver(manifest) {
  return { VK_DRIVER_FILES: manifest, VK_ICD_FILENAMES: manifest };
}

const lavapipeManifest = readdirSync(ICD_FOLDER).find((name) => name.startsWith('lvp_icd'));
if (!lavapipeManifest)
  throw new Error(
    'The benchmark needs lavapipe and the validation layer. `npm test` installs them.',
  );
const LAVAPIPE = onDriver(join(ICD_FOLDER, lavapipeManifest));
const SWIFTSHADER = onDriver(inRoot('vendor', 'swiftshader', PLATFORM, 'icd.json'));
const LAYER = { ...LAVAPIPE, VK_INSTANCE_LAYERS: 'VK_LAYER_KHRONOS_validation' };
const SYNC_LAYER = {
  ...LAYER,
  VK_LAYER_ENABLES: 'VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT',
  VK_LAYER_VALIDATE_SYNC: '1',
};

/**
 * @param {'plain' | 'ours' | 'nvk' | 'dawn'} name
 * @param {string} scenario
 * @param {{ rounds?: number, flags?: string[], env?: NodeJS.ProcessEnv, per?: number, batch?: number }} [options]
 * @returns {Contender}
 */
function contender(
  name,
  scenario,
  { rounds = 1000, flags = [], env = LAVAPIPE, per, batch = Math.max(1, 20_000 / rounds) } = {},
) {
  const command =
    name === 'plain'
      ? [PLAIN, scenario, String(rounds), inRoot('examples', 'shaders', 'orbit.comp.spv'), ...flags]
      : [
          process.execPath,
          ...(scenario === 'allocation' ? ['--min-semi-space-size=1024'] : []),
          inRoot('bench', 'contenders', `${name}.js`),
          scenario,
          String(rounds),
          ...flags,
        ];
  return { command, env, batch, per: per ?? rounds * (flags.includes('irregular') ? 8 : 5) };
}

/** @param {number} ns */
function time(ns) {
  return ns < 1000 ? `${ns.toFixed(0)} ns` : `${(ns / 1000).toFixed(ns < 10_000 ? 2 : 1)} µs`;
}

/**
 * @param {string} measure
 * @param {number} ours
 * @param {string} peerName
 * @param {number} peer
 * @param {{ most?: number, faster?: number }} target
 */
function row(measure, ours, peerName, peer, { most, faster }) {
  const ratio = faster ? `${(peer / ours).toFixed(1)}x faster` : `${(ours / peer).toFixed(2)}x`;
  const isMet = faster ? peer / ours >= faster : ours / peer <= (most ?? Infinity);
  const goal = faster ? `≥ ${faster}x` : most ? `≤ ${most}x` : '';
  console.log(
    `| ${measure} | ${time(ours)} | ${peerName} | ${time(peer)} | ${ratio} | ${goal}${isMet ? '' : ' **missed**'} |`,
  );
}

/** @type {Record<string, () => Promise<void> | void>} */
const groups = {
  async record() {
    const result = await race(
      {
        plain: contender('plain', 'record'),
        literals: contender('ours', 'record'),
        prepared: contender('ours', 'record', { flags: ['prepared'] }),
        nvk: contender('nvk', 'record', { batch: 3 }),
        layer: contender('plain', 'record', { env: LAYER, batch: 3 }),
      },
      40,
    );
    row('Record, literals, a command', result.literals, 'C++', result.plain, { most: 3 });
    row('Record, prepared, a command', result.prepared, 'C++', result.plain, { most: 2 });
    row('Record, literals, a command', result.literals, 'nvk', result.nvk, { faster: 8 });
    row('Record, literals, a command', result.literals, 'C++ under the layer', result.layer, {});
  },

  async irregular() {
    const flags = ['irregular'];
    const result = await race(
      {
        plain: contender('plain', 'record', { flags }),
        literals: contender('ours', 'record', { flags }),
        prepared: contender('ours', 'record', { flags: [...flags, 'prepared'] }),
      },
      30,
    );
    row('Irregular, literals, a command', result.literals, 'C++', result.plain, { most: 3 });
    row('Irregular, prepared, a command', result.prepared, 'C++', result.plain, { most: 2 });
  },

  async dawn() {
    const options = { env: SWIFTSHADER, per: 1000, batch: 10 };
    const result = await race(
      {
        ours: contender('ours', 'record-finish', options),
        dawn: contender('dawn', 'record-finish', options),
      },
      30,
    );
    row('Record, submit, finish on SwiftShader, a round', result.ours, 'Dawn', result.dawn, {
      faster: 2,
    });
  },

  async submit() {
    const empty = { rounds: 1, per: 1, batch: 500 };
    const flags = ['irregular'];
    const result = await race(
      {
        plain: contender('plain', 'resubmit'),
        ours: contender('ours', 'resubmit'),
        plainIrregular: contender('plain', 'resubmit', { flags, batch: 3 }),
        oursIrregular: contender('ours', 'resubmit', { flags, batch: 3 }),
        plainEmpty: contender('plain', 'empty', empty),
        sync: contender('ours', 'empty', empty),
        async: contender('ours', 'empty-async', empty),
      },
      30,
    );
    row('Resubmit to completion, a command', result.ours, 'C++', result.plain, { most: 1.3 });
    row('Irregular, resubmit, a command', result.oursIrregular, 'C++', result.plainIrregular, {
      most: 1.3,
    });
    row('Empty submit, `waitSync`', result.sync, 'C++', result.plainEmpty, { most: 1.3 });
    row('Empty submit, `await wait()`', result.async, 'C++', result.plainEmpty, { most: 3 });
  },

  async scale() {
    const [ten, hundred] = [{ rounds: 10_000 }, { rounds: 100_000 }];
    const result = await race(
      {
        one: contender('ours', 'record'),
        ten: contender('ours', 'record', ten),
        hundred: contender('ours', 'record', hundred),
        plain: contender('plain', 'record', hundred),
      },
      25,
    );
    row('Record 50,000 commands, a command', result.ten, 'ours at 5,000', result.one, {
      most: 1.5,
    });
    row('Record 500,000 commands, a command', result.hundred, 'ours at 5,000', result.one, {
      most: 1.5,
    });
    row('Record 500,000 commands, a command', result.hundred, 'C++ at 500,000', result.plain, {});
  },

  async hazards() {
    const flags = ['hazards'];
    const result = await race(
      {
        ours: contender('ours', 'record-submit', { flags }),
        ten: contender('ours', 'record-submit', { flags, rounds: 10_000 }),
        layer: contender('plain', 'record-submit', { env: SYNC_LAYER, batch: 1 }),
      },
      15,
    );
    row(
      '`hazards`: record and submit, a command',
      result.ours,
      "C++ under the layer's race check",
      result.layer,
      { faster: 40 },
    );
    row('`hazards` at 50,000 commands, a command', result.ten, 'ours at 5,000', result.ours, {
      most: 2,
    });
  },

  async overheads() {
    const bytes = await race(
      {
        literals: contender('ours', 'allocation'),
        prepared: contender('ours', 'allocation', { flags: ['prepared'] }),
        irregular: contender('ours', 'allocation', { flags: ['irregular'] }),
      },
      5,
    );
    const starts = Array.from({ length: 11 }, () =>
      run(process.execPath, [inRoot('bench', 'contenders', 'startup.js')], {
        env: { ...process.env, ...LAVAPIPE },
      })
        .split(' ')
        .map(Number),
    );
    const [importMs, openMs] = [0, 1].map((i) => median(starts.map((each) => each[i])).toFixed(0));
    const allocated = Object.entries(bytes).map(([name, count]) => `${name} ${count.toFixed(0)}`);
    console.log(`\nImport: ${importMs} ms. First openDevice: ${openMs} ms.`);
    console.log(
      `JavaScript heap bytes a command, the caller's literals included: ${allocated.join(', ')}.`,
    );
  },
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(groups);
if (!chosen.every((name) => Object.hasOwn(groups, name)))
  throw new Error(`The groups are: ${Object.keys(groups).join(', ')}.`);
ensureDependencies('bench');
mkdirSync(join(PLAIN, '..'), { recursive: true });
run('c++', [
  '-std=c++17',
  '-O3',
  '-DVK_NO_PROTOTYPES',
  '-isystem',
  VULKAN_HEADERS,
  'bench/contenders/plain.cpp',
  '-o',
  PLAIN,
  '-ldl',
]);
console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}\n`);
console.log(
  '| Measure | Ours | Against | Its time | Ratio | Target |\n| --- | --- | --- | --- | --- | --- |',
);
for (const name of chosen) await groups[name]();
