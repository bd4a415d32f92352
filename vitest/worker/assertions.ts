import { claimable, noteMatcher, notingThrow } from '../../src/owners/asserted.js';
import { wasAsserted } from '../../src/owners/claims.js';
import type { ThrownOn } from '../../src/owners/owner.js';
import type { Tap } from '../../src/owners/runner.js';
import { isWrapper, type Method } from '../../src/platform/patch.js';
import { shared } from '../../src/platform/shared.js';
import { withoutOwnFrames } from '../../src/stacks/frames.js';
import { read } from '../../src/values/values.js';
import { chai } from './internals.js';

const NO_ASSERTIONS = ['constructor', 'withTest', 'withContext'];

/** Making the getters takes milliseconds, so they stay for a worker's later files, and are only switched off. */
const getters = shared('chai getters', () => ({ isOn: false, known: 0 }));

const isClaimed = ({ fault }: ThrownOn): boolean => wasAsserted(fault);

/**
 * Sees what reaches Chai's assertions, and so Vitest's. See src/owners/asserted.ts. Each method stands behind a getter,
 * which gives a wrapper only where there may be a log to claim: that would be on the stack of every failure.
 */
export function tapAssertions(): Tap {
  const { prototype } = chai.Assertion;
  const { flag } = chai.util;
  /** The subjects of the methods that are running, so that the methods which those call are passed over. */
  const running: unknown[] = [];

  function methodFor(assertion: object, name: string, method: Method): Method {
    const subject = flag(assertion, 'object');
    const isLater = flag(assertion, 'promise') || flag(assertion, 'poll');
    const catcher = isLater || isWrapper(subject) ? subject : notingThrow(name, subject);
    if (catcher !== subject) flag(assertion, 'object', catcher);
    if (running.includes(subject)) return method;
    // An inline snapshot finds its line by the stack, and `assert` gets only the verdict of a property such as `exist`.
    if (name === 'assert' || (!isLater && (name.includes('Snapshot') || claimable().every(isClaimed)))) {
      noteMatcher(name, subject, []);
      return method;
    }
    return function (...args) {
      running.push(flag(this as object, 'object'));
      try {
        noteMatcher(name, running.at(-1), args);
        return method.apply(this, args);
      } catch (error) {
        const stack = read(error, 'stack');
        if (typeof stack === 'string') Reflect.set(error as object, 'stack', withoutOwnFrames(stack));
        throw error;
      } finally {
        running.pop();
      }
    };
  }

  function watch(name: string): void {
    const descriptor = Object.getOwnPropertyDescriptor(prototype, name);
    if (typeof descriptor?.value !== 'function' || NO_ASSERTIONS.includes(name)) return;
    function get(this: object): unknown {
      return this === prototype || !getters.isOn ? descriptor?.value : methodFor(this, name, descriptor?.value);
    }
    function set(this: object, value: unknown): void {
      if (this === prototype) Object.assign(descriptor as object, { value });
      else Object.defineProperty(this, name, { ...descriptor, value });
    }
    Object.defineProperty(prototype, name, { get, set });
  }

  return {
    update() {
      const names = Object.getOwnPropertyNames(prototype);
      names.slice(getters.known).forEach(watch);
      Object.assign(getters, { isOn: true, known: names.length });
    },
    remove() {
      getters.isOn = false;
    },
  };
}
