// The rules of the event calls themselves, and those that depend on an event's state.
import type { CommandBuffer, Event } from '../../lib/index.js';
import { COMPUTE, DISCRETE_FAMILIES, GRAPHICS, SPARSE, TRANSFER } from '../support/paper-device.js';
import { recorded, TRANSFER_DEPENDENCY, WRITE_TO_READ, wrong } from '../support/programs.js';
import { legacy } from './masks.js';
import { destroyedIf, rule, type Setting, type World } from './rule.js';

export const TRANSFER_STAGES = { srcStageMask: 'transfer', dstStageMask: 'transfer' } as const;
const FROM_HOST = { memoryBarriers: [{ srcStageMask: 'host', dstStageMask: 'transfer' }] } as const;

export const COMMANDS: Record<string, (cmd: CommandBuffer, event: Event) => void> = {
  vkCmdSetEvent: (cmd, event) => cmd.setEvent(event, 'transfer'),
  vkCmdSetEvent2: (cmd, event) => cmd.setEvent2(event, TRANSFER_DEPENDENCY),
  vkCmdResetEvent: (cmd, event) => cmd.resetEvent(event, 'transfer'),
  vkCmdResetEvent2: (cmd, event) => cmd.resetEvent2(event, 'transfer'),
  vkCmdWaitEvents: (cmd, event) => cmd.waitEvents([event], TRANSFER_STAGES),
  vkCmdWaitEvents2: (cmd, event) => cmd.waitEvents2([event], [TRANSFER_DEPENDENCY]),
  vkCmdPipelineBarrier: (cmd) => cmd.pipelineBarrier(TRANSFER_STAGES),
  vkCmdPipelineBarrier2: (cmd) => cmd.pipelineBarrier2(TRANSFER_DEPENDENCY),
};
const SYNCHRONIZATION2_RULES: Record<string, string> = {
  vkCmdSetEvent2: '03824',
  vkCmdResetEvent2: '03829',
  vkCmdWaitEvents2: '03836',
  vkCmdPipelineBarrier2: '03848',
};

for (const [name, record] of Object.entries(COMMANDS)) {
  const isBarrier = name.includes('Barrier');
  rule(`${name}-commandBuffer-parameter`, (world, bad) =>
    record(destroyedIf(bad, world.cmd), world.event()),
  );
  rule(`${name}-commandBuffer-recording`, (world, bad) =>
    record(bad ? world.device.createCommandBuffer() : world.cmd, world.event()),
  );
  rule(`${name}-commandBuffer-cmdpool`, (world) => record(world.cmd, world.event()), {
    paper: () => ({ families: [GRAPHICS, COMPUTE, TRANSFER, SPARSE] }),
    family: (bad) => Number(bad) + (isBarrier ? 2 : 1),
  });
  if (name.endsWith('2')) {
    rule(
      `${name}-synchronization2-${SYNCHRONIZATION2_RULES[name]}`,
      (world) => record(world.cmd, world.event()),
      { features: (bad) => ({ synchronization2: !bad }) },
    );
  }
  if (isBarrier) continue;
  rule(`${name}-${name.includes('Wait') ? 'pEvents' : 'event'}-parameter`, (world, bad) =>
    record(world.cmd, destroyedIf(bad, world.event())),
  );
  rule(`${name}-commonparent`, (world, bad) =>
    record(world.cmd, bad ? world.foreignEvent() : world.event()),
  );
}

rule('vkCreateEvent-device-parameter', (world, bad) =>
  destroyedIf(bad, world.device).createEvent(),
);
rule('vkCreateEvent-events-04468', (world) => world.event(), {
  paper: (bad) => ({ features: { events: !bad } }),
});
rule('vkCreateEvent-device-09672', (world) => world.event(), {
  paper: (bad) => ({ families: [bad ? TRANSFER : COMPUTE] }),
});
rule('VkEventCreateInfo-flags-parameter', (world) => world.event(true), {
  features: (bad) => ({ synchronization2: !bad }),
});
rule('vkDestroyEvent-event-01145', (world, bad) => {
  const event = world.event();
  world.cmd.setEvent(event, 'transfer');
  const submission = world.submit();
  if (!bad) submission.waitSync();
  event.destroy();
});

