import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { VERSION } from '../../lib/base/host.js';
import { SWIFTSHADER } from '../../lib/driver/drivers.js';
import { loaderPaths } from '../../lib/driver/loader-paths.js';
import { listDevices, openDevice, type OpenDeviceOptions } from '../../lib/index.js';
import { inRoot } from '../../scripts/setup/tools.js';
import { spawnToEnd } from '../support/child.js';
import { closeLater, onDriver, requireDriver } from '../support/devices.js';

function withVariables<T>(variables: Record<string, string>, work: () => T) {
  const names = Object.keys(variables).map((name) => `VULKAN_EVENTS_${name}`);
  Object.values(variables).forEach((value, index) => (process.env[names[index]] = value));
  try {
    return work();
  } finally {
    for (const name of names) Reflect.deleteProperty(process.env, name);
  }
}

const openWith = (variables: Record<string, string>, options?: OpenDeviceOptions) =>
  withVariables(variables, () => closeLater(openDevice(options)));

function race(device: ReturnType<typeof openDevice>) {
  const usage = ['transfer-src', 'transfer-dst'] as const;
  const [source, target] = [0, 1].map(() => device.createBuffer({ size: 4, usage }));
  const cmd = device.createCommandBuffer();
  cmd.begin();
  cmd.fillBuffer(source, 0, 'whole', 1);
  cmd.copyBuffer(source, target);
  cmd.end();
  device.queue.submit([cmd]).waitSync();
}

describe('The environment', () => {
  beforeEach(function () {
    requireDriver(this, 'lavapipe', true);
    requireDriver(this, 'SwiftShader', false);
  });

  it('chooses the driver, unless the program does', () => {
    const DRIVER = 'swiftshader';
    assert.equal(openWith({ DRIVER }).info.driver, 'swiftshader');
    assert.equal(openWith({ DRIVER }, { driver: 'system' }).info.driver, 'system');
    assert.equal(openWith({ DRIVER: '' }).info.driver, 'system');
    assert.equal(openWith({ DRIVER: SWIFTSHADER.paths[0] }).info.driver, 'library');
    const listed = withVariables({ DRIVER }, listDevices);
    assert.deepEqual(
      listed.map(({ driver }) => driver),
      ['swiftshader'],
    );
  });

  it('chooses the device by index or name, and is named when none matches', () => {
    const last = listDevices().length - 1;
    assert.equal(openWith({ DEVICE: `${last} ` }).info.index, last);
    assert.match(openWith({ DEVICE: 'swift' }).info.name, /SwiftShader/);
    assert.match(openWith({ DEVICE: 'swift' }, { device: 'llvmpipe' }).info.name, /llvmpipe/);
    assert.throws(() => openWith({ DEVICE: 'Voodoo' }), {
      code: 'NO_DEVICE',
      message: /VULKAN_EVENTS_DEVICE is 'Voodoo'/,
    });
  });

  it('turns on the search for races', () => {
    assert.throws(() => race(openWith({ HAZARDS: '1' })), { code: 'HAZARD_READ_AFTER_WRITE' });
    race(openWith({ HAZARDS: '0' }));
    race(openWith({ HAZARDS: 'true' }, { hazards: false }));
  });

  it('turns on the layer', () => {
    const driver = { library: SWIFTSHADER.paths[0] };
    assert.throws(() => openWith({ LAYER: '1' }, { driver }), {
      code: 'VK_ERROR_LAYER_NOT_PRESENT',
      message: /VULKAN_EVENTS_LAYER is '1'/,
    });
    openWith({ LAYER: '1' }, { driver, layer: false });
  });

  it('is refused by name where it makes no sense', () => {
    assert.throws(() => openWith({ DRIVER: 'swiftshade' }), {
      path: 'VULKAN_EVENTS_DRIVER',
      message: /Did you mean 'swiftshader'/,
    });
    for (const name of ['HAZARDS', 'LAYER'])
      assert.throws(() => openWith({ [name]: 'maybe' }), { path: `VULKAN_EVENTS_${name}` });
  });
});

onDriver('SwiftShader', 'Driver files that cannot be used', () => {
  const openTwice = (env: NodeJS.ProcessEnv) =>
    spawnToEnd(
      process.execPath,
      ['--eval', "for (const _ of 'ab') require('vulkan-events').openDevice().destroy()"],
      { env },
    );

  for (const name of ['VK_DRIVER_FILES', 'VK_ICD_FILENAMES']) {
    it(`are warned of once when ${name} is mistyped`, () => {
      const { ending, stderr } = openTwice({ [name]: '/nvidia_icd.jsno' });
      assert.equal(ending, 0);
      assert.deepEqual(stderr.match(/Running on SwiftShader.*exist/g)?.length, 1, stderr);
      assert.ok(stderr.includes(`${name} names "/nvidia_icd.jsno"`));
    });
  }

  it('are warned of when they exist, but give no device', () => {
    const { stderr } = openTwice({ VK_DRIVER_FILES: inRoot('package.json') });
    assert.match(stderr, /Running on SwiftShader.*VK_DRIVER_FILES names gave no device/);
  });

  it("are named in the error where only the system's driver will do", function () {
    requireDriver(this, 'lavapipe', false);
    const { stderr } = openTwice({ VK_DRIVER_FILES: '/a.jsno', VULKAN_EVENTS_DRIVER: 'system' });
    assert.match(stderr, /VK_DRIVER_FILES names "\/a.jsno"[^]*NO_DRIVER/);
  });

  it('are told from those that can', () => {
    const { ending, stderr } = openTwice({
      VK_DRIVER_FILES: join(SWIFTSHADER.paths[0], '..', 'icd.json'),
    });
    assert.deepEqual([ending, /Warning/.test(stderr)], [0, false]);
  });
});

describe('On macOS', () => {
  it('the loader is looked for in the SDK and Homebrew, and before MoltenVK', () => {
    const paths = loaderPaths('darwin', { VULKAN_SDK: '/sdk/macOS' });
    const inOrder = [
      '/sdk/macOS/lib/libvulkan.1.dylib',
      '/opt/homebrew/lib/libvulkan.1.dylib',
      '/usr/local/lib/libvulkan.1.dylib',
      '/sdk/macOS/lib/libMoltenVK.dylib',
      '/opt/homebrew/lib/libMoltenVK.dylib',
    ];
    assert.deepEqual(
      paths.filter((path) => inOrder.includes(path)),
      inOrder,
    );
  });
});

describe('The version', () => {
  it('is the same in the library, the command line and package.json', () => {
    const { version } = JSON.parse(readFileSync(inRoot('package.json'), 'utf8'));
    const { ending, stdout } = spawnToEnd(process.execPath, ['bin/vulkan-events.js', '--version']);
    assert.deepEqual([VERSION, ending, stdout], [version, 0, version]);
  });
});
