import assert from 'node:assert/strict';
import type { DriverReport } from '../../lib/cli/probe.js';
import { NO_SYSTEM_DRIVER, spawnToEnd } from '../support/child.js';
import { onDriver } from '../support/devices.js';

const cli = (args: string[], env = process.env) =>
  spawnToEnd(process.execPath, ['bin/vulkan-events.js', ...args], { env });

onDriver('lavapipe', 'doctor', () => {
  it('finds both drivers and the layer, and tries each device', () => {
    const { ending, stdout } = cli(['doctor', '--json']);
    const { ok, drivers } = JSON.parse(stdout) as { ok: boolean; drivers: DriverReport[] };
    assert.deepEqual([ending, ok], [0, true]);
    assert.ok(drivers[0].layers.includes('VK_LAYER_KHRONOS_validation'));
    for (const { devices } of drivers)
      assert.ok(devices.some(({ problem, features }) => problem === null && features.events));
  });
});

onDriver('SwiftShader', 'doctor', () => {
  it('says what to install when the system has no driver', () => {
    const { ending, stdout } = cli(['doctor'], NO_SYSTEM_DRIVER);
    assert.equal(ending, 0);
    assert.match(stdout, /mesa-vulkan-drivers[^]*SwiftShader[^]*round trip: ok/);
  });
});

describe('The command line', () => {
  for (const [args, problem] of [
    [['doctor', '--jsno'], '"--jsno" is not an option of doctor'],
    [['build', '--json'], '"--json" is not an option of build'],
    [['docter'], '"docter" is not a command'],
    [['--verbose'], '"--verbose" is not an option'],
    [[], 'a command is needed'],
  ] as const) {
    it(`says that ${problem}`, () => {
      const { ending, stderr } = cli([...args]);
      assert.deepEqual([ending, stderr.split('\n')[0]], [2, `vulkan-events: ${problem}.`]);
    });
  }

  it('gives help after a command too', () => {
    const { ending, stdout } = cli(['doctor', '--help']);
    assert.deepEqual([ending, stdout.startsWith('Usage')], [0, true]);
  });
});
