/** What a recording tells a trace, which lies on a higher floor. */
import type { QueryPoolResource } from '../sync/query-pool.js';
import type { Call } from '../tape/calls.js';

/** Hears the calls of one recording. Notes count once their call is accepted. */
export interface Tracing {
  /** The pools that its timestamps go to. */
  readonly pools: readonly QueryPoolResource[];
  noteLabel(kind: 'begin' | 'end' | 'instant', name: string): void;
  /** `key` pairs a set with its waits. */
  noteSet(key: object, name: string, isSplit: boolean): void;
  noteWait(key: object): void;
  noteCall(call: Call): void;
  discardCall(): void;
  /** At `end()`, before the driver sees the tape. */
  finish(): void;
}