for (const [name, method, deviceOnlyRule] of [
  ['vkGetEventStatus', 'isSet', '03940'],
  ['vkSetEvent', 'set', '03941'],
  ['vkResetEvent', 'reset', '03823'],
] as const) {
  rule(`${name}-event-parameter`, (world, bad) => destroyedIf(bad, world.event())[method]());
  rule(`${name}-event-${deviceOnlyRule}`, (world, bad) => world.event(bad)[method]());
}

for (const [code, suffix, method] of [
  ['vkSetEvent-event-09543', '', 'set'],
  ['vkResetEvent-event-03821', '', 'reset'],
  ['vkResetEvent-event-03822', '2', 'reset'],
] as const) {
  rule(code, (world, bad) => {
    const event = world.event();
    COMMANDS[`vkCmdSetEvent${suffix}`](world.cmd, event);
    COMMANDS[`vkCmdWaitEvents${suffix}`](world.cmd, event);
    const submission = world.submit();
    if (!bad) submission.waitSync();
    event[method]();
  });
}

const hostIf = (bad: boolean) => wrong(bad ? 'host' : 'transfer');
rule('vkCmdSetEvent-stageMask-01149', (world, bad) =>
  world.cmd.setEvent(world.event(), hostIf(bad)),
);
rule('vkCmdResetEvent-stageMask-01153', (world, bad) =>
  world.cmd.resetEvent(world.event(), hostIf(bad)),
);
rule('vkCmdResetEvent2-stageMask-03830', (world, bad) =>
  world.cmd.resetEvent2(world.event(), hostIf(bad)),
);
rule('vkCmdSetEvent2-srcStageMask-09391', (world, bad) =>
  world.cmd.setEvent2(world.event(), { memoryBarriers: [{ srcStageMask: hostIf(bad) }] }),
);
rule('vkCmdSetEvent2-dstStageMask-09392', (world, bad) =>
  world.cmd.setEvent2(world.event(), {
    bufferMemoryBarriers: [{ buffer: world.buffer(), dstStageMask: hostIf(bad) }],
  }),
);

const prepared = (world: World, bad: boolean) =>
  destroyedIf(bad, world.device.createDependency(TRANSFER_DEPENDENCY));
rule('vkCmdSetEvent2-pDependencyInfo-parameter', (world, bad) =>
  world.cmd.setEvent2(world.event(), prepared(world, bad)),
);
rule('vkCmdPipelineBarrier2-pDependencyInfo-parameter', (world, bad) =>
  world.cmd.pipelineBarrier2(prepared(world, bad)),
);
rule('vkCmdWaitEvents2-pDependencyInfos-parameter', (world, bad) =>
  world.cmd.waitEvents2([world.event()], bad ? [] : [TRANSFER_DEPENDENCY]),
);
rule('vkCmdWaitEvents-eventCount-arraylength', (world, bad) =>
  world.cmd.waitEvents(bad ? [] : [world.event()], TRANSFER_STAGES),
);
rule('vkCmdWaitEvents2-eventCount-arraylength', (world, bad) =>
  world.cmd.waitEvents2(bad ? [] : [world.event()], bad ? [] : [TRANSFER_DEPENDENCY]),
);

