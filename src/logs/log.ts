import type { TrackedFault } from '../fault/fault.js';
import { type Fault, OF_FAULTS } from '../fault/types.js';
import { currentCaller } from '../owners/context.js';
import type { LogContents } from '../owners/owner.js';
import { faultsArrived } from '../owners/state.js';
import { compile, compileOptional, type Query } from '../patterns/compile.js';
import type { Pattern } from '../patterns/types.js';
import { usageError } from '../usage/errors.js';
import { checkValue, FUNCTION } from '../usage/input.js';
import { read } from '../values/values.js';
import { allow, claimAll } from './allow.js';
import type { FaultLog } from './types.js';

const CONTENTS = Symbol.for('expect-faults.contents');

/** The contents behind a log of any loaded copy; `undefined` for any other value. */
export function contentsOf(value: unknown): LogContents | undefined {
  const get = read(value, CONTENTS);
  return typeof get === 'function' ? get.call(value) : undefined;
}

/**
 * A log is a live view, and is a real array to whoever looks at it. So every matcher, whoever wrote it, finds it empty
 * only if it is.
 */
export function createLog(source: () => LogContents): FaultLog {
  const array = Object.defineProperty(Object.setPrototypeOf([], Log.prototype), CONTENTS, {
    value: source,
    configurable: true,
  });
  const isIndex = (key: PropertyKey): key is string => typeof key === 'string' && /^\d+$/.test(key);
  const isLive = (key: PropertyKey): boolean => key === 'length' || isIndex(key);
  return new Proxy(array, {
    get: (target, key, receiver) =>
      isLive(key) ? Reflect.get(source().faults, key) : Reflect.get(target, key, receiver),
    has: (target, key) => Reflect.has(isIndex(key) ? source().faults : target, key),
    ownKeys: () => Reflect.ownKeys(source().faults),
    getOwnPropertyDescriptor: (_, key) =>
      isLive(key) ? Reflect.getOwnPropertyDescriptor(source().faults, key) : undefined,
  });
}

class Log implements FaultLog {
  declare readonly [CONTENTS]: () => LogContents;
  declare readonly length: number;

  [Symbol.iterator](): Iterator<Fault> {
    return [...readByHand(this[CONTENTS]())].values();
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
    return readByHand(this[CONTENTS]()).map((fault) => fault.message);
  }

  at(index: number): Fault | undefined {
    return readByHand(this[CONTENTS]()).at(index);
  }

  filter(...args: unknown[]): FaultLog {
    const part = matching(this[CONTENTS](), compileOptional(args, { context: 'faults.filter(pattern)' }));
    return createLog(() => part);
  }

  claim(...args: unknown[]): FaultLog {
    const part = matching(this[CONTENTS](), compileOptional(args, { context: 'faults.claim(pattern)' }));
    claimAll(part.faults);
    return createLog(() => part);
  }

  allow(...args: unknown[]): void {
    const query = compileOptional(args, { context: 'faults.allow(pattern)', excuses: true });
    allow(this[CONTENTS](), query);
  }

  clear(): void {
    Object.assign(this[CONTENTS](), { faults: [], unowned: [] });
  }

  on(pattern: Pattern, listener: (fault: Fault) => unknown): () => void {
    const context = 'faults.on(pattern, listener)';
    const query = compile(pattern, { context });
    checkValue(context, 'The listener', listener, FUNCTION);
    const { owner } = this[CONTENTS]();
    if (!owner) {
      const problem = 'This log comes from capture, filter or claim, and gets no more faults.';
      throw usageError({ context, problem, solution: "Listen on the test's own log, the imported faults." });
    }
    // A rejection is shown again when it turns out to be handled late.
    const heard = new WeakSet<TrackedFault>();
    const watcher = {
      hear: (fault: TrackedFault): unknown =>
        !heard.has(fault) && query.test(fault) && heard.add(fault) && listener(fault),
    };
    owner.watchers.add(watcher);
    return () => void owner.watchers.delete(watcher);
  }

  settled(): Promise<void> {
    return faultsArrived();
  }

  toJSON(): object[] {
    return readByHand(this[CONTENTS]()).map((fault) => fault.toJSON());
  }

  [Symbol.for('nodejs.util.inspect.custom')](): object[] {
    return this.toJSON();
  }
}

Object.setPrototypeOf(Log.prototype, Array.prototype);
Object.defineProperties(Log.prototype, { constructor: { value: Array }, [OF_FAULTS]: { value: true } });

function readByHand({ faults, owner = currentCaller().logOwner }: LogContents): TrackedFault[] {
  if (owner) owner.hasReadLog = true;
  return faults;
}

function matching({ faults, unowned, blindSpots }: LogContents, query: Query): LogContents {
  return { faults: faults.filter(query.test), unowned: unowned.filter(query.test), ...(blindSpots && { blindSpots }) };
}
