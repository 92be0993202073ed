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
  it('refuses what it does not know', () => {
    const { ending, stderr } = cli(['doctor', '--jsno']);
    assert.equal(ending, 2);
    assert.match(stderr, /Usage/);
  });
});
