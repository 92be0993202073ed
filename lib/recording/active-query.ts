/** The occlusion query that a recording has begun and not ended. */
import { refuseCall } from '../base/errors.js';
import type { QueryPoolResource } from '../sync/query-pool.js';
import { Mode } from '../tape/calls.js';
import type { Gate } from './gate.js';

interface Query {
  readonly pool: QueryPoolResource;
  readonly query: number;
  /** If so, the gate keeps that subpass from ending. */
  readonly isInPass: boolean;
}

export class ActiveQuery {
  readonly #gate: Gate;
  #current: Query | null = null;

  constructor(gate: Gate) {
    this.#gate = gate;
  }

  get current(): Query | null {
    return this.#current;
  }

  requireEnded(): void {
    if (!this.#current) return;
    refuseCall(
      'VUID-vkEndCommandBuffer-commandBuffer-00061',
      `query ${this.#current.query} of ${this.#current.pool.name} is still active. Call endQuery first.`,
    );
  }

  set(query: Query | null): void {
    this.#current = query;
    this.#gate.setQuery(query ? Mode.InQuery | (query.isInPass ? Mode.InSubpassQuery : 0) : 0);
  }
}
