import { lazy } from '../platform/lazy.js';
import type { Matcher } from './call.js';
import type { MatcherName } from './types.js';

const NAMES: Record<MatcherName, null> = {
  toEmitWarning: null,
  toEmitDeprecation: null,
  toEmitError: null,
  toEmitFault: null,
  toEmitExactFaults: null,
  toHaveWarning: null,
  toHaveDeprecation: null,
  toHaveError: null,
  toHaveFault: null,
  toHaveExactFaults: null,
  toThrowFault: null,
  toBeFault: null,
  toBeOk: null,
  toBeErr: null,
};

/** The matchers whose names are not taken yet. Each loads its own code when it is first called. */
export function missingMatchers(isTaken: (name: string) => boolean): Record<string, Matcher> {
  const free = (Object.keys(NAMES) as MatcherName[]).filter((name) => !isTaken(name));
  const stubOf = (name: MatcherName): Matcher =>
    function (this: unknown, ...args) {
      return lazy().matchers[name].apply(this, args);
    };
  return Object.fromEntries(free.map((name) => [name, stubOf(name)]));
}
