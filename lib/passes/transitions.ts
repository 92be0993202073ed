/** The automatic layout transitions of a render pass object, and the dependencies around each. */
import { EXTERNAL, type SubpassEdge } from '../tracking/subpass-plan.js';
import { accesses, ALL_COMMANDS, stages } from '../vulkan/masks.js';
import type { AttachmentData, SubpassData } from './subpass-descriptions.js';

export interface AutomaticTransition {
  readonly attachment: number;
  readonly from: number;
  readonly to: number;
  readonly after: readonly SubpassEdge[];
  readonly before: readonly SubpassEdge[];
}

export interface PassGraph {
  /** The dependencies between two different subpasses, the implicit ones included. */
  readonly edges: readonly SubpassEdge[];
  /** By the subpass that they lead into. One past the last stands for the way out. */
  readonly transitions: readonly (readonly AutomaticTransition[])[];
  /** By attachment: the subpasses that use it. */
  readonly users: readonly (readonly number[])[];
  /** By subpass: whether it reads as an input what it draws to. */
  readonly hasFeedback: readonly boolean[];
}

/** Vulkan's dependencies around a transition at the edge of a pass that declares none there. */
const ATTACHMENT_WRITES = ['color-attachment-write', 'depth-stencil-attachment-write'];
const IMPLICIT_ENTRY = {
  srcStage: stages.none,
  srcAccess: accesses.none,
  dstStage: ALL_COMMANDS,
  dstAccess: accesses.named(
    ...ATTACHMENT_WRITES,
    'input-attachment-read',
    'color-attachment-read',
    'depth-stencil-attachment-read',
  ),
};
const IMPLICIT_EXIT = {
  srcStage: ALL_COMMANDS,
  srcAccess: accesses.named(...ATTACHMENT_WRITES),
  dstStage: stages.none,
  dstAccess: accesses.none,
};

/** Consecutive uses of an attachment in one layout. */
interface Run {
  readonly layout: number;
  readonly subpasses: number[];
}

function runsOf(attachment: number, subpasses: readonly SubpassData[]): Run[] {
  const runs: Run[] = [];
  subpasses.forEach(({ all }, subpass) => {
    const layout = all.find((each) => each.attachment === attachment)?.layout;
    if (layout === undefined) return;
    if (runs.at(-1)?.layout === layout) runs[runs.length - 1].subpasses.push(subpass);
    else runs.push({ layout, subpasses: [subpass] });
  });
  return runs;
}

/** `subpass`, and those with a chain of dependencies to it. */
function ancestorsOf(subpass: number, edges: readonly SubpassEdge[]): Set<number> {
  const found = new Set([subpass]);
  for (const each of found) {
    for (const { src, dst } of edges) if (dst === each && src !== EXTERNAL) found.add(src);
  }
  return found;
}

export function graphOf(
  attachments: readonly AttachmentData[],
  subpasses: readonly SubpassData[],
  declared: readonly SubpassEdge[],
): PassGraph {
  const edges = declared.filter(({ src, dst }) => src !== dst);
  const allRuns = attachments.map((_, index) => runsOf(index, subpasses));
  const users = allRuns.map((runs) => runs.flatMap((run) => run.subpasses));
  const imply = (src: number, dst: number, masks: typeof IMPLICIT_ENTRY): void => {
    if (!edges.some((edge) => edge.src === src && edge.dst === dst))
      edges.push({ src, dst, ...masks });
  };
  attachments.forEach(({ initialLayout, finalLayout }, index) => {
    const runs = allRuns[index];
    if (runs.length === 0) return;
    if (runs[0].layout !== initialLayout) imply(EXTERNAL, users[index][0], IMPLICIT_ENTRY);
    if (runs.at(-1)?.layout !== finalLayout)
      imply(users[index].at(-1) as number, EXTERNAL, IMPLICIT_EXIT);
  });

  const transitions = [...subpasses, null].map((): AutomaticTransition[] => []);
  attachments.forEach(({ initialLayout, finalLayout }, attachment) => {
    const uses = (subpass: number): boolean => users[attachment].includes(subpass);
    let previous: Run = { layout: initialLayout, subpasses: [EXTERNAL] };
    const add = (at: number, to: number, after: SubpassEdge[], before: SubpassEdge[]): void => {
      if (previous.layout !== to)
        transitions[at].push({ attachment, from: previous.layout, to, after, before });
    };
    for (const run of allRuns[attachment]) {
      const [first] = run.subpasses;
      const ancestors = ancestorsOf(first, edges);
      const leadsHere = ({ src, dst }: SubpassEdge): boolean =>
        dst === first ||
        (previous.subpasses.includes(src) && (src === EXTERNAL ? uses(dst) : ancestors.has(dst)));
      const into = edges.filter(({ dst }) => run.subpasses.includes(dst));
      add(first, run.layout, edges.filter(leadsHere), into);
      previous = run;
    }
    // One that no subpass uses is ordered by whatever crosses the edge of the pass.
    const isUnused = users[attachment].length === 0;
    add(
      subpasses.length,
      finalLayout,
      edges.filter(
        ({ src, dst }) => previous.subpasses.includes(src) || (isUnused && dst === EXTERNAL),
      ),
      edges.filter(({ src, dst }) => dst === EXTERNAL && (isUnused || uses(src))),
    );
  });
  const hasFeedback = subpasses.map(({ inputs, colors, depthStencil }) =>
    [...colors, depthStencil].some(
      (target) => target && inputs.some((input) => input?.attachment === target.attachment),
    ),
  );
  return { edges, transitions, users, hasFeedback };
}
