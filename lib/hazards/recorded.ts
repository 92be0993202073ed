/** What an access leaves in the history of a segment, and which entries others stand in for. */
import type { TexelBox } from '../objects/subresources.js';
import { type Access, contains, coverOverlap, Role, standsBetween, supersedes } from './access.js';
import { type History, type Reads, Segment, type Write } from './history.js';

function isForgotten({ time, command }: Access): boolean {
  return time <= command.queue.seen;
}

/**
 * An access in an open pass cannot yet stand in for those of earlier passes, whose exits may differ
 * from its own. The newest of those can, which keeps a list short over any number of passes.
 */
class Pruner {
  #added!: Access;
  #newestEnded: Access | null = null;

  start(added: Access): void {
    this.#added = added;
    this.#newestEnded = null;
  }

  /** To be asked from the newest to the oldest. */
  drops(access: Access): boolean {
    const added = this.#added;
    if (isForgotten(access) || supersedes(added, access)) return true;
    if (added.pass === null || access.usage !== added.usage || access.pass?.isOpen) return false;
    if (this.#newestEnded) return supersedes(this.#newestEnded, access);
    this.#newestEnded = access;
    return false;
  }
}

const pruner = new Pruner();

/** Both keep the order, and share the tail that has nothing to drop. */
function readsWithout(
  reads: Reads | null,
  drops: (each: Access, added: Access) => boolean,
  added: Access,
): Reads | null {
  if (reads === null) return null;
  if (reads.next === null) return drops(reads.access, added) ? null : reads;
  const keptReads: Reads[] = [];
  let tail: Reads | null = reads;
  let [count, beforeTail] = [0, 0];
  for (let each: Reads | null = reads; each !== null; each = each.next) {
    if (drops(each.access, added)) [tail, beforeTail] = [each.next, count];
    else keptReads[count++] = each;
  }
  while (beforeTail > 0) tail = { access: keptReads[--beforeTail].access, next: tail };
  return tail;
}

function writesWithout(
  writes: Write | null,
  drops: (each: Access, added: Access) => boolean,
  added: Access,
): Write | null {
  if (writes === null) return null;
  if (writes.next === null) return drops(writes.access, added) ? null : writes;
  const keptWrites: Write[] = [];
  let tail: Write | null = writes;
  let [count, beforeTail] = [0, 0];
  for (let each: Write | null = writes; each !== null; each = each.next) {
    if (drops(each.access, added)) [tail, beforeTail] = [each.next, count];
    else keptWrites[count++] = each;
  }
  while (beforeTail > 0) tail = keptWrites[--beforeTail].before(tail);
  return tail;
}

const isPruned = (each: Access): boolean => pruner.drops(each);
const isPrunedAlike = (each: Access, added: Access): boolean =>
  each.role === added.role && pruner.drops(each);
const isOverwritten = (each: Access, added: Access): boolean =>
  (each.turn !== added.turn && contains(added.box, each.box)) || isForgotten(each);

export function withRead({ start, end, writes, reads }: Segment, access: Access): Segment {
  pruner.start(access);
  return new Segment(start, end, writes, { access, next: readsWithout(reads, isPruned, access) });
}

/** Puts the reads that were set aside into the segments. */
export function takeInReads(history: History, beforeTurn = Infinity): void {
  if (history.aside.isEmpty) return;
  history.aside.drain(beforeTurn, (start, end, access) => {
    history.update(start, end, withRead, access);
  });
}

export function withWrite({ start, end, writes, reads }: Segment, write: Write): Segment {
  const { access } = write;
  if (access.role === Role.Atomic || access.role === Role.Guessed) {
    // What comes later need not follow this one, so it must still meet what came before.
    pruner.start(access);
    return new Segment(
      start,
      end,
      write.before(writesWithout(writes, isPrunedAlike, access)),
      reads,
    );
  }
  return new Segment(
    start,
    end,
    write.before(writesWithout(writes, isOverwritten, access)),
    readsWithout(reads, isOverwritten, access),
  );
}

/** Whether accesses in between, which `later` is checked against too, make `earlier` harmless. */
export function isShielded(
  { reads, writes }: Segment,
  earlier: Access,
  later: Access,
  countsSubpasses = true,
): boolean {
  let boxes: TexelBox[] | null = null;
  for (let list = 0; list < 2; list++) {
    for (let each = list === 0 ? reads : writes; each !== null; each = each.next) {
      if (each.access.local >= 0 && !countsSubpasses) continue;
      if (!standsBetween(earlier, each.access, later)) continue;
      if (each.access.box === null) return true;
      (boxes ??= []).push(each.access.box);
    }
  }
  return boxes !== null && coverOverlap(boxes, earlier.box, later.box);
}
