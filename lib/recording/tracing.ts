/** What a recording tells a trace, which lies on a higher floor. */
import type { QueryRange } from '../sync/query-results.js';
import type { Call } from '../tape/calls.js';

/** Hears the calls of one recording. Notes count once their call is accepted. */
export interface Tracing {
  /** The queries that its timestamps go to, once it has finished. */
  readonly queries: readonly QueryRange[];
  noteLabel(kind: 'begin' | 'end' | 'instant', name: string): void;
  /** `key` pairs a set with its waits. */
  noteSet(key: object, name: string, isSplit: boolean): void;
  noteWait(key: object): void;
  noteCall(call: Call): void;
  /** Puts the marks noted so far at the end of the tape. */
  writeMarks(): void;
  discardCall(): void;
  /** At `end()`, before the driver sees the tape. */
  finish(): void;
}
