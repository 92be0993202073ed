import assert from 'node:assert/strict';
import type { Buffer, CommandBuffer, Device, Event } from '../../lib/index.js';
import { CLEAR_BLUE, Scene } from '../passes/scene.js';
import { onEachDriver } from '../support/devices.js';
import {
  begun,
  makeBuffer,
  makeImage,
  recorded,
  refuses,
  run,
  shader,
  TRANSFER_DEPENDENCY,
  transition,
  words,
  WRITE_TO_READ,
} from '../support/programs.js';

interface Props {
  device: Device;
  buffer: Buffer;
  event: Event;
}
/** `mend` is called where a suggestion belongs. */
type Racy = (cmd: CommandBuffer, props: Props, mend: () => void) => void;

const fill = (cmd: CommandBuffer, { buffer }: Props) => cmd.fillBuffer(buffer, 0, 'whole', 1);
const copy = (cmd: CommandBuffer, { device, buffer }: Props) =>
  cmd.copyBuffer(buffer, makeBuffer(device));

function dispatch(cmd: CommandBuffer, { device, buffer }: Props, groups?: Buffer) {
  const pipeline = device.createComputePipeline({ code: shader('copy.comp') });
  cmd.bindPipeline(pipeline);
  cmd.bindDescriptorSets(0, [pipeline.createDescriptorSet(0, [buffer, makeBuffer(device)])]);
  if (groups) cmd.dispatchIndirect(groups);
  else cmd.dispatch(1);
}

function drawing(cmd: CommandBuffer, scene: Scene, image = scene.image()) {
  transition(cmd, image, 'undefined', 'general');
  return (draw?: () => void) => {
    cmd.beginRendering({
      colorAttachments: [
        {
          imageView: image.createView(),
          imageLayout: 'general',
          loadOp: 'clear',
          clearValue: CLEAR_BLUE,
        },
      ],
    });
    scene.bind(cmd, scene.pipeline(), 'red');
    draw?.();
    cmd.endRendering();
  };
}

const RACES: [string, string, RegExp, Racy][] = [
  [
    'a write between set and wait',
    'READ_AFTER_WRITE',
    /was set .* before the earlier command/,
    (cmd, props, mend) => {
      cmd.setEvent2(props.event, TRANSFER_DEPENDENCY);
      fill(cmd, props);
      cmd.waitEvents2([props.event], [TRANSFER_DEPENDENCY]);
      mend();
      copy(cmd, props);
    },
  ],
  [
    'a write before a set that does nothing',
    'READ_AFTER_WRITE',
    /the set that counts/,
    (cmd, props, mend) => {
      cmd.setEvent2(props.event, TRANSFER_DEPENDENCY);
      cmd.pipelineBarrier2({
        memoryBarriers: [{ srcStageMask: 'all-commands', dstStageMask: 'all-commands' }],
      });
      fill(cmd, props);
      cmd.setEvent2(props.event, TRANSFER_DEPENDENCY);
      cmd.waitEvents2([props.event], [TRANSFER_DEPENDENCY]);
      mend();
      copy(cmd, props);
    },
  ],
  [
    'a wait for the wrong stage',
    'READ_AFTER_WRITE',
    /dstStageMask lacks 'compute-shader'/,
    (cmd, props, mend) => {
      fill(cmd, props);
      cmd.endBarrier(cmd.beginBarrier(TRANSFER_DEPENDENCY));
      mend();
      dispatch(cmd, props);
    },
  ],
  [
    'a barrier over too few bytes',
    'READ_AFTER_WRITE',
    /bytes 128 to 255 of buffer "data"[^]*its range leaves this part out/,
    (cmd, props, mend) => {
      fill(cmd, props);
      cmd.pipelineBarrier2({
        bufferMemoryBarriers: [{ ...WRITE_TO_READ, buffer: props.buffer, size: 128 }],
      });
      mend();
      copy(cmd, props);
    },
  ],
  [
    'a write under a shader that reads',
    'WRITE_AFTER_READ',
    /hazards.test.ts:\d+[^]*hazards.test.ts:\d+/,
    (cmd, props, mend) => {
      dispatch(cmd, props);
      dispatch(cmd, props);
      mend();
      fill(cmd, props);
    },
  ],
  [
    'order for the wrong kind of transfer',
    'WRITE_AFTER_READ',
    /srcStageMask lacks 'copy'/,
    (cmd, props, mend) => {
      copy(cmd, props);
      cmd.pipelineBarrier2({ memoryBarriers: [{ srcStageMask: 'clear', dstStageMask: 'clear' }] });
      mend();
      fill(cmd, props);
    },
  ],
  [
    'two writes',
    'WRITE_AFTER_WRITE',
    /No barrier/,
    (cmd, props, mend) => (fill(cmd, props), mend(), fill(cmd, props)),
  ],
  [
    'indirect arguments',
    'READ_AFTER_WRITE',
    /'indirect-command-read'/,
    (cmd, props, mend) => {
      const groups = makeBuffer(props.device, { usage: ['indirect-buffer', 'transfer-dst'] });
      cmd.fillBuffer(groups, 0, 12, 1);
      mend();
      dispatch(cmd, props, groups);
    },
  ],
  [
    'indices',
    'READ_AFTER_WRITE',
    /'index-read'/,
    (cmd, { device }, mend) => {
      const render = drawing(cmd, new Scene(device));
      const indices = makeBuffer(device, { usage: ['index-buffer', 'transfer-dst'] });
      cmd.fillBuffer(indices, 0, 12, 0);
      mend();
      render(() => (cmd.bindIndexBuffer(indices, 0, 'uint32'), cmd.drawIndexed(3)));
    },
  ],
  [
    'an attachment',
    'READ_AFTER_WRITE',
    /'color-attachment-write'/,
    (cmd, { device, buffer }, mend) => {
      const scene = new Scene(device);
      const image = scene.image();
      drawing(cmd, scene, image)();
      mend();
      cmd.copyImageToBuffer(image, 'general', buffer);
    },
  ],
  [
    'a layout transition',
    'WRITE_AFTER_WRITE',
    /a layout transition/,
    (cmd, { device }, mend) => {
      const image = makeImage(device);
      cmd.pipelineBarrier2({
        imageMemoryBarriers: [{ image, oldLayout: 'undefined', newLayout: 'general' }],
      });
      mend();
      cmd.clearColorImage(image, 'general', { float32: [0, 0, 0, 0] });
    },
  ],
  [
    'a reset and a set',
    'EVENT_RACE',
    /either state/,
    (cmd, { event }, mend) => (
      cmd.resetEvent(event, 'transfer'),
      mend(),
      cmd.setEvent(event, 'transfer')
    ),
  ],
];

