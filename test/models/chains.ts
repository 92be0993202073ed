// Execution dependencies as an explicit graph. It shares no code or table with the library.

const GRAPHICS = [
  'draw-indirect',
  'vertex-attribute-input',
  'vertex-shader',
  'early-fragment-tests',
  'fragment-shader',
  'late-fragment-tests',
  'color-attachment-output',
];
const PIPELINES = [GRAPHICS, ['draw-indirect', 'compute-shader'], ['copy'], ['clear'], ['blit']];
const GROUPS: Record<string, string[] | undefined> = {
  'all-commands': PIPELINES.flat(),
  'all-graphics': GRAPHICS,
  transfer: ['copy', 'clear', 'blit'],
  'all-transfer': ['copy', 'clear', 'blit'],
  'vertex-input': ['vertex-attribute-input'],
};
/** `start` is in every first scope. `loose` is work with no stage: waits, transitions, availability. */
export const EVERYTHING = ['start', 'loose', ...new Set(PIPELINES.flat())];

export function namedStages(stage: string) {
  return GROUPS[stage] ?? [stage];
}

function along(stage: string, take: (pipeline: string[], index: number) => string[]) {
  return namedStages(stage).flatMap((name) =>
    PIPELINES.flatMap((pipeline) =>
      pipeline.includes(name) ? take(pipeline, pipeline.indexOf(name)) : [],
    ),
  );
}

export function firstScope(stage: string) {
  if (stage === 'all-commands' || stage === 'bottom-of-pipe') return EVERYTHING;
  return ['start', ...along(stage, (pipeline, index) => pipeline.slice(0, index + 1))];
}

export function secondScope(stage: string) {
  if (stage === 'all-commands' || stage === 'top-of-pipe') return EVERYTHING;
  return along(stage, (pipeline, index) => pipeline.slice(index));
}

/** Some stages of the commands on one side of a position in submission order. */
export interface Scope {
  at: number;
  stages: string[];
}

export interface Edge {
  first: Scope;
  second: Scope;
}

/** Whether a path leads from the work after `from` to the work before `to`. */
export function chains(edges: Edge[], from: Scope, to: Scope) {
  const meet = (a: Scope, b: Scope) =>
    a.at < b.at && a.stages.some((stage) => b.stages.includes(stage));
  const reached = new Set([from]);
  for (const scope of reached) {
    for (const { first, second } of edges) if (meet(scope, first)) reached.add(second);
  }
  return [...reached].some((scope) => meet(scope, to));
}
