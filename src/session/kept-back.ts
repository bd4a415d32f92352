import { frontOf, isUsersMethod } from '../channels/console/methods.js';
import { keptByMock } from '../channels/console/mocks.js';
import type { Mocked } from '../data/types.js';
import type { Owner } from '../owners/owner.js';
import { isMock, isWrapper, unwrapped } from '../platform/patch.js';
import { usageError } from '../usage/errors.js';
import { read } from '../values/values.js';

function consoleFunctions(): [key: string, fn: unknown][] {
  return ['warn', 'error'].map((key) => [key, frontOf(key)]);
}

/** Counts the calls that the user's console functions have kept from strict mode in one file. */
export class KeptBack {
  readonly #all = new Set<object>();
  readonly #tests = new Set<object>();
  readonly #methods = new Set<string>();
  readonly #calls: Record<string, number> = {};
  readonly #counted = new WeakSet<object>();

  /** `hasJustRun` says that a test's function has ended, so that what is not wrapped was put there by it. */
  look(owner: Owner, hasJustRun: boolean): void {
    if (owner.test) this.#all.add(owner.test.identity);
    for (const [key, fn] of consoleFunctions()) {
      for (const call of isMock(fn) ? keptByMock(fn) : []) this.#add(owner, key, 'a mock', call);
      if (hasJustRun && !isMock(fn) && isUsersMethod(fn, key)) this.#add(owner, key, "a test's own function");
    }
    for (const fault of hasJustRun ? [] : owner.charged) {
      const { switchedOff: off } = fault.course;
      if (typeof off === 'object' && !fault.claimed && !fault.silenced) this.#add(owner, off.method, off.by, fault);
    }
  }

  #add({ test }: Owner, key: string, who: string, call?: object): void {
    if (call && this.#counted.has(call)) return;
    if (call) this.#counted.add(call);
    if (test) this.#tests.add(test.identity);
    this.#methods.add(`console.${key}`);
    const label = `${who} on console.${key}`;
    this.#calls[label] = (this.#calls[label] ?? 0) + (call ? 1 : 0);
  }

  get data(): Mocked | undefined {
    const methods = [...this.#methods].sort();
    return methods.length > 0
      ? { methods, tests: this.#tests.size, of: this.#all.size, calls: this.#calls }
      : undefined;
  }
}

/** The method under which this library's wrapper stands in front of a function of the user's. */
export function wrappedGuard(): string | undefined {
  return consoleFunctions().find(([key, fn]) => isWrapper(fn) && isUsersMethod(unwrapped(fn), key))?.[0];
}

/** For a quiet test that has failed over the console, as it does where a guard checks that it is still in its place. */
export function guardHint(key: string | undefined, { charged }: Owner, errors: readonly unknown[]): Error[] {
  const isLikely = errors.some((error) => /console|\[Function/i.test(String(read(error, 'message'))));
  if (!key || !isLikely || charged.some(({ channel }) => channel === 'console')) return [];
  const problem = `console.${key} is not your own function here, but a wrapper of expect-faults that calls it. This test may have failed on a check of that.`;
  const solution = `Compare with what console.${key} was in a beforeEach, or replace the guard by strict mode. See "From a guard of your own" in docs/migration.md.`;
  return [usageError({ problem, solution })];
}
