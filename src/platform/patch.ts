import { read } from '../values/values.js';
import { shared } from './shared.js';

export type Method = (this: unknown, ...args: unknown[]) => unknown;

/** For each wrapper of this library, the function that it stands in for. */
const originals = shared('wrappers', () => new WeakMap<object, Method>());

export function isMock(fn: unknown): boolean {
  return read(fn, '_isMockFunction') === true || read(fn, 'isSinonProxy') === true;
}

/** The arguments of each call of a mock of the runner's or of sinon's. */
export function callsOf(fn: unknown): unknown[][] {
  return (isMock(fn) && ((read(read(fn, 'mock'), 'calls') ?? read(fn, 'args')) as unknown[][])) || [];
}

export function isWrapper(fn: unknown): boolean {
  return originals.has(fn as object);
}

export function unwrapped(fn: unknown): Method {
  return originals.get(fn as object) ?? (fn as Method);
}

/** Notes that `wrapper` stands in for `original`, and gives it that one's name. */
export function standIn(wrapper: Method, original: Method): Method {
  originals.set(wrapper, original);
  return Object.defineProperty(wrapper, 'name', { value: original.name });
}

/** The function that stands under a key. A Proxy, as workerd's console is one, may give a bound copy when that is read. */
export function methodOf(target: object, key: PropertyKey): unknown {
  return Object.getOwnPropertyDescriptor(target, key)?.value ?? read(target, key);
}

/** Replaces a method. It gives a function that puts back what was found, unless the user has replaced it since. */
export function replace(target: object, key: PropertyKey, replacement: Method): () => void {
  const own = Object.getOwnPropertyDescriptor(target, key);
  const enumerable = own?.enumerable ?? false;
  Reflect.defineProperty(target, key, { value: replacement, writable: true, configurable: true, enumerable });
  return () => {
    if (methodOf(target, key) !== replacement) return;
    if (own) Object.defineProperty(target, key, own);
    else Reflect.deleteProperty(target, key);
  };
}

/**
 * Methods that were wrapped together. A logger may keep a wrapper for good, so wrappers hold no state of their own:
 * whichever of them is called, it does what the shared state asks for at that moment.
 */
export class Patches {
  readonly #restorers: (() => void)[] = [];

  /** Wraps a method, unless it is wrapped already or is a mock. */
  wrap(target: object, key: PropertyKey, make: (original: Method) => Method): void {
    const original = methodOf(target, key) as Method;
    if (typeof original !== 'function' || isWrapper(original) || isMock(original)) return;
    this.#restorers.push(replace(target, key, standIn(make(original), original)));
  }

  restore(): void {
    for (const restore of this.#restorers.splice(0).reverse()) restore();
  }
}
