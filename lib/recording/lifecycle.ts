/** Where a command buffer is in Vulkan's lifecycle, as far as its own calls decide that. */
import { BeginFlag } from '../driver/library-commands.js';

export type Phase = 'initial' | 'recording' | 'executable' | 'spent';

const WHY_NOT_EXECUTABLE: Readonly<Record<Phase, string>> = {
  initial: 'which is empty. Record it with begin() and end()',
  recording: 'which is still being recorded. Call end() first',
  executable: '',
  spent: 'which was begun with oneTimeSubmit and has been submitted. Record it again',
};

export class Lifecycle {
  #phase: Phase = 'initial';
  #flags = 0;
  #version = 0;
  #lastSubmit = 0;

  get phase(): Phase {
    return this.#phase;
  }

  /** The `BeginFlag`s. */
  get flags(): number {
    return this.#flags;
  }

  /** Rises with each `begin()`. */
  get version(): number {
    return this.#version;
  }

  get isSimultaneous(): boolean {
    return (this.#flags & BeginFlag.SimultaneousUse) !== 0;
  }

  /** Completes "is command buffer X, ...", or is empty. */
  get whyNotExecutable(): string {
    return WHY_NOT_EXECUTABLE[this.#phase];
  }

  begin(flags: number): void {
    this.#phase = 'recording';
    this.#flags = flags;
    this.#version++;
  }

  end(): void {
    this.#phase = 'executable';
  }

  markSubmitted(): void {
    if (this.#flags & BeginFlag.OneTimeSubmit) this.#phase = 'spent';
  }

  /** Notes that the submit call with this number lists it, and gives whether it did before. */
  isRepeatedIn(submit: number): boolean {
    const isRepeated = this.#lastSubmit === submit;
    this.#lastSubmit = submit;
    return isRepeated;
  }
}
