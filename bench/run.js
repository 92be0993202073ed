// Usage: npm run bench [-- <group or driver> ...]. It prints the tables of docs/performance.md.
import { cpus } from 'node:os';
import { ensureDependencies } from '../scripts/setup/index.js';
import { contender, DRIVER_NAMES, outputOf, prepareDrivers } from './drivers.js';
import { median, race } from './race.js';

/** @import { Entry } from './drivers.js' */

const TURNS = 25;
/** Code that runs once a pass or recording takes hundreds of frames to be optimized. */
const WARM_UP_TURNS = 40;
const LAYER = { VK_INSTANCE_LAYERS: 'VK_LAYER_KHRONOS_validation' };
const SYNC_LAYER = { ...LAYER, VK_LAYER_VALIDATE_SYNC: '1' };

const asked = process.argv.slice(2);
/** @param {string[]} names */
const chosenAmong = (names) =>
  names.some((name) => asked.includes(name)) ? names.filter((name) => asked.includes(name)) : names;

/** @param {number} ns */
function time(ns) {
  if (ns >= 1e6) return `${(ns / 1e6).toFixed(2)} ms`;
  return ns < 1000 ? `${ns.toFixed(0)} ns` : `${(ns / 1000).toFixed(ns < 10_000 ? 2 : 1)} µs`;
}

/** @param {string[]} cells */
function printRow(cells) {
  console.log(`| ${cells.join(' | ')} |`);
}

/** @param {string[]} titles */
function printHead(titles) {
  console.log();
  printRow(titles);
  printRow(titles.map(() => '---'));
}

/** @type {[title: string, most: number, workload: string, plainWorkload: string, flags?: string[]][]} */
const RECORDINGS = [
  ['Events, literals', 3, 'regular', 'regular'],
  ['Events, prepared', 2, 'regular', 'regular', ['prepared']],
  ['Ready set', 4, 'readySets', 'readySets'],
  ['New set', 12, 'newSets', 'newSets'],
  ['`bindDescriptors`', 4, 'descriptors', 'newSets'],
  ['Material', 3, 'materials', 'materials'],
  ['Irregular', 3, 'irregular', 'irregular'],
];

/**
 * Prints a row. `times` scales a round's time to the unit that the title names.
 * @param {[string, string]} titles
 * @param {[driver: string, workload: string, ours: Entry, other: Entry]} entries
 * @param {{ most?: number, faster?: number, times?: number }} target
 */
async function compare(
  [title, against],
  [driver, workload, ourEntry, otherEntry],
  { most, faster, times = 1 },
) {
  const { ours, other } = await race(
    { ours: contender(driver, workload, ourEntry), other: contender(driver, workload, otherEntry) },
    TURNS,
    workload === 'frame' ? 2 * WARM_UP_TURNS : undefined,
  );
  const ratio =
    other / ours >= 2 || faster
      ? `${(other / ours).toFixed(1)}x faster`
      : `${(ours / other).toFixed(2)}x`;
  const isMet = faster ? other / ours >= faster : ours / other <= (most ?? Infinity);
  const goal = faster ? `≥ ${faster}x` : most ? `≤ ${most}x` : '';
  printRow([
    title,
    time(ours * times),
    against,
    time(other * times),
    ratio,
    `${goal}${isMet ? '' : ' **missed**'}`,
  ]);
}

const COMPARISON = ['Measure', 'Ours', 'Against', 'Its time', 'Ratio', 'Target'];
const FRAME = { scenario: 'record-submit', rounds: 2000 };