const ALL_STAGES = 'queue-family-ownership-transfer-use-all-stages';
const maintenance8: Setting = { features: (bad) => ({ maintenance8: !bad }) };
const flagged = (dependencyFlags: unknown) => wrong({ ...TRANSFER_DEPENDENCY, dependencyFlags });
rule('vkCmdSetEvent2-dependencyFlags-03825', (world, bad) =>
  world.cmd.setEvent2(world.event(), flagged(bad ? 'by-region' : 'none')),
);
for (const flag of ['by-region', 'device-group', 'view-local', 'feedback-loop']) {
  rule('vkCmdWaitEvents2-dependencyFlags-10394', (world, bad) =>
    world.cmd.waitEvents2([world.event()], [flagged(bad ? flag : 0)]),
  );
}
rule(
  'vkCmdWaitEvents2-maintenance8-10205',
  (world) => {
    const event = world.event();
    event.set();
    world.cmd.waitEvents2([event], [{ ...FROM_HOST, dependencyFlags: ALL_STAGES }]);
    world.submit().waitSync();
  },
  maintenance8,
);
rule(
  'vkCmdPipelineBarrier-maintenance8-10206',
  (world) => legacy(world, 'vkCmdPipelineBarrier', { dependencyFlags: ALL_STAGES }),
  maintenance8,
);
rule(
  'VkDependencyInfo-dependencyFlags-parameter',
  (world) => world.cmd.pipelineBarrier2(flagged(ALL_STAGES)),
  maintenance8,
);
rule('VkDependencyInfo-dependencyFlags-parameter', (world, bad) =>
  world.cmd.pipelineBarrier2(flagged(bad ? 1 << 12 : 1)),
);
rule('vkCmdPipelineBarrier-dependencyFlags-parameter', (world, bad) =>
  legacy(world, 'vkCmdPipelineBarrier', {
    dependencyFlags: bad ? 'feedback-loop' : 'device-group',
  }),
);
rule('vkCmdPipelineBarrier-dependencyFlags-01186', (world, bad) =>
  legacy(world, 'vkCmdPipelineBarrier', { dependencyFlags: bad ? 'view-local' : 'by-region' }),
);
rule('vkCmdPipelineBarrier2-dependencyFlags-01186', (world, bad) =>
  world.cmd.pipelineBarrier2(flagged(bad ? 'view-local' : 'by-region')),
);

const MAINTENANCE9: Setting = { features: () => ({ maintenance9: true }) };
const ASYMMETRIC_SET = {
  dependencyFlags: 'asymmetric-event',
  memoryBarriers: [{ srcStageMask: 'transfer' }],
} as const;
const ASYMMETRIC_WAIT = { ...TRANSFER_DEPENDENCY, dependencyFlags: 'asymmetric-event' } as const;
const setAsymmetric = (world: World, changes: object) =>
  world.cmd.setEvent2(world.event(), { ...ASYMMETRIC_SET, ...changes });
rule('VkDependencyInfo-dependencyFlags-parameter', (world) => setAsymmetric(world, {}), {
  features: (bad) => ({ maintenance9: !bad }),
});
rule(
  'vkCmdSetEvent2-dependencyFlags-10785',
  (world, bad) =>
    setAsymmetric(world, { bufferMemoryBarriers: bad ? [{ buffer: world.buffer() }] : [] }),
  MAINTENANCE9,
);
rule(
  'vkCmdSetEvent2-dependencyFlags-10786',
  (world, bad) => setAsymmetric(world, bad ? { memoryBarriers: [] } : {}),
  MAINTENANCE9,
);
rule(
  'vkCmdSetEvent2-dependencyFlags-10787',
  (world, bad) => setAsymmetric(world, bad ? TRANSFER_DEPENDENCY : {}),
  MAINTENANCE9,
);

/** Each pairing, with the signal earlier in the buffer, in an earlier buffer, and in a secondary. */
function pairing(
  code: string,
  signal: (cmd: CommandBuffer, event: Event, bad: boolean) => void,
  wait: (cmd: CommandBuffer, event: Event, bad: boolean) => void,
  setting?: Setting,
) {
  const placements = [
    (world: World, record: (cmd: CommandBuffer) => void) => record(world.cmd),
    (world: World, record: (cmd: CommandBuffer) => void) =>
      world.device.queue.submit([recorded(world.device, record)]),
    (world: World, record: (cmd: CommandBuffer) => void) =>
      world.cmd.executeCommands([recorded(world.device, record, { level: 'secondary' })]),
  ];
  for (const place of placements) {
    rule(
      code,
      (world, bad) => {
        const event = world.event();
        place(world, (cmd) => signal(cmd, event, bad));
        wait(world.cmd, event, bad);
        world.submit().waitSync(20_000);
      },
      setting,
    );
  }
}

