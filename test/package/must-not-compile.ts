// Each marked line must be a type error, and each other line must not.
import { openDevice } from 'vulkan-events';

const device = openDevice();
const cmd = device.createCommandBuffer();
const event = device.createEvent();
const deviceOnly = device.createEvent({ deviceOnly: true });
const buffer = device.createBuffer({ size: 4, usage: 'transfer-dst' });

event.set();
// @ts-expect-error The host cannot set a device-only event.
deviceOnly.set();
// @ts-expect-error Nor watch one.
await deviceOnly.whenSet();

cmd.setEvent(deviceOnly, ['transfer', 'compute-shader']);
// @ts-expect-error A queue does not run the host stage.
cmd.setEvent(event, 'host');
// @ts-expect-error Nor for a reset.
cmd.resetEvent2(event, 'host');
// @ts-expect-error Legacy commands lack this stage.
cmd.setEvent(event, 'copy');
// @ts-expect-error An access is no stage.
cmd.resetEvent(event, 'transfer-write');
// @ts-expect-error A buffer is no event.
cmd.setEvent(buffer, 'transfer');

cmd.waitEvents([event], { srcStageMask: 'host', dstStageMask: 0x1000 });
cmd.waitEvents([event], {
  srcStageMask: 'host',
  dstStageMask: 'transfer',
  // @ts-expect-error Legacy commands lack this access.
  memoryBarriers: [{ dstAccessMask: 'shader-storage-read' }],
});

const fromHost = device.createDependency({ memoryBarriers: [{ srcStageMask: 'host' }] });
cmd.waitEvents2([event], [fromHost]);
cmd.setEvent2(event, device.createDependency({ memoryBarriers: [{ srcStageMask: 'copy' }] }));
// @ts-expect-error A set cannot name the host.
cmd.setEvent2(event, fromHost);
// @ts-expect-error Nor can a literal.
cmd.setEvent2(event, { memoryBarriers: [{ dstStageMask: 'host' }] });
// @ts-expect-error A stage is no access.
cmd.pipelineBarrier2({ memoryBarriers: [{ srcAccessMask: 'copy' }] });
// @ts-expect-error The field is bufferMemoryBarriers.
cmd.pipelineBarrier2({ bufferBarriers: [] });
// @ts-expect-error An event is no split barrier.
cmd.endBarrier(event);

device.createSemaphore({ type: 'timeline' }).signal(1);
// @ts-expect-error The host cannot signal a binary semaphore.
device.createSemaphore().signal(1);