/** @type {Record<string, () => Promise<void> | void>} */
const groups = {
  async record() {
    const drivers = Object.entries(DRIVER_NAMES).filter(([driver]) =>
      chosenAmong(Object.keys(DRIVER_NAMES)).includes(driver),
    );
    const columns = drivers.flatMap(([driver, name]) => [
      { driver, name, hasOneCore: false },
      ...(driver === 'amd' ? [{ driver, name: `${name}, one core`, hasOneCore: true }] : []),
    ]);
    printHead(['A round', 'Target', ...columns.map(({ name }) => name)]);
    for (const [title, most, workload, plainWorkload, flags] of RECORDINGS) {
      const cells = [];
      for (const { driver, hasOneCore } of columns) {
        const { ours, plain } = await race(
          {
            ours: contender(driver, workload, { flags, hasOneCore }),
            plain: contender(driver, plainWorkload, { who: 'plain', hasOneCore }),
          },
          TURNS,
          WARM_UP_TURNS,
        );
        const ratio = `${(ours / plain).toFixed(1)}x`;
        cells.push(`${ours / plain > most ? `**${ratio}**` : ratio} of ${time(plain)}`);
      }
      printRow([title, `${most}x`, ...cells]);
    }
  },

  async frame() {
    printHead(COMPARISON);
    const times = FRAME.rounds;
    const few = { batch: 4 };
    await compare(
      ['The frame, SwiftShader', 'Dawn'],
      ['swiftshader', 'frame', { ...FRAME, ...few }, { ...FRAME, ...few, who: 'dawn' }],
      { faster: 3, times },
    );
    for (const [driver, name] of [
      ['amd', 'Radeon'],
      ['swiftshader', 'SwiftShader'],
    ]) {
      const plain = { ...FRAME, batch: driver === 'amd' ? 10 : 4 };
      const withFlag = (/** @type {string} */ flag) => ({ ...plain, flags: [flag] });
      await compare(
        [`With \`hazards\`, ${name}`, 'without'],
        [driver, 'frame', withFlag('hazards'), plain],
        { most: 2, times },
      );
      await compare(
        [`Automatic barriers, ${name}`, 'by hand'],
        [driver, 'frame', withFlag('auto'), plain],
        { most: 2, times },
      );
    }
    await compare(
      ['Automatic barriers, a link of a chain', 'by hand'],
      ['amd', 'chain', { flags: ['auto'] }, {}],
      { most: 2 },
    );
  },

  async peers() {
    printHead(COMPARISON);
    const scenario = 'record-submit';
    await compare(['Events, a round', 'nvk'], ['amd', 'regular', {}, { who: 'nvk', batch: 3 }], {});
    await compare(
      ['Events, a round', 'C++ under the layer'],
      ['amd', 'regular', {}, { who: 'plain', variables: LAYER, batch: 3 }],
      {},
    );
    await compare(
      ['Events with `hazards`, submitted', "C++ under the layer's race check"],
      [
        'lavapipe',
        'regular',
        { scenario, flags: ['hazards'] },
        { scenario, who: 'plain', variables: SYNC_LAYER, batch: 1 },
      ],
      { faster: 40 },
    );
  },

  async submit() {
    printHead(COMPARISON);
    const scenario = 'resubmit';
    const once = { rounds: 1, batch: 300 };
    const plainEmpty = /** @type {const} */ ({ ...once, scenario: 'empty', who: 'plain' });
    await compare(
      ['Events, resubmitted and run, a round', 'C++'],
      ['lavapipe', 'regular', { scenario }, { scenario, who: 'plain' }],
      {},
    );
    await compare(
      ['Empty submit, `waitSync`', 'C++'],
      ['lavapipe', 'regular', { ...once, scenario: 'empty' }, plainEmpty],
      {},
    );
    await compare(
      ['Empty submit, `await wait()`', 'C++'],
      ['lavapipe', 'regular', { ...once, scenario: 'empty-async' }, plainEmpty],
      {},
    );
  },

  async scale() {
    printHead(COMPARISON);
    /** @type {[title: string, workload: string, entry: Entry][]} */
    const rows = [
      ['Events', 'regular', {}],
      ['Ready set', 'readySets', {}],
      ['`bindDescriptors`', 'descriptors', {}],
      ['Irregular', 'irregular', {}],
      ['The frame', 'frame', FRAME],
      ['The frame with `hazards`', 'frame', { ...FRAME, flags: ['hazards'] }],
      ['The frame, automatic barriers', 'frame', { ...FRAME, flags: ['auto'] }],
      ['The chain, automatic barriers', 'chain', { flags: ['auto'] }],
      [
        'Events with `hazards`, submitted',
        'regular',
        { scenario: FRAME.scenario, flags: ['hazards'] },
      ],
    ];
    for (const [title, workload, entry] of rows) {
      const larger = { ...entry, rounds: (entry.rounds ?? 1000) * 10 };
      await compare([title, 'a tenth as long'], ['amd', workload, larger, entry], {
        most: 1.5,
      });
    }
    // The Radeon driver itself slows down with so many events.
    for (const [title, workload] of [
      ['Events, on lavapipe', 'regular'],
      ['Irregular, on lavapipe', 'irregular'],
    ])
      await compare([title, 'a tenth as long'], ['lavapipe', workload, { rounds: 10_000 }, {}], {
        most: 1.5,
      });
    for (const [title, workload] of [
      ['Events, in C++', 'regular'],
      ['Irregular, in C++', 'irregular'],
    ])
      await compare(
        [title, 'a tenth as long'],
        ['amd', workload, { who: 'plain', rounds: 10_000 }, { who: 'plain' }],
        {},
      );
  },

  startup() {
    const starts = Array.from({ length: 11 }, () =>
      outputOf('amd', 'startup.js').split(' ').map(Number),
    );
    const [importMs, openMs] = [0, 1].map((i) => median(starts.map((each) => each[i])).toFixed(0));
    console.log(`\nImport: ${importMs} ms. First openDevice: ${openMs} ms.`);
  },
};

const known = [...Object.keys(groups), ...Object.keys(DRIVER_NAMES)];
if (!asked.every((name) => known.includes(name)))
  throw new Error(`The groups and drivers are: ${known.join(', ')}.`);
ensureDependencies('bench');
prepareDrivers();
console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}`);
for (const name of chosenAmong(Object.keys(groups))) await groups[name]();