const {
  vkCmdSetEvent: set,
  vkCmdSetEvent2: set2,
  vkCmdWaitEvents: wait,
  vkCmdWaitEvents2: wait2,
} = COMMANDS;
pairing('vkCmdWaitEvents-srcStageMask-01158', (cmd, event, bad) => bad || set(cmd, event), wait);
pairing('vkCmdWaitEvents-srcStageMask-01158', set, (cmd, event, bad) =>
  cmd.waitEvents([event], {
    ...TRANSFER_STAGES,
    srcStageMask: bad ? ['transfer', 'compute-shader'] : 'all-transfer',
  }),
);
pairing(
  'vkCmdWaitEvents-srcStageMask-01158',
  (_, event) => event.set(),
  (cmd, event, bad) =>
    cmd.waitEvents([event], { ...TRANSFER_STAGES, srcStageMask: bad ? 'transfer' : 'host' }),
);
pairing('vkCmdWaitEvents-pEvents-03847', (cmd, event, bad) => (bad ? set2 : set)(cmd, event), wait);
pairing(
  'vkCmdWaitEvents2-pEvents-03837',
  (cmd, event, bad) => (bad ? set : set2)(cmd, event),
  wait2,
);
pairing(
  'vkCmdWaitEvents2-pEvents-03839',
  (_, event) => event.set(),
  (cmd, event, bad) => cmd.waitEvents2([event], [bad ? TRANSFER_DEPENDENCY : FROM_HOST]),
);
pairing(
  'vkCmdWaitEvents2-pEvents-03840',
  (_, event, bad) => bad || event.set(),
  (cmd, event) => cmd.waitEvents2([event], [FROM_HOST]),
);
pairing('vkCmdWaitEvents2-pEvents-03841', (cmd, event, bad) => bad || set2(cmd, event), wait2);
pairing('vkCmdWaitEvents2-pEvents-10788', set2, (cmd, event, bad) =>
  cmd.waitEvents2(
    [event],
    [
      {
        memoryBarriers: [
          {
            ...WRITE_TO_READ,
            srcStageMask: 0x1000n,
            dstAccessMask: bad ? 'transfer-write' : ['transfer-read'],
          },
        ],
        imageMemoryBarriers: [],
      },
    ],
  ),
);
pairing(
  'vkCmdWaitEvents2-pEvents-10789',
  (cmd, event, bad) => cmd.setEvent2(event, bad ? TRANSFER_DEPENDENCY : ASYMMETRIC_SET),
  (cmd, event) => cmd.waitEvents2([event], [ASYMMETRIC_WAIT]),
  MAINTENANCE9,
);
pairing(
  'vkCmdWaitEvents2-pEvents-10790',
  (cmd, event) => cmd.setEvent2(event, ASYMMETRIC_SET),
  (cmd, event, bad) =>
    cmd.waitEvents2(
      [event],
      [
        {
          ...ASYMMETRIC_WAIT,
          memoryBarriers: [WRITE_TO_READ, { srcStageMask: bad ? 'copy' : 'transfer' }],
        },
      ],
    ),
  MAINTENANCE9,
);

for (const [code, method, suffix] of [
  ['vkCmdResetEvent-event-03834', 'resetEvent', ''],
  ['vkCmdResetEvent-event-03835', 'resetEvent', '2'],
  ['vkCmdResetEvent2-event-03831', 'resetEvent2', ''],
  ['vkCmdResetEvent2-event-03832', 'resetEvent2', '2'],
] as const) {
  const setAndWait = (cmd: CommandBuffer, event: Event) => {
    COMMANDS[`vkCmdSetEvent${suffix}`](cmd, event);
    COMMANDS[`vkCmdWaitEvents${suffix}`](cmd, event);
  };
  pairing(code, setAndWait, (cmd, event, bad) =>
    cmd[method](event, bad ? 'compute-shader' : 'transfer'),
  );
}

for (const [code, synchronization2] of [
  ['vkQueueSubmit-pCommandBuffers-00065', false],
  ['vkQueueSubmit2-commandBuffer-03867', true],
] as const) {
  rule(
    code,
    (world, bad) => {
      const event = world.event();
      const first = world.device.queues[1].submit([
        recorded(world.device, (cmd) => set(cmd, event)),
      ]);
      if (!bad) first.waitSync();
      world.cmd.resetEvent(event, 'transfer');
      world.submit();
    },
    { paper: () => ({ families: DISCRETE_FAMILIES, features: { synchronization2 } }) },
  );
}
