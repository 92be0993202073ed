// Usage: npm run soak [-- <driver>]. It prints the soak table of docs/performance.md.
import { openDevice } from '../dist/index.js';

/** @import { Device, Submission } from '../dist/index.js' */

const driver = process.argv[2] === 'swiftshader' ? 'swiftshader' : 'system';
const dependency = /** @type {const} */ ({
  memoryBarriers: [
    {
      srcStageMask: 'transfer',
      srcAccessMask: 'transfer-write',
      dstStageMask: 'transfer',
      dstAccessMask: 'transfer-write',
    },
  ],
});

/** @param {Device} device */
const newBuffer = (device) => device.createBuffer({ size: 256, usage: 'transfer-dst' });

/** @param {Device} device */
function cycle(device) {
  return () => {
    const [buffer, event, cmd] = [
      newBuffer(device),
      device.createEvent(),
      device.createCommandBuffer(),
    ];
    cmd.begin();
    cmd.fillBuffer(buffer, 0, 'whole', 1);
    cmd.setEvent2(event, dependency);
    cmd.waitEvents2([event], [dependency]);
    cmd.end();
    device.queue.submit([cmd]).waitSync();
    for (const object of [cmd, event, buffer]) object.destroy();
  };
}

/**
 * Waits only now and then, so that state must be kept across pending submissions.
 * @param {Device} device
 */
function resubmit(device) {
  const [buffer, event, cmd] = [
    newBuffer(device),
    device.createEvent(),
    device.createCommandBuffer(),
  ];
  cmd.begin({ simultaneousUse: true });
  cmd.fillBuffer(buffer, 0, 'whole', 1);
  cmd.setEvent2(event, dependency);
  cmd.waitEvents2([event], [dependency]);
  cmd.resetEvent2(event, 'all-commands');
  cmd.pipelineBarrier({ srcStageMask: 'all-commands', dstStageMask: 'all-commands' });
  cmd.end();
  let count = 0;
  return () => {
    const submission = device.queue.submit([cmd]);
    if (++count % 100 === 0) submission.waitSync();
  };
}

/** @param {Device} device */
function frames(device) {
  const buffer = newBuffer(device);
  const inFlight = [0, 1].map(() => ({
    cmd: device.createCommandBuffer(),
    submission: /** @type {Submission | null} */ (null),
  }));
  return () => {
    const [frame] = inFlight.reverse();
    frame.submission?.waitSync();
    frame.cmd.begin({ oneTimeSubmit: true });
    for (let pass = 0; pass < 4; pass++) {
      frame.cmd.fillBuffer(buffer, 0, 'whole', pass);
      frame.cmd.endBarrier(frame.cmd.beginBarrier(dependency));
    }
    frame.cmd.end();
    frame.submission = device.queue.submit([frame.cmd]);
  };
}

const SOAKS = /** @type {const} */ ([
  ['Create, record, submit, destroy', 1_000_000, cycle, false],
  ['Resubmit', 1_000_000, resubmit, false],
  ['Resubmit with `hazards`', 1_000_000, resubmit, true],
  ['Frames of four split barriers, two in flight', 100_000, frames, false],
]);

console.log(
  '| Loop | Times | RSS in MiB at 10%, 50%, 100% | Live events |\n| --- | --- | --- | --- |',
);
for (const [name, times, prepare, hazards] of SOAKS) {
  const device = openDevice({ driver, hazards });
  const step = prepare(device);
  const sizes = [];
  for (let done = 1; done <= times; done++) {
    step();
    if (![0.1, 0.5, 1].includes(done / times)) continue;
    globalThis.gc?.();
    sizes.push((process.memoryUsage.rss() / 2 ** 20).toFixed(0));
  }
  console.log(
    `| ${name} | ${times.toLocaleString('en')} | ${sizes.join(', ')} | ${device.stats.events} |`,
  );
  device.destroy();
}
