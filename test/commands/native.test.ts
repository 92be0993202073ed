import assert from 'node:assert/strict';
import koffi from 'koffi';
import type { Buffer, CommandBuffer, Device } from '../../lib/index.js';
import { BLUE, CLEAR_BLUE, extent, FIRST_VERTEX, RED, Scene } from '../passes/scene.js';
import { onEachDriver } from '../support/devices.js';
import { paperDevice } from '../support/paper-device.js';
import {
  begun,
  fullBarrier,
  makeBuffer,
  makeImage,
  recorded,
  refuses,
  run,
  shader,
  texels,
  transition,
  words,
  wrong,
} from '../support/programs.js';

// koffi 3 sets up its call stack when it first loads a library, and crashes in a call before that.
koffi.load(null);

const GET_ADDRESS = koffi.proto('void *', ['uint64', 'str']);
const WRITE = { stageMask: 'clear', accessMask: 'transfer-write' } as const;
const nothing = () => undefined;

/** A device function that gives nothing back. */
function foreign(device: Device, name: string, ...parameters: string[]) {
  const address: unknown = koffi.call(
    device.native.getDeviceProcAddr,
    GET_ADDRESS,
    device.native.device,
    name,
  );
  assert.ok(address, `The driver has no ${name}`);
  const type = koffi.proto('void', ['uint64', ...parameters]);
  return (...args: unknown[]) => void koffi.call(address, type, ...args);
}

function fillNatively(
  device: Device,
  cmd: CommandBuffer,
  buffer: Buffer,
  size: number,
  value: number,
) {
  const fill = foreign(device, 'vkCmdFillBuffer', 'uint64', 'uint64', 'uint64', 'uint32');
  cmd.native((handle) => fill(handle, buffer.handle, 0, size, value), {
    uses: [{ buffer, size, ...WRITE }],
  });
}

