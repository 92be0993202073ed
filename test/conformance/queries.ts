// The rules of occlusion queries and of copies of query results.
import type { CommandBuffer, QueryPool } from '../../lib/index.js';
import { DISCRETE_FAMILIES } from '../support/paper-device.js';
import { makeBuffer, recorded, wrong } from '../support/programs.js';
import { destroyedIf, rule, type World } from './rule.js';

const renderArea = { extent: { width: 4, height: 4 } };

function pool({ device, cmd }: World, queryType: 'occlusion' | 'timestamp' = 'occlusion') {
  const made = device.createQueryPool({ queryType, queryCount: 2 });
  cmd.resetQueryPool(made);
  return made;
}

function count(cmd: CommandBuffer, queries: QueryPool, query = 0, between?: () => void) {
  cmd.beginQuery(queries, query);
  between?.();
  cmd.endQuery(queries, query);
  return queries;
}

function counted(world: World) {
  return count(world.cmd, count(world.cmd, pool(world)), 1);
}

rule('vkCmdBeginQuery-queryPool-parameter', (world, bad) =>
  count(world.cmd, destroyedIf(bad, pool(world))),
);
rule('vkCmdBeginQuery-queryType-02804', (world, bad) =>
  count(world.cmd, pool(world, bad ? 'timestamp' : 'occlusion')),
);
rule('vkCmdBeginQuery-query-00802', (world, bad) => count(world.cmd, pool(world), bad ? 2 : 1));
rule('vkCmdBeginQuery-None-00807', (world, bad) =>
  count(world.cmd, count(world.cmd, pool(world)), bad ? 0 : 1),
);
rule('vkCmdBeginQuery-queryType-00803', (world) => count(world.cmd, pool(world)), {
  paper: () => ({ families: DISCRETE_FAMILIES }),
  family: (bad) => Number(bad),
});
rule('vkCmdBeginQuery-flags-parameter', (world, bad) => {
  const queries = pool(world);
  world.cmd.beginQuery(queries, 0, bad ? 2 : 0);
  world.cmd.endQuery(queries, 0);
});
rule(
  'vkCmdBeginQuery-queryType-00800',
  (world) => {
    const queries = pool(world);
    world.cmd.beginQuery(queries, 0, 'precise');
    world.cmd.endQuery(queries, 0);
  },
  { features: (bad) => ({ occlusionQueryPrecise: !bad }) },
);

/** Each is refused while query 0 is active, and taken once it has ended. */
const AFTER_THE_END: Record<string, (world: World, queries: QueryPool) => unknown> = {
  'vkCmdBeginQuery-queryPool-01922': ({ cmd }, queries) => count(cmd, queries, 1),
  'vkCmdResetQueryPool-None-02841': ({ cmd }, queries) => cmd.resetQueryPool(queries),
  'vkCmdCopyQueryPoolResults-None-07429': (world, queries) =>
    world.cmd.copyQueryPoolResults(queries, 0, 1, world.buffer()),
  'vkEndCommandBuffer-commandBuffer-00061': ({ cmd }) => cmd.end(),
  'vkCmdExecuteCommands-commandBuffer-00102': ({ cmd, device }) =>
    cmd.executeCommands([recorded(device, () => undefined, { level: 'secondary' })]),
};
for (const [code, act] of Object.entries(AFTER_THE_END)) {
  rule(code, (world, bad) => {
    const queries = pool(world);
    count(world.cmd, queries, 0, () => bad && act(world, queries));
    act(world, queries);
  });
}

