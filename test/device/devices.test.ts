import assert from 'node:assert/strict';
import { loadAddon } from '../../lib/driver/addon.js';
import { listDevices, openDevice, ValidationError } from '../../lib/index.js';
import {
  closeLater,
  DRIVER_OPTIONS,
  layerMessages,
  onDriver,
  onEachDriver,
} from '../support/devices.js';
import { withLayerSettings } from '../support/layer-faults.js';
import {
  begun,
  makeBuffer,
  makeImage,
  recorded,
  refuses,
  run,
  shader,
} from '../support/programs.js';

onEachDriver('A device', (open, name) => {
  it('is chosen by index, name or predicate', () => {
    const { driver } = DRIVER_OPTIONS[name];
    const { info } = open();
    assert.equal(info.driver, driver);
    assert.equal(listDevices({ driver })[info.index].name, info.name);
    for (const device of [
      info.index,
      info.name.slice(1, 6).toUpperCase(),
      ({ name }: typeof info) => name === info.name,
    ])
      assert.equal(open({ device }).info.name, info.name);
    assert.throws(() => open({ device: 'no such device' }), {
      code: 'NO_DEVICE',
      message: new RegExp(info.name.slice(0, 8)),
    });
  });

  it('has the usual features on, and says which one it lacks', () => {
    const { features } = open({ features: { dynamicRendering: false } });
    assert.deepEqual(
      [
        features.synchronization2,
        features.timelineSemaphore,
        features.robustBufferAccess,
        features.dynamicRendering,
        features.geometryShader,
      ],
      [true, true, true, false, false],
    );
    assert.throws(() => open({ features: { sparseResidency16Samples: true } }), {
      name: 'VulkanError',
      message: /sparseResidency16Samples/,
    });
  });

  it('frees everything made from it, even with work in flight', () => {
    const device = open();
    const [buffer, image] = [makeBuffer(device), makeImage(device, { usage: 'sampled' })];
    const cmd = recorded(device, (cmd) => cmd.fillBuffer(buffer, 0, 'whole', 1));
    const objects = [
      buffer,
      image,
      image.createView(),
      cmd,
      device.createEvent(),
      device.createSampler(),
      device.createSemaphore(),
      device.createComputePipeline({ code: shader('scale.comp') }),
    ];
    assert.ok([device, device.queue, ...objects].every(({ handle }) => handle > 0n));
    device.queue.submit([cmd]);
    device[Symbol.dispose]();
    assert.ok([device, ...objects].every(({ handle, destroyed }) => destroyed && handle === 0n));
    for (const object of objects) object.destroy();
    assert.throws(() => buffer.read(), { name: 'ValidationError' });
  });

  it("refuses another device's objects", () => {
    refuses('VUID-vkCmdFillBuffer-commonparent', () =>
      begun(open()).fillBuffer(makeBuffer(open()), 0, 4, 0),
    );
  });
});

onDriver('SwiftShader', 'A second copy of the library', (open) => {
  it('leaves the first its own error classes', async () => {
    open();
    const copy = await import('vulkan-events');
    copy.openDevice({ driver: 'swiftshader' }).destroy();
    assert.notEqual(copy.ValidationError, ValidationError);
    assert.throws(() => loadAddon().openLibrary('/no/such/library'), ValidationError);
  });
});

onDriver('lavapipe', 'With a system driver', (open) => {
  it("'auto' prefers it to the bundled one, which it still lists", () => {
    assert.equal(closeLater(openDevice()).info.driver, 'system');
    assert.equal(listDevices().at(-1)?.driver, 'swiftshader');
  });

  it("the layer's messages reach the handler, with the labels of objects", () => {
    const device = withLayerSettings(
      { ENABLES: 'VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT' },
      open,
    );
    const buffer = makeBuffer(device, { label: 'twice <filled> %s' });
    layerMessages.length = 0;
    run(device, (cmd) => [1, 2].map((value) => cmd.fillBuffer(buffer, 0, 4, value)));
    const [{ severity, id, message }] = layerMessages.splice(0);
    assert.deepEqual(
      [severity, id.replaceAll('_', '-')],
      ['error', 'SYNC-HAZARD-WRITE-AFTER-WRITE'],
    );
    assert.match(message, /twice <filled> %s/);
  });
});
