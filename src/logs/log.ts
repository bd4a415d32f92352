import type { TrackedFault } from '../fault/fault.js';
import type { Fault } from '../fault/types.js';
import type { LogContents } from '../owners/owner.js';
import { compile, compileOptional, type Query } from '../patterns/compile.js';
import type { Pattern } from '../patterns/types.js';
import { fullTurn } from '../platform/clock.js';
import { usageError } from '../usage/errors.js';
import { checkValue, FUNCTION } from '../usage/input.js';
import { read } from '../values/values.js';
import type { FaultLog } from './types.js';

const CONTENTS = Symbol.for('expect-faults.contents');

/** The recording behind a log of any loaded copy; `undefined` for any other value. */
export function contentsOf(value: unknown): LogContents | undefined {
  const get = read(value, CONTENTS);
  return typeof get === 'function' ? get.call(value) : undefined;
}

export function createLog(source: () => LogContents): FaultLog {
  return new Log(source);
}

class Log implements FaultLog {
  readonly #source: () => LogContents;

  constructor(source: () => LogContents) {
    this.#source = source;
  }

  [CONTENTS](): LogContents {
    return this.#source();
  }

  [Symbol.iterator](): Iterator<Fault> {
    return [...this.#source().faults].values();
  }

  get length(): number {
    return this.#source().faults.length;
  }

  get isEmpty(): boolean {
    return this.length === 0;
  }

  get first(): Fault | undefined {
    return this.at(0);
  }

  get last(): Fault | undefined {
    return this.at(-1);
  }

  get messages(): string[] {
    return this.#source().faults.map((fault) => fault.message);
  }

  at(index: number): Fault | undefined {
    return this.#source().faults.at(index);
  }

  filter(...args: unknown[]): FaultLog {
    const part = this.#matching(compileOptional(args, { context: 'faults.filter(pattern)' }));
    return new Log(() => part);
  }

  claim(...args: unknown[]): FaultLog {
    const part = this.#matching(compileOptional(args, { context: 'faults.claim(pattern)' }));
    claimAll(part.faults);
    return new Log(() => part);
  }

  allow(...args: unknown[]): void {
    const query = compileOptional(args, { context: 'faults.allow(pattern)' });
    const { owner, faults } = this.#source();
    claimAll([...faults, ...(owner?.charged ?? [])].filter(query.test));
    owner?.watchers.add({ hear: query.test, allows: true });
  }

  clear(): void {
    Object.assign(this.#source(), { faults: [], unowned: [] });
  }

  on(pattern: Pattern, listener: (fault: Fault) => unknown): () => void {
    const context = 'faults.on(pattern, listener)';
    const query = compile(pattern, { context });
    checkValue(context, 'The listener', listener, FUNCTION);
    const { owner } = this.#source();
    if (!owner) {
      const problem = 'This log comes from capture, filter or claim, and gets no more faults.';
      throw usageError({ context, problem, solution: "Listen on the test's own log, the imported faults." });
    }
    const watcher = { hear: (fault: TrackedFault): unknown => query.test(fault) && listener(fault) };
    owner.watchers.add(watcher);
    return () => void owner.watchers.delete(watcher);
  }

  settled(): Promise<void> {
    return fullTurn();
  }

  toJSON(): object[] {
    return this.#source().faults.map((fault) => fault.toJSON());
  }

  [Symbol.for('nodejs.util.inspect.custom')](): object[] {
    return this.toJSON();
  }

  #matching(query: Query): LogContents {
    const { faults, unowned, blindSpots } = this.#source();
    return {
      faults: faults.filter(query.test),
      unowned: unowned.filter(query.test),
      ...(blindSpots && { blindSpots }),
    };
  }
}

export function claimAll(faults: Iterable<TrackedFault>): void {
  for (const fault of faults) fault.claimed = true;
}