for (const [code, query] of [
  ['None-01923', 1],
  ['query-00810', 2],
] as const) {
  rule(`vkCmdEndQuery-${code}`, (world, bad) => {
    const queries = pool(world);
    world.cmd.beginQuery(queries, 0);
    world.cmd.endQuery(queries, bad ? query : 0);
  });
}
rule('vkCmdEndQuery-None-07007', (world, bad) =>
  count(world.cmd, pool(world), 0, () => {
    world.cmd.beginRendering({ renderArea });
    if (!bad) world.cmd.endRendering();
  }),
);
rule('vkCmdEndRendering-None-06999', (world, bad) => {
  const queries = pool(world);
  world.cmd.beginRendering({ renderArea });
  count(world.cmd, queries, 0, () => bad && world.cmd.endRendering());
  world.cmd.endRendering();
});
for (const isLast of [false, true]) {
  rule('vkCmdEndRenderPass-None-07004', (world, bad) => {
    const { device, cmd } = world;
    const queries = pool(world);
    const renderPass = device.createRenderPass({ attachments: [], subpasses: [{}, {}] });
    cmd.beginRenderPass({
      renderPass,
      framebuffer: device.createFramebuffer({ renderPass, attachments: [], ...renderArea.extent }),
    });
    if (isLast) cmd.nextSubpass();
    count(cmd, queries, 0, () => bad && (isLast ? cmd.endRenderPass() : cmd.nextSubpass()));
    if (!isLast) cmd.nextSubpass();
    cmd.endRenderPass();
  });
}
for (const [code, method] of [
  ['vkCmdWriteTimestamp-queryPool-01416', 'writeTimestamp'],
  ['vkCmdWriteTimestamp2-queryPool-03861', 'writeTimestamp2'],
] as const) {
  rule(code, (world, bad) =>
    world.cmd[method]('all-commands', pool(world, bad ? 'occlusion' : 'timestamp'), 0),
  );
}

/** The first query, the count, the offset, the stride and the flags: wrong, and then right. */
const COPIES: Record<string, [unknown[], unknown[]]> = {
  'firstQuery-09436': [
    [2, 1],
    [1, 1],
  ],
  'firstQuery-09437': [
    [1, 2],
    [0, 2],
  ],
  'queryCount-09438': [
    [0, 2, 0, 0],
    [0, 1, 0, 0],
  ],
  'dstOffset-00819': [
    [0, 1, 256],
    [0, 1, 248],
  ],
  'dstBuffer-00824': [
    [0, 2, 248],
    [0, 2, 240],
  ],
  'flags-00822': [
    [0, 1, 2, 4, 'wait'],
    [0, 1, 4, 4, 'wait'],
  ],
  'flags-00823': [
    [0, 1, 4],
    [0, 1, 8],
  ],
  'queryCount-12254': [
    [0, 2, 0, 6, 'wait'],
    [0, 2, 0, 4, 'wait'],
  ],
  'queryCount-12255': [
    [0, 2, 0, 12],
    [0, 2, 0, 16],
  ],
  'flags-parameter': [
    [0, 1, 0, 8, 64],
    [0, 1, 0, 8, 8],
  ],
};
for (const [code, cases] of Object.entries(COPIES)) {
  rule(`vkCmdCopyQueryPoolResults-${code}`, (world, bad) => {
    const [first, total, offset, stride, flags] = cases[Number(!bad)].map(wrong);
    world.cmd.copyQueryPoolResults(
      counted(world),
      first,
      total,
      world.buffer(),
      offset,
      stride,
      flags,
    );
  });
}
rule('vkCmdCopyQueryPoolResults-dstBuffer-parameter', (world, bad) =>
  world.cmd.copyQueryPoolResults(counted(world), 0, 1, destroyedIf(bad, world.buffer())),
);
rule('vkCmdCopyQueryPoolResults-dstBuffer-00825', (world, bad) => {
  const buffer = makeBuffer(world.device, { usage: bad ? 'transfer-src' : 'transfer-dst' });
  world.cmd.copyQueryPoolResults(counted(world), 0, 1, buffer);
});
rule('vkCmdCopyQueryPoolResults-queryType-09439', (world, bad) => {
  const queries = pool(world, 'timestamp');
  world.cmd.writeTimestamp('all-commands', queries, 0);
  world.cmd.copyQueryPoolResults(queries, 0, 1, world.buffer(), 0, 8, bad ? 'partial' : 'wait');
});
rule('vkCmdCopyQueryPoolResults-None-08752', (world, bad) =>
  world.cmd.copyQueryPoolResults(count(world.cmd, pool(world)), 0, bad ? 2 : 1, world.buffer()),
);
rule('vkCmdCopyQueryPoolResults-None-09402', (world, bad) => {
  const queries = bad ? world.device.createQueryPool({ queryCount: 1 }) : counted(world);
  world.cmd.copyQueryPoolResults(queries, 0, 1, world.buffer());
  world.submit().waitSync();
});
