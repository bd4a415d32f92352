import { recordedMatchers } from './recorded.js';
import { toBeErr, toBeOk } from './results.js';
import { toBeFault, toThrowFault } from './thrown.js';
import type { Matcher, MatcherName } from './types.js';

/**
 * Every matcher, for an `expect` of your own. The entry points for Vitest and Jest add them for you.
 *
 * @example
 * import { expect } from 'expect';
 * expect.extend(matchers);
 */
export const matchers: Record<MatcherName, Matcher> = { ...recordedMatchers, toThrowFault, toBeFault, toBeOk, toBeErr };

/** Those whose names the user has not taken. */
export function missingMatchers(isTaken: (name: string) => boolean): Record<string, Matcher> {
  return Object.fromEntries(Object.entries(matchers).filter(([name]) => !isTaken(name)));
}
