import { read } from '../values/values.js';

export type Method = (this: unknown, ...args: unknown[]) => unknown;

/** A replaced method, which gives way to the user's mocks. */
export interface Patch {
  /** The method that was found; `undefined` while a mock has held the place from the start. */
  original(): Method | undefined;
  /** Whether a call of `owner`'s method reaches the replacement directly. */
  intact(owner?: unknown): boolean;
  /** Takes the place again if the user has put the original back. */
  repair(): void;
  /** Puts back what was found, unless the user has replaced the method since. */
  restore(): void;
}

const ORIGINAL = Symbol.for('expect-faults.original');

export function isMock(fn: unknown): boolean {
  return read(fn, '_isMockFunction') === true || read(fn, 'isSinonProxy') === true;
}

/** Marks a wrapper as out of use. Should someone put it back later, the next patch looks through it. */
export function retire(wrapper: Method, original: Method): void {
  Object.defineProperty(wrapper, ORIGINAL, { value: original });
}

export function unwrapped(fn: unknown): Method {
  return (read(fn, ORIGINAL) ?? fn) as Method;
}

/** Replaces a method. A replacement that the user's spy keeps alive after `restore` must call through. */
export function patch(target: object, key: string, wrap: (original: Method) => Method): Patch {
  let found: { original: Method; descriptor: PropertyDescriptor | undefined; wrapper: Method } | undefined;
  const intact = (owner: unknown = target): boolean => found !== undefined && read(owner, key) === found.wrapper;

  function repair(): void {
    const current = read(target, key);
    if (typeof current !== 'function' || isMock(current) || (found && current !== found.original)) return;
    const original = unwrapped(current);
    const own = Object.getOwnPropertyDescriptor(target, key);
    const descriptor = own && 'value' in own ? { ...own, value: original } : own;
    const wrapper = Object.defineProperty(wrap(original), 'name', { value: key });
    const replacement = { value: wrapper, writable: true, configurable: true, enumerable: own?.enumerable ?? false };
    if (Reflect.defineProperty(target, key, replacement)) found = { original, descriptor, wrapper };
  }

  function restore(): void {
    if (!found) return;
    retire(found.wrapper, found.original);
    if (!intact()) return;
    if (found.descriptor) Object.defineProperty(target, key, found.descriptor);
    else Reflect.deleteProperty(target, key);
  }

  repair();
  return { original: () => found?.original, intact, repair, restore };
}