onEachDriver('Hazard tracking', (open) => {
  const propsOf = (device: Device) => ({
    device,
    buffer: makeBuffer(device, { label: 'data' }),
    event: device.createEvent(),
  });

  for (const [what, code, message, record] of RACES) {
    it(`finds ${what}, and its suggestion mends it`, () => {
      const props = propsOf(open({ hazards: true }));
      const { suggestion } = refuses(
        `HAZARD_${code}`,
        () => run(props.device, (cmd) => record(cmd, props, () => undefined)),
        message,
      );
      assert.ok(suggestion);
      run(props.device, (cmd) => record(cmd, props, () => cmd.pipelineBarrier2(suggestion)));
      const unchecked = propsOf(open());
      run(unchecked.device, (cmd) => record(cmd, unchecked, () => undefined));
    });
  }

  it('keeps the host off bytes that pending work uses, and only those', () => {
    const { device, buffer, event } = propsOf(open({ hazards: true }));
    const cmd = begun(device);
    cmd.copyBuffer(buffer, buffer, [{ dstOffset: 8, size: 4 }]);
    cmd.resetEvent(event, 'transfer');
    cmd.end();
    buffer.write(new Uint32Array([5]));
    const submission = device.queue.submit([cmd]);
    refuses('HAZARD_READ_AFTER_WRITE', () => buffer.read(8, 4));
    refuses('HAZARD_WRITE_AFTER_READ', () => buffer.write(new Uint8Array(1)));
    refuses('HAZARD_EVENT_RACE', () => event.set());
    buffer.write(new Uint32Array([6]), 4);
    submission.waitSync();
    assert.deepEqual(words(buffer, 3), [5, 6, 5]);
  });

  it('lets the host read behind an event, once a barrier has shown it the bytes', async () => {
    const props = propsOf(open({ hazards: true }));
    const cmd = recorded(props.device, (cmd) => {
      fill(cmd, props);
      cmd.pipelineBarrier2({
        memoryBarriers: [{ ...WRITE_TO_READ, dstStageMask: 'host', dstAccessMask: 'host-read' }],
      });
      cmd.setEvent(props.event, 'all-commands');
    });
    props.device.queue.submit([cmd]);
    await props.event.whenSet();
    assert.equal(words(props.buffer)[0], 1);
  });

  it("lets a legacy command's global barrier serve its transition", () => {
    const { device, buffer } = propsOf(open({ hazards: true }));
    const image = makeImage(device);
    const { srcStageMask, dstStageMask, ...accesses } = WRITE_TO_READ;
    run(device, (cmd) => {
      transition(cmd, image, 'undefined', 'general');
      cmd.clearColorImage(image, 'general', { float32: [1, 1, 1, 1] });
      cmd.pipelineBarrier({
        srcStageMask,
        dstStageMask,
        memoryBarriers: [accesses],
        imageMemoryBarriers: [{ image, oldLayout: 'general', newLayout: 'transfer-src-optimal' }],
      });
      cmd.copyImageToBuffer(image, 'transfer-src-optimal', buffer);
    });
    assert.equal(words(buffer)[0], 0xffffffff);
  });
});