onEachDriver('CommandBuffer#native()', (open) => {
  it('gets automatic barriers for what it uses, or is refused where none can be placed', () => {
    const device = open({ hazards: true });
    const [buffer, target] = [makeBuffer(device), makeBuffer(device)];
    const cmd = device.createCommandBuffer();
    cmd.begin({ barriers: 'auto' });
    fillNatively(device, cmd, buffer, 4, 7);
    const unknown = { buffer, stageMask: 'bottom-of-pipe', accessMask: 'memory-read' } as const;
    refuses('BARRIER_CANNOT_BE_PLACED', () => cmd.native(nothing, { uses: [unknown] }));
    cmd.copyBuffer(buffer, target);
    cmd.end();
    device.queue.submit([cmd]).waitSync();
    assert.equal(cmd.insertedBarriers.length, 1);
    assert.deepEqual(words(target, 1), [7]);
  });

  it('runs each callback at its place, in a secondary too', () => {
    const device = open({ hazards: true });
    const buffer = makeBuffer(device, { size: 16 });
    const secondary = recorded(device, (cmd) => fillNatively(device, cmd, buffer, 4, 4), {
      level: 'secondary',
    });
    run(device, (cmd) => {
      fillNatively(device, cmd, buffer, 16, 1);
      fullBarrier(cmd);
      cmd.fillBuffer(buffer, 0, 12, 2);
      fullBarrier(cmd);
      fillNatively(device, cmd, buffer, 8, 3);
      fullBarrier(cmd);
      cmd.executeCommands([secondary]);
    });
    assert.deepEqual(words(buffer), [4, 3, 2, 1]);
  });

  it('dispatches and draws with the bound state, and leaves nothing bound', () => {
    const device = open({ hazards: true });
    const [scene, buffer] = [new Scene(device), makeBuffer(device)];
    const pipeline = device.createComputePipeline({ code: shader('copy.comp') });
    const [source, image] = [makeBuffer(device), scene.image()];
    const dispatchBase = foreign(device, 'vkCmdDispatchBase', ...Array<string>(6).fill('uint32'));
    const draw = foreign(device, 'vkCmdDraw', ...Array<string>(4).fill('uint32'));
    source.write(new Uint32Array([42]));
    run(device, (cmd) => {
      cmd.bindPipeline(pipeline);
      cmd.bindDescriptors(0, [source, buffer]);
      cmd.native((handle) => dispatchBase(handle, 0, 0, 0, 1, 1, 1), { bindPoint: 'compute' });
      refuses('VUID-vkCmdDispatch-None-08606', () => cmd.dispatch(1));
      transition(cmd, image, 'undefined', 'color-attachment-optimal');
      cmd.beginRendering({
        colorAttachments: [
          { imageView: image.createView(), loadOp: 'clear', clearValue: CLEAR_BLUE },
        ],
        renderArea: { extent },
      });
      scene.bind(cmd, scene.pipeline(), 'red');
      cmd.native((handle) => draw(handle, 3, 1, FIRST_VERTEX.left, 0), { bindPoint: 'graphics' });
      cmd.endRendering();
    });
    assert.deepEqual(
      [words(buffer, 1), texels(device, image, 'color-attachment-optimal')],
      [[42], [RED, BLUE]],
    );
  });

  it('is followed for races, layouts and lifetimes', () => {
    const device = open({ hazards: true });
    const [buffer, image, sampler] = [
      makeBuffer(device),
      makeImage(device),
      device.createSampler(),
    ];
    refuses('HAZARD_READ_AFTER_WRITE', () =>
      run(device, (cmd) => {
        fillNatively(device, cmd, buffer, 4, 1);
        cmd.copyBuffer(buffer, makeBuffer(device));
      }),
    );
    const uses = [{ image, layout: 'general', ...WRITE } as const, sampler];
    refuses('NATIVE_IMAGE_LAYOUT', () => run(device, (cmd) => cmd.native(nothing, { uses })));
    run(device, (cmd) => transition(cmd, image, 'undefined', 'general'));
    refuses('HAZARD_WRITE_AFTER_WRITE', () =>
      run(device, (cmd) => {
        cmd.clearColorImage(image, 'general', CLEAR_BLUE.color);
        cmd.native(nothing, { uses });
      }),
    );
    device.queue.submit([recorded(device, (cmd) => cmd.native(nothing, { uses }))]);
    for (const object of [image, sampler]) assert.throws(() => object.destroy(), /is in use/);
  });

  const faults: Record<string, [(cmd: CommandBuffer, buffer: Buffer) => unknown, RegExp]> = {
    throws: [() => assert.fail('My own fault'), /My own fault/],
    records: [
      (cmd, buffer) => cmd.fillBuffer(buffer, 0, 4, 0),
      /^fillBuffer: .* callback of native/,
    ],
    begins: [(cmd) => cmd.begin(), /^begin: .* callback of native/],
    ends: [(cmd) => cmd.end(), /^end: .* callback of native/],
    'destroys the command buffer': [(cmd) => cmd.destroy(), /^destroy: .* callback of native/],
    'destroys what a later command uses': [
      (_, buffer) => buffer.destroy(),
      /^end: .* was destroyed/,
    ],
    'gives a promise': [() => Promise.resolve(), /gave a promise/],
  };
  for (const [what, [fault, message]] of Object.entries(faults)) {
    it(`can be recorded again after a callback that ${what}`, () => {
      const device = open();
      const [cmd, first, second] = [begun(device), makeBuffer(device), makeBuffer(device)];
      cmd.beginLabel('open');
      cmd.native(() => fault(cmd, first));
      cmd.fillBuffer(first, 0, 4, 1);
      assert.throws(() => cmd.end(), { message });
      assert.throws(() => device.queue.submit([cmd]), { name: 'ValidationError' });
      cmd.begin();
      fillNatively(device, cmd, second, 4, 5);
      cmd.end();
      device.queue.submit([cmd]).waitSync();
      assert.deepEqual(words(second, 1), [5]);
    });
  }

  it('survives a callback that destroys the device', () => {
    const device = open();
    const cmd = begun(device);
    cmd.native(() => device.destroy());
    cmd.fillBuffer(makeBuffer(device), 0, 4, 1);
    assert.throws(() => cmd.end(), /destroyed with its device/);
    assert.deepEqual(new Set(Object.values(device.native)), new Set([0n]));
  });
});

