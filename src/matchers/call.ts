import { contentsOf } from '../logs/log.js';
import type { CompileOptions } from '../patterns/compile.js';
import { type Equals, equalsOf, type RunnerEquality } from '../patterns/equality.js';
import { captureTrace } from '../stacks/trace.js';
import { brief } from '../text/text.js';
import { pointAt, usageError } from '../usage/errors.js';
import { named } from '../usage/named.js';
import { isThenable } from '../values/values.js';
import type { Matcher, Verdict } from './types.js';

/** The part of `this` that Vitest and Jest both give to a matcher. */
export interface MatcherContext extends RunnerEquality {
  isNot?: boolean | undefined;
  /** `resolves`, `rejects` or empty; absent when the matcher is used as an asymmetric one. */
  promise?: string | undefined;
  soft?: boolean | undefined;
  /** How often the runner itself calls `then` on a matcher's promise, where its adapter knows that. */
  ownThens?: number;
  utils: RunnerEquality['utils'] & {
    matcherHint(name: string, received?: string, expected?: string, options?: object): string;
    diff(expected: unknown, received: unknown, options?: object): string | null | undefined;
    printExpected(value: unknown): string;
    printReceived(value: unknown): string;
  };
}

/** One call of a matcher. */
export interface Call extends CompileOptions {
  readonly name: string;
  readonly runner: MatcherContext;
  readonly isNot: boolean;
  readonly equals: Equals;
  /** A verdict whose message is the runner's own heading, followed by the sections that are not empty. */
  verdict(pass: boolean, sections: () => (string | false | undefined)[]): Verdict;
}

/** Makes a matcher from its body. `subject` and `parameter` are the words for its heading. */
export function defineMatcher(
  name: string,
  [subject, parameter]: readonly [string, string],
  body: (call: Call, received: unknown, args: unknown[]) => Verdict | Promise<Verdict>,
): Matcher {
  return function (this: MatcherContext, received, ...args) {
    const isNot = this.isNot === true;
    const shown = args.length > 0 ? parameter : '';
    const heading = (): string => this.utils.matcherHint(name, subject, shown, { isNot, promise: this.promise ?? '' });
    const call: Call = {
      name,
      runner: this,
      isNot,
      context: `expect(${subject})${isNot ? '.not' : ''}.${name}(${shown})`,
      equals: equalsOf(this),
      diff: this.utils.diff,
      verdict: (pass, sections) => ({ pass, message: () => [heading(), ...sections()].filter(Boolean).join('\n\n') }),
    };
    return body(call, received, args);
  };
}

/** The error that a matcher would end in, if it were to give this verdict now. */
export function failureOf({ isNot }: Call, verdictNow: () => Verdict): unknown {
  try {
    const { pass, message } = verdictNow();
    return pass === isNot ? pointAt(named('AssertionError', message()), captureTrace(failureOf)) : undefined;
  } catch (error) {
    return error;
  }
}

/** The function that a matcher is to run. Anything else is a usage error. */
export function callable({ name, context }: Call, fn: unknown): () => unknown {
  // Calling a generator runs none of its code, so every absence would pass.
  const isGenerator = /Generator/.test(Object.prototype.toString.call(fn));
  if (typeof fn === 'function' && !isGenerator) return fn as () => unknown;
  const isLog = name.includes('Emit') && contentsOf(fn);
  const got = isLog ? 'a log' : isGenerator ? 'a generator' : isThenable(fn) ? 'a promise' : brief(fn);
  const solution = isLog
    ? `For a log, use ${name.replace('Emit', 'Have')}.`
    : `Wrap the work in a function: expect(() => work()).${name}(…).`;
  throw usageError({ context, problem: `It needs a function to run, and got ${got}.`, solution });
}
