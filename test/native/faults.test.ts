import assert from 'node:assert/strict';
import { type Device, openDevice, VulkanError } from '../../lib/index.js';
import { BLUE, CLEAR_BLUE, format, RED, Scene } from '../passes/scene.js';
import {
  begun,
  makeBuffer,
  recorded,
  run,
  shader,
  texels,
  TRANSFER_DEPENDENCY,
  words,
} from '../support/programs.js';
import { type Shim, throughShim } from './shim.js';

/** Makes one of every kind of object, and calls all that can fail. */
async function useEverything(device: Device) {
  const scene = new Scene(device);
  const image = scene.image({ label: 'picture' });
  const renderPass = device.createRenderPass({
    attachments: [{ format, loadOp: 'clear', finalLayout: 'general' }],
    subpasses: [{ colorAttachments: [{ attachment: 0 }] }],
  });
  const framebuffer = device.createFramebuffer({ renderPass, attachments: [image.createView()] });
  const values = makeBuffer(device, { memory: 'device' });
  await values.upload(new Uint32Array([21]));
  const pipeline = device.createComputePipeline({ code: shader('scale.comp') });
  const [event, queries, semaphore] = [
    device.createEvent(),
    device.createQueryPool({ queryCount: 1 }),
    device.createSemaphore({ type: 'timeline' }),
  ];
  device.createSampler();
  event.set();
  event.reset();
  const trace = device.startTrace();
  const secondary = recorded(device, (cmd) => cmd.setEvent(event, 'transfer'), {
    level: 'secondary',
  });
  const cmd = recorded(device, (cmd) => {
    cmd.resetQueryPool(queries);
    cmd.writeTimestamp('top-of-pipe', queries, 0);
    cmd.bindPipeline(pipeline);
    cmd.bindDescriptorSets(0, [pipeline.createDescriptorSet(0, [values])]);
    cmd.pushConstants(new Uint32Array(1));
    cmd.dispatch(1);
    cmd.endBarrier(cmd.beginBarrier(TRANSFER_DEPENDENCY));
    cmd.beginRenderPass({ renderPass, framebuffer, clearValues: [CLEAR_BLUE] });
    scene.paint(cmd, scene.pipeline({ renderPass }), 'left', 'red');
    cmd.endRenderPass();
    cmd.executeCommands([secondary]);
  });
  const submission = device.queue.submit([cmd], { wait: { semaphore, value: 1 } });
  semaphore.signal(1);
  await submission.wait();
  assert.deepEqual(
    [event.isSet(), semaphore.value(), queries.read().length, trace.arrows.length],
    [true, 1n, 1, 1],
  );
  assert.deepEqual([words(values, 1), texels(device, image, 'general')], [[42], [RED, BLUE]]);
}

