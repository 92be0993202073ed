// Execution dependencies as an explicit graph. It shares no code or table with the library.

const PIPELINES = [
  ['draw-indirect', 'vertex-shader', 'fragment-shader'],
  ['draw-indirect', 'compute-shader'],
  ['copy'],
  ['clear'],
];
/** `start` is in every first scope. `loose` is work with no stage: waits, transitions, availability. */
export const EVERYTHING = ['start', 'loose', ...new Set(PIPELINES.flat())];

export function namedStages(stage: string) {
  if (stage === 'all-commands') return PIPELINES.flat();
  return stage === 'transfer' ? ['copy', 'clear'] : [stage];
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
