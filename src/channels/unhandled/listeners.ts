import { state } from '../../owners/state.js';
import type { Method } from '../../platform/patch.js';

/** Tells the runner's listeners for an event of the process from the user's. The runner's were there at the setup. */
export class Listeners {
  readonly #emitter: NodeJS.EventEmitter;
  readonly #event: string;
  readonly #atSetup: unknown[];

  constructor(emitter: NodeJS.EventEmitter, event: string) {
    this.#emitter = emitter;
    this.#event = event;
    this.#atSetup = this.#all();
  }

  get runners(): Method[] {
    return this.#all().filter((listener) => this.#atSetup.includes(listener));
  }

  get users(): Method[] {
    return this.#all().filter((listener) => !this.#atSetup.includes(listener));
  }

  get isEmpty(): boolean {
    return this.#all().length === 0;
  }

  /** Whether the runner would leave an error to the user's listeners, as Vitest does once it is not the only one. */
  get areHandling(): boolean {
    const { users, runners } = this;
    if (state.file?.runner.yieldsToListeners) return users.length > 0 || runners.length > 1;
    return users.length > 0 && runners.length === 0;
  }

  /** Whether the runner has stopped listening, as Jest does once it is through with a file. */
  get isRunnerGone(): boolean {
    return !state.file?.runner.yieldsToListeners && this.#atSetup.length > 0 && this.runners.length === 0;
  }

  /** Calls listeners of the runner's while no other is there, since the runner may count them. */
  callAlone(runners: readonly Method[], args: unknown[]): void {
    const others = this.#all().filter((listener) => !runners.includes(listener));
    for (const listener of others) this.#emitter.off(this.#event, listener);
    try {
      for (const listener of runners) listener.apply(this.#emitter, args);
    } finally {
      for (const listener of others) this.#emitter.on(this.#event, listener);
    }
  }

  #all(): Method[] {
    return this.#emitter.rawListeners(this.#event) as Method[];
  }
}
