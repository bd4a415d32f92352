import { chai } from 'vitest';
import { noteAsserted, notingThrow } from '../../src/owners/asserted.js';
import { currentCaller } from '../../src/owners/context.js';
import type { Owner } from '../../src/owners/owner.js';
import type { Tap } from '../../src/owners/runner.js';
import { isWrapper } from '../../src/platform/patch.js';

const CATCHING = /^(toThrow(Error(Matching(Inline)?Snapshot)?)?|throws?|Throw)$/;

/**
 * Sees what reaches Chai's assertions, and so Vitest's. See src/owners/asserted.ts. Each method stands behind a getter,
 * since a wrapper would be on the stack by which an inline snapshot finds its line.
 */
export function tapAssertions(): Tap {
  const { prototype } = chai.Assertion;
  const { flag } = chai.util;
  const restorers: (() => void)[] = [];
  /** Those that get their subject only later, as from a promise. */
  const pending = new Map<object, Owner | undefined>();
  let known = 0;

  function see(assertion: object, name: string): void {
    const subject = flag(assertion, 'object');
    noteAsserted(subject);
    if (flag(assertion, 'promise') || flag(assertion, 'poll')) {
      if (!pending.has(assertion)) pending.set(assertion, currentCaller().logOwner);
    } else if (typeof subject === 'function' && CATCHING.test(name) && !isWrapper(subject))
      flag(assertion, 'object', notingThrow(subject));
  }

  function watch(name: string): void {
    const descriptor = Object.getOwnPropertyDescriptor(prototype, name);
    if (typeof descriptor?.value !== 'function' || name === 'constructor') return;
    function get(this: object): unknown {
      if (this !== prototype) see(this, name);
      return descriptor?.value;
    }
    function set(this: object, value: unknown): void {
      if (this === prototype) Object.assign(descriptor as object, { value });
      else Object.defineProperty(this, name, { ...descriptor, value });
    }
    Object.defineProperty(prototype, name, { get, set });
    restorers.push(() => {
      if (Object.getOwnPropertyDescriptor(prototype, name)?.get === get)
        Object.defineProperty(prototype, name, descriptor);
    });
  }

  return {
    update() {
      const names = Object.getOwnPropertyNames(prototype);
      names.slice(known).forEach(watch);
      known = names.length;
    },
    flush() {
      for (const [assertion, owner] of pending) {
        if (owner?.running) noteAsserted(flag(assertion, 'object'), owner);
        else pending.delete(assertion);
      }
    },
    remove() {
      for (const restore of restorers) restore();
    },
  };
}
