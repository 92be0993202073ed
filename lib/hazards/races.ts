/** What becomes of the races that one call finds: a refusal, or errors for the program's handler. */
import { concerning, leaving, type ValidationError } from '../base/errors.js';

/** Hears a race. The call that found it goes on, unless this throws. */
export type HazardHandler = (error: ValidationError) => void;

export class Races {
  readonly #call: string;
  readonly #handler: HazardHandler | null;
  readonly #errors: ValidationError[] = [];
  #isOverruled = false;

  constructor(call: string, handler: HazardHandler | null) {
    this.#call = call;
    this.#handler = handler;
  }

  /** Whether the handler has yet to hear some. */
  get areUnheard(): boolean {
    return this.#errors.length > 0;
  }

  /** `refuse` throws the race. `command` names where it is, unless the caller adds that. */
  add(refuse: () => never, command = ''): void {
    if (!this.#handler) refuse();
    if (this.#isOverruled) return;
    try {
      refuse();
    } catch (error) {
      const placed = command ? concerning(error, command) : error;
      this.#errors.push(leaving(placed, this.#call) as ValidationError);
    }
  }

  /**
   * The handler may call the library, so nothing may be half done. A caller undoes its work, calls
   * this, and does the work again; what it finds then counts as heard.
   */
  tell(): void {
    const handler = this.#handler;
    this.#isOverruled = true;
    for (const error of this.#errors.splice(0)) handler?.(error);
  }
}