onEachDriver('Device#native', (open) => {
  it('reaches the instance and the physical device', () => {
    const { native, info, handle } = open();
    const address: unknown = koffi.call(
      native.getInstanceProcAddr,
      GET_ADDRESS,
      native.instance,
      'vkGetPhysicalDeviceProperties',
    );
    const properties = new Uint32Array(256);
    koffi.call(
      address,
      koffi.proto('void', ['uint64', 'void *']),
      native.physicalDevice,
      properties,
    );
    assert.deepEqual(
      [properties[2], properties[3], native.device],
      [info.vendorID, info.deviceID, handle],
    );
  });
});

onEachDriver('openDevice({ extensions })', (open) => {
  it('enables an extension, so that its commands are there', () => {
    const [name, command] = ['VK_EXT_line_rasterization', 'vkCmdSetLineStippleEXT'];
    assert.throws(() => foreign(open(), command), /has no/);
    const device = open({ extensions: [name] });
    assert.ok(device.extensions.includes(name));
    foreign(device, command);
  });

  it('can enable any one that the device offers, or says why not', () => {
    const offered = open().info.extensions;
    const refused = offered.filter((name) =>
      /swapchain|present|display|hdr_metadata|debug_marker/.test(name),
    );
    const names = offered.filter((name) => name.startsWith('VK_KHR_') && !refused.includes(name));
    const device = open({ extensions: names });
    assert.deepEqual(
      names.filter((name) => !device.extensions.includes(name)),
      [],
    );
    assert.throws(() => open({ extensions: ['VK_KHR_swapchain'] }), {
      code: 'VK_ERROR_EXTENSION_NOT_PRESENT',
    });
    assert.throws(
      () => open({ extensions: ['VK_EXT_line_rasterisation'] }),
      /Did you mean 'VK_EXT_line_rasterization'/,
    );
    refuses(
      'INVALID_ARGUMENT',
      () =>
        open({
          extensions: [{ name: 'VK_EXT_line_rasterization', features: { smoothLine: true } }],
        }),
      /smoothLines/,
    );
  });

  it("turns on the extension's features, unless told not to", () => {
    const name = 'VK_EXT_host_query_reset';
    assert.equal(open({ extensions: [name] }).features.hostQueryReset, true);
    assert.equal(
      open({ extensions: [{ name, features: { hostQueryReset: false } }] }).features.hostQueryReset,
      false,
    );
  });
});

describe('CommandBuffer#native()', () => {
  it('refuses what cannot be meant, and then has recorded nothing', () => {
    const device = paperDevice();
    const [cmd, buffer, image] = [begun(device), makeBuffer(device), makeImage(device)];
    const cases: [use: unknown, message: RegExp][] = [
      [buffer, /Say how it is used/],
      [device.createEvent(), /must follow/],
      [{ buffer }, /uses\[0\].stageMask is empty/],
      [{ buffer, stageMask: 'copy' }, /accessMask is empty/],
      [{ buffer, ...WRITE, stageMask: 'host' }, /runs no command/],
      [{ buffer, ...WRITE, accessMask: 'shader-write' }, /'clear' cannot do/],
      [{ buffer, ...WRITE, size: 257 }, /needs 257 bytes/],
      [{ buffer, ...WRITE, layout: 'general' }, /not for a buffer/],
      [{ image, ...WRITE }, /layout is missing/],
      [
        { image, ...WRITE, layout: 'general', subresourceRange: { baseMipLevel: 1 } },
        /mip level 1/,
      ],
      [{ buffer: makeBuffer(paperDevice()), ...WRITE }, /another device/],
    ];
    for (const [use, message] of cases)
      refuses(
        'INVALID_ARGUMENT',
        () => cmd.native(() => assert.fail('It ran'), { uses: [wrong(use)] }),
        message,
      );
    refuses('INVALID_ARGUMENT', () => cmd.native(wrong(null)));
    refuses(
      'INVALID_ARGUMENT',
      () =>
        cmd.native(async () => {
          await device.waitIdle();
        }),
      /plain function/,
    );
    cmd.end();
  });
});
