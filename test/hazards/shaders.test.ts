import type { CommandBuffer } from '../../lib/index.js';
import { onEachDriver } from '../support/devices.js';
import { paperDevice } from '../support/paper-device.js';
import { refuses, run, shader } from '../support/programs.js';
import { barrier, Studio } from './studio.js';

onEachDriver('Hazards in shaders', (open) => {
  it('come from what the code does once specialized', () => {
    const studio = new Studio(open({ hazards: true }));
    const shared = studio.buffer();
    const twice = (writesShared: boolean) => () =>
      run(studio.device, (cmd) => {
        const options = { code: shader('choose.comp'), specialization: { 0: writesShared } };
        cmd.bindPipeline(studio.device.createComputePipeline(options));
        for (const own of [studio.buffer(), studio.buffer()]) {
          cmd.bindDescriptors(0, [shared, own]);
          cmd.dispatch(1);
        }
      });
    twice(false)();
    refuses('HAZARD_WRITE_AFTER_WRITE', twice(true));
  });

  it('are none among atomics, which still race with other accesses', () => {
    const studio = new Studio(open({ hazards: true }));
    const sums = studio.buffer();
    const add = (cmd: CommandBuffer) => studio.dispatch(cmd, 'add', [sums]);
    const program = (record: (cmd: CommandBuffer) => void) => () => run(studio.device, record);
    program((cmd) => (add(cmd), add(cmd)))();
    refuses(
      'HAZARD_READ_AFTER_WRITE',
      program((cmd) => (add(cmd), studio.copy(cmd, sums))),
      /atomically/,
    );
    refuses(
      'HAZARD_WRITE_AFTER_READ',
      program((cmd) => (studio.copy(cmd, sums), add(cmd))),
    );
  });

  for (const name of ['copy', 'backwards']) {
    it(`are found in a buffer that ${name}.comp has bound twice`, () => {
      const studio = new Studio(open({ hazards: true }));
      const buffer = studio.buffer();
      const after = (accesses: string) => () =>
        run(studio.device, (cmd) => {
          cmd.fillBuffer(buffer, 0, 'whole', 0);
          barrier(cmd, 'transfer transfer-write', `compute-shader ${accesses}`);
          studio.dispatch(cmd, name, [buffer, buffer]);
        });
      after('shader-read shader-write')();
      refuses('HAZARD_READ_AFTER_WRITE', after('shader-write'));
      refuses('HAZARD_WRITE_AFTER_WRITE', after('shader-read'));
    });
  }

  it('are found when a dispatch reads and writes what the one before read', () => {
    const studio = new Studio(open({ hazards: true }));
    const buffer = studio.buffer();
    refuses('HAZARD_WRITE_AFTER_READ', () =>
      run(studio.device, (cmd) => (studio.copy(cmd, buffer), studio.copy(cmd, buffer, buffer))),
    );
  });
});

describe('Hazards in shaders', () => {
  it('touch only the element that a constant index names', () => {
    // The Khronos layer takes every element as used.
    const studio = new Studio(paperDevice({ hazards: true }));
    const [busy, idle] = [studio.image(), studio.image()];
    const store = (images: (typeof busy)[]) => () =>
      run(studio.device, (cmd) => {
        cmd.clearColorImage(busy, 'general', { float32: [0, 0, 0, 0] });
        studio.dispatch(cmd, 'element', [images.map((image) => image.createView())]);
      });
    store([busy, idle])();
    refuses('HAZARD_WRITE_AFTER_WRITE', store([idle, busy]));
    store([studio.image('transfer-src-optimal'), idle])();
    refuses(
      'VUID-vkCmdDispatch-imageLayout-00344',
      store([idle, studio.image('transfer-src-optimal')]),
    );
  });
});
