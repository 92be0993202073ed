/** Rewrites a synchronization2 dependency for the legacy commands. */
import { Names } from '../base/names.js';
import { BarrierKind, barriersOf, ignoresLayouts, resourceAt } from '../tape/dependencies.js';
import { Barrier, Dep, Trait } from '../tape/ops.js';
import type { Tape } from '../tape/tape.js';
import {
  addBarrier,
  addStages,
  LEGACY_STRUCTS,
  startDependency,
} from '../tape/write-dependency.js';
import { accesses, type Bits, stages } from '../vulkan/masks.js';
import type { Site } from './command-rules.js';

/** The commands that a split barrier became. */
export type Lowering = 'synchronization2' | 'legacy' | 'pipeline-barrier';
/** `'auto'` uses events where the device and the queue have them. */
export type SplitBarrierPreference = 'auto' | 'pipeline-barrier';

const preferences = new Names('a lowering', { auto: 0, 'pipeline-barrier': 1 });

/** Whether pipeline barriers are asked for. */
export function readLowering(value: unknown, path: string, fallback: boolean): boolean {
  return preferences.read(value, path, Number(fallback)) === 1;
}

const LEGACY_NAMES: Readonly<Record<string, string | undefined>> = {
  copy: 'all-transfer',
  blit: 'all-transfer',
  resolve: 'all-transfer',
  clear: 'all-transfer',
  'index-input': 'vertex-input',
  'vertex-attribute-input': 'vertex-input',
  'acceleration-structure-copy': 'acceleration-structure-build',
  'shader-sampled-read': 'shader-read',
  'shader-storage-read': 'shader-read',
  'shader-binding-table-read': 'shader-read',
  'shader-storage-write': 'shader-write',
};

/** `none` is the legacy stage that stands for no stage on this side. */
export function legacyStages({ owner }: Site, lo: number, hi: number, none: string): Bits {
  const names = stages.rowsOf(lo, hi).flatMap((row) => {
    if (row.legacy) return [row.name];
    return row.expandsTo.length > 0
      ? owner.masks.usable(row.expandsTo, true)
      : [LEGACY_NAMES[row.name] ?? 'all-commands'];
  });
  return stages.named(...(names.length > 0 ? names : [none]));
}

/** Accesses that the queue cannot perform drop out: legacy commands refuse them. */
function legacyAccesses({ family }: Site, stage: Bits, lo: number, hi: number): number {
  return accesses
    .rowsOf(lo, hi)
    .map((row) => accesses.named(LEGACY_NAMES[row.name] ?? row.name).lo)
    .reduce((mask, bit) => (family.allowsLegacyAccess(stage.lo, bit) ? mask | bit : mask), 0);
}

/**
 * Appends the dependencies, each at position 0 of its tape, as one legacy dependency. A legacy
 * command has one pair of stage masks, so it takes the union, which orders at least as much.
 */
export function appendAsLegacy(site: Site, sources: readonly Tape[]): number {
  const { tape } = site;
  const union = (field: number, none: string): Bits =>
    sources.reduce(
      (all, { words }) => all.add(legacyStages(site, words[field], words[field + 1], none)),
      stages.named(),
    );
  const src = union(Dep.SrcStage, 'top-of-pipe');
  const dst = union(Dep.DstStage, 'bottom-of-pipe');
  const traits = sources.reduce<number>((all, { words }) => all | words[Dep.Traits], Trait.Legacy);
  const dep = startDependency(tape, 0, traits);
  addStages(tape.words, dep, src, dst);
  const barriers = sources.flatMap((source) =>
    barriersOf(source.words, 0).map(({ kind, at }) => {
      // A legacy image barrier must name the real layout, which one that changes none need not know.
      const isGlobal = kind === BarrierKind.Image && ignoresLayouts(source.words, at, true);
      return { source, at, kind: isGlobal ? BarrierKind.Memory : kind };
    }),
  );
  for (const { source, kind, at: from } of barriers.sort((a, b) => a.kind - b.kind)) {
    const { words } = source;
    const access = (stage: Bits, field: number): Bits =>
      accesses.of(legacyAccesses(site, stage, words[from + field], words[from + field + 1]), 0);
    const struct = LEGACY_STRUCTS[kind];
    const at = addBarrier(
      tape,
      dep,
      struct,
      src,
      access(src, Barrier.SrcAccess),
      dst,
      access(dst, Barrier.DstAccess),
    );
    if (kind === BarrierKind.Memory) continue;
    tape.words.set(
      words.subarray(from + Barrier.MemorySize, from + struct.size),
      at + Barrier.MemorySize,
    );
    tape.words[at + Barrier.Resource] = tape.slotOf(resourceAt(source, from));
  }
  return dep;
}