throughShim('With faults put into', (getShim) => {
  let shim: Shim;
  before(() => (shim = getShim()));

  for (const [code, result] of [
    ['VK_ERROR_OUT_OF_HOST_MEMORY', -1],
    ['VK_ERROR_OUT_OF_DEVICE_MEMORY', -2],
  ] as const) {
    it(`${code} at any call is a VulkanError, and leaks nothing`, async function () {
      this.timeout(600_000);
      let thrown = 0;
      for (let call = 1; shim.get('calls') >= call - 1; call++) {
        shim.reset();
        shim.set('failWith', result);
        shim.set('failAt', call);
        let device: Device | undefined;
        try {
          // The first few calls are those that make the instance.
          device = call <= 8 ? shim.withNewInstance(() => shim.open()) : shim.open();
          await useEverything(device);
        } catch (error) {
          assert.ok(
            error instanceof VulkanError && error.code === code,
            `Call ${call}: ${(error as Error).stack}`,
          );
          thrown++;
        }
        device?.destroy();
        assert.equal(shim.get('live'), 0, `Call ${call} leaks`);
      }
      assert.ok(thrown > 60, `Only ${thrown} failures were seen`);
    });
  }

  it('a submit that ran out of memory can be made again', () => {
    const device = shim.open();
    const event = device.createEvent();
    const cmd = recorded(device, (cmd) => cmd.setEvent(event, 'transfer'));
    shim.set('failWith', -2);
    shim.set('failAt', shim.get('calls') + 2);
    assert.throws(() => device.queue.submit([cmd]), {
      code: 'VK_ERROR_OUT_OF_DEVICE_MEMORY',
      message: /vkQueueSubmit/,
    });
    device.queue.submit([cmd]).waitSync();
    assert.ok(event.isSet());
  });

  it('a long recording that the driver could not begin says so at end(), which can be tried again', () => {
    const device = shim.open();
    const [buffer, cmd] = [makeBuffer(device), begun(device)];
    shim.set('failWith', -1);
    shim.set('failAt', shim.get('calls') + 1);
    for (let i = 0; i < 2000; i++) cmd.fillBuffer(buffer, 4 * (i % 2), 4, i);
    assert.throws(() => cmd.end(), {
      code: 'VK_ERROR_OUT_OF_HOST_MEMORY',
      message: /vkBeginCommandBuffer/,
    });
    cmd.end();
    device.queue.submit([cmd]).waitSync();
    assert.deepEqual(words(buffer, 2), [1998, 1999]);
  });

  for (const during of ['submit', 'wait', 'waitSync']) {
    it(`the loss of the device during ${during} rejects all that waits, and leaks nothing`, async () => {
      const device = shim.open();
      const [semaphore, buffer] = [
        device.createSemaphore({ type: 'timeline' }),
        makeBuffer(device),
      ];
      const held = device.queue.submit(
        [recorded(device, (cmd) => cmd.fillBuffer(buffer, 0, 4, 1))],
        { wait: { semaphore, value: 1 } },
      );
      const lost = { name: 'VulkanError', code: 'VK_ERROR_DEVICE_LOST' };
      const waits = [
        held.wait(),
        device.waitIdle(),
        semaphore.wait(2),
        device.createEvent().whenSet(),
      ].map((wait) => assert.rejects(wait, lost));
      shim.set('isLost', 1);
      if (during === 'submit') assert.throws(() => device.queue.submit([]), lost);
      if (during === 'waitSync') assert.throws(() => held.waitSync(10_000), lost);
      await Promise.all(waits);
      assert.throws(() => device.queue.submit([]), lost);
      device.destroy();
      assert.equal(shim.get('live'), 0);
    });
  }

  it('a timeline that was just awaited outlives its destroy(), until the queue has moved on', () => {
    const device = shim.open();
    device.queue.submit([]).waitSync();
    const before = shim.get('live');
    for (let round = 0; round < 20; round++) {
      const semaphore = device.createSemaphore({ type: 'timeline', initialValue: 1 });
      device.queue.submit([], { wait: { semaphore, value: 1 } }).waitSync();
      semaphore.destroy();
      assert.equal(shim.get('live'), before + 1);
    }
    device.destroy();
    assert.equal(shim.get('live'), 0);
  });

  it('memory that is not coherent gives no stale data', async () => {
    shim.set('isIncoherent', 1);
    const device = shim.open({ hazards: true });
    const [written, mapped, read, watched] = [0, 1, 2, 3].map(() =>
      makeBuffer(device, { size: 12 }),
    );
    const [input, output] = [mapped, watched].map((buffer) => new Uint32Array(buffer.map()));
    for (const value of [1, 2]) {
      written.write(new Uint32Array([value]), 4);
      input[2] = value * 10;
      run(device, (cmd) => (cmd.copyBuffer(written, watched), cmd.copyBuffer(mapped, read)));
      assert.deepEqual(
        [[...output], words(read)],
        [
          [0, value, 0],
          [0, 0, value * 10],
        ],
      );
    }
    await useEverything(shim.open());
    assert.equal(shim.get('badRanges'), 0);
  });

  it('a Vulkan 1.1 device does all the same through extensions', async () => {
    shim.set('minorVersion', 1);
    const device = shim.open();
    assert.deepEqual(
      [device.info.apiVersion, device.features.synchronization2, device.features.dynamicRendering],
      ['1.1.0', true, true],
    );
    await useEverything(device);
  });

  it('command labels reach VK_EXT_debug_utils', () => {
    run(shim.open(), (cmd) => (cmd.beginLabel('span'), cmd.insertLabel('mark'), cmd.endLabel()));
    assert.equal(shim.get('labels'), 3);
  });

  it('opening and listing devices again and again makes one instance', () => {
    shim.withNewInstance(() => {
      for (let round = 0; round < 12; round++) shim.open().destroy();
      shim.list();
    });
    assert.equal(shim.get('instances'), 1);
  });

  it("split barriers keep off MoltenVK's events, even when asked for 'auto'", () => {
    shim.set('driverID', 14);
    const cmd = begun(shim.open());
    assert.equal(
      cmd.beginBarrier(TRANSFER_DEPENDENCY, { lowering: 'auto' }).lowering,
      'pipeline-barrier',
    );
  });

  it('a driver with no device says what to install', () => {
    shim.set('hasNoDevice', 1);
    assert.throws(() => shim.withNewInstance(() => shim.open()), {
      code: 'NO_DEVICE',
      message: /Install/,
    });
  });
});

describe('A library that is missing, or is no driver,', () => {
  it('says what to do', () => {
    for (const library of ['/no/such/libvulkan.so', 'libm.so.6']) {
      assert.throws(() => openDevice({ driver: { library } }), {
        code: 'NO_DRIVER',
        message: /Pass the path of a Vulkan loader/,
      });
    }
  });
});
