import assert from 'node:assert/strict';
import { onEachDriver } from '../support/devices.js';
import { dropLayerMessages } from '../support/layer-faults.js';
import { needsExecution } from '../support/no-execution.js';
import { paperDevice } from '../support/paper-device.js';
import {
  begun,
  makeBuffer,
  recorded,
  refuses,
  run,
  TRANSFER_DEPENDENCY,
  WRITE_TO_READ,
  wrong,
} from '../support/programs.js';

onEachDriver('An event', (open) => {
  it('follows the host and each generation of command', () => {
    const device = open();
    const event = device.createEvent();
    const changes = [
      () => event.set(),
      () => run(device, (cmd) => cmd.resetEvent(event, 'transfer')),
      () => run(device, (cmd) => cmd.setEvent(event, 'transfer')),
      () => run(device, (cmd) => cmd.resetEvent2(event, 'copy')),
      () => run(device, (cmd) => cmd.setEvent2(event, {})),
      () => event.reset(),
    ];
    needsExecution();
    assert.equal(event.isSet(), false);
    assert.deepEqual(
      changes.map((change) => (change(), event.isSet())),
      [true, false, true, false, true, false],
    );
  });

  it('resolves whenSet for a set by the host, or by work that was held back', async () => {
    const device = open();
    const [byHost, byDevice] = [device.createEvent(), device.createEvent()];
    const semaphore = device.createSemaphore({ type: 'timeline' });
    device.queue.submit([recorded(device, (cmd) => cmd.setEvent(byDevice, 'transfer'))], {
      wait: { semaphore, value: 1 },
    });
    const waits = [byHost.whenSet(), byDevice.whenSet()];
    await assert.rejects(byDevice.whenSet({ timeout: 5 }), {
      name: 'VulkanError',
      code: 'VK_TIMEOUT',
    });
    byHost.set();
    semaphore.signal(1);
    await Promise.all(waits);
    assert.ok(byHost.isSet() && byDevice.isSet());
  });

  it('rejects whenSet when it is aborted or destroyed', async () => {
    const event = open().createEvent();
    needsExecution();
    const controller = new AbortController();
    const [aborted, orphaned] = [event.whenSet({ signal: controller.signal }), event.whenSet()];
    controller.abort();
    await assert.rejects(aborted, { name: 'AbortError' });
    event.destroy();
    await assert.rejects(orphaned, { name: 'ValidationError' });
  });

  it('may be reset by the host once isSet() shows that its wait has run', async () => {
    const device = open();
    const [first, second] = [device.createEvent(), device.createEvent()];
    const cmd = begun(device);
    cmd.setEvent2(first, TRANSFER_DEPENDENCY);
    cmd.waitEvents2([first], [TRANSFER_DEPENDENCY]);
    cmd.setEvent(second, 'transfer');
    cmd.end();
    device.queue.submit([cmd]);
    refuses('VUID-vkResetEvent-event-03822', () => first.reset());
    await second.whenSet();
    first.reset();
    assert.equal(first.isSet(), false);
    // The second set is ordered after the wait and was seen. The layer takes only fences as proof.
    dropLayerMessages(/VUID-vkResetEvent-event-03822/);
  });

  it('stays pending until the program has seen its work finish, however fast that was', async () => {
    const device = open();
    const event = device.createEvent();
    const submission = device.queue.submit([
      recorded(device, (cmd) => cmd.setEvent(event, 'transfer')),
    ]);
    await new Promise((resolve) => setTimeout(resolve, 50));
    refuses('VUID-vkDestroyEvent-event-01145', () => event.destroy());
    while (!submission.isDone());
    event.destroy();
    assert.equal(device.stats.events, 0);
  });

  it('lets a refused submit be mended and made again', () => {
    const device = open();
    const [early, late] = [device.createEvent(), device.createEvent()];
    const cmd = recorded(device, (cmd) => {
      cmd.setEvent2(early, TRANSFER_DEPENDENCY);
      cmd.waitEvents2([late], [TRANSFER_DEPENDENCY]);
    });
    refuses('VUID-vkCmdWaitEvents2-pEvents-03841', () => device.queue.submit([cmd]), /command 2/);
    refuses('VUID-vkCmdWaitEvents2-pEvents-03841', () =>
      run(device, (cmd) => cmd.waitEvents2([early], [TRANSFER_DEPENDENCY])),
    );
    assert.equal(cmd.state, 'executable');
    device.queue
      .submit([recorded(device, (cmd) => cmd.setEvent2(late, TRANSFER_DEPENDENCY)), cmd])
      .waitSync();
    assert.ok(early.isSet());
  });
});

describe('A message', () => {
  it('names the objects, both values, the other command and the mend', () => {
    const device = paperDevice();
    const event = device.createEvent({ label: 'blur done' });
    const cmd = begun(device, { label: 'frame 3' });
    cmd.resetEvent2(event, 'all-commands');
    cmd.setEvent2(event, TRANSFER_DEPENDENCY);
    const error = refuses('VUID-vkCmdWaitEvents2-pEvents-10788', () =>
      cmd.waitEvents2(
        [event],
        [{ memoryBarriers: [{ ...WRITE_TO_READ, dstAccessMask: 'transfer-write' }] }],
      ),
    );
    assert.equal(error.path, 'dependencyInfos[0].memoryBarriers[0].dstAccessMask');
    assert.equal(
      error.message,
      'waitEvents2: event "blur done" was set with a different dependency (by "frame 3", command 2).\n' +
        "  dependencyInfos[0].memoryBarriers[0].dstAccessMask is 'transfer-write' here, 'transfer-read' there.\n" +
        '  Pass the same dependency to both, or use beginBarrier() and endBarrier().',
    );
  });

  for (const [info, spelling] of [
    [{ memoryBarriers: [{ srcStageMask: 'VK_PIPELINE_STAGE_2_COPY_BIT' }] }, /'copy'/],
    [{ memoryBarriers: [{ srcStageMask: 'computeShader' }] }, /'compute-shader'/],
    [{ memoryBarriers: [{ srcStagemask: 'copy' }] }, /srcStageMask/],
    [{ bufferBarriers: [] }, /bufferMemoryBarriers/],
  ] as const) {
    it(`gives the right spelling for ${JSON.stringify(info)}`, () => {
      assert.throws(() => begun(paperDevice()).pipelineBarrier2(wrong(info)), {
        name: 'ValidationError',
        message: spelling,
      });
    });
  }

  it('refuses a list past the limit without reading it', () => {
    const device = paperDevice();
    const memoryBarriers = new Proxy(Array<never>(50_001), {
      get: (list, key) => (key === 'length' ? list.length : assert.fail('It was read')),
    });
    refuses('LIMIT_EXCEEDED', () => begun(device).pipelineBarrier2({ memoryBarriers }));
    const barrier = { ...WRITE_TO_READ, buffer: makeBuffer(device) };
    begun(device).pipelineBarrier2({
      bufferMemoryBarriers: Array<typeof barrier>(50_000).fill(barrier),
    });
  });
});
