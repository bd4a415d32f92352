import { expect as base, type Expect, type ExpectMatcherState } from '@playwright/test';
import type { TrackedFault } from '../../src/fault/fault.js';
import { mustBeAwaited } from '../../src/matchers/awaited.js';
import { type Call, callable, type MatcherContext } from '../../src/matchers/call.js';
import type { Expectation } from '../../src/matchers/expectation.js';
import { notingPromises } from '../../src/matchers/hints.js';
import { matchers } from '../../src/matchers/index.js';
import { decide, logIn, recordedMatchersOf } from '../../src/matchers/recorded.js';
import type { FaultMatchers, Matcher, MatcherName, Verdict } from '../../src/matchers/types.js';
import type { LogContents } from '../../src/owners/owner.js';
import { faultsArrived } from '../../src/owners/state.js';
import type { RunnerEquality } from '../../src/patterns/equality.js';
import { runScoped } from '../../src/scopes/scope.js';
import { usageError } from '../../src/usage/errors.js';
import { isThenable, read } from '../../src/values/values.js';
import { onFault } from './pages/inbox.js';
import { inTime } from './patience.js';
import { unframed, withUnframedMessage } from './text.js';
import { isOlderThan } from './version.js';

/** `0` stands for no limit in Playwright, and this is the longest that a timer takes. */
const FOREVER = 2 ** 31 - 1;

/** How often Playwright itself calls `then` on a matcher's promise. */
const RUNNERS_THENS = isOlderThan(60) ? 4 : 1;
/** Playwright 1.44 does not tell a matcher its timeout. */
const USUAL_TIMEOUT = 5000;

/** A positive assertion waits for as long as more faults could make it pass. */
async function untilMet({ isNot, runner }: Call, expectation: Expectation, contents: LogContents): Promise<void> {
  function isDecided(): boolean {
    const { pass, isFinal } = expectation.judge({ contents: { ...contents, blindSpots: [] }, sync: false }).verdict;
    return pass || isFinal === true;
  }
  if (isNot || isDecided()) return;
  let stop = (): void => {};
  const met = new Promise<void>((resolve, reject) => {
    let isDue = false;
    stop = onFault(() => {
      if (isDue) return;
      isDue = true;
      // Once for a burst of faults, and outside the recording of any.
      setImmediate(() => {
        isDue = false;
        try {
          if (isDecided()) resolve();
        } catch (error) {
          reject(error);
        }
      });
    });
  });
  await inTime(met, Number(read(runner, 'timeout') ?? USUAL_TIMEOUT) || FOREVER);
  stop();
}

function onLog(call: Call, log: unknown, expectation: Expectation): Promise<Verdict> {
  const contents = logIn(call, log);
  async function judge(): Promise<Verdict> {
    // Only a test's own log gets further faults.
    if (contents.owner) await untilMet(call, expectation, contents);
    await faultsArrived();
    return decide(call, expectation, { contents, sync: false });
  }
  return mustBeAwaited(call, judge());
}

function onFunction(call: Call, received: unknown, expectation: Expectation): Promise<Verdict> {
  const fn = callable(call, received);
  const faults: TrackedFault[] = [];
  async function run(): Promise<void> {
    const started = new Set<unknown>();
    const result = notingPromises(started, fn);
    if (call.isNot && !isThenable(result) && started.size > 0) {
      const problem = 'It cannot tell. The function started a promise and did not return it, so nothing waits for it.';
      throw usageError({ context: call.context, problem, solution: 'Return it, or await it in an async function.' });
    }
    await result;
    await untilMet(call, expectation, { faults, unowned: [] });
  }
  async function judge(): Promise<Verdict> {
    await faultsArrived();
    const finish: Parameters<typeof runScoped<Verdict>>[2] = (_, scope) =>
      decide(call, expectation, { contents: scope.contents, sync: false }, scope);
    return (await runScoped({ kind: 'watch' }, run, finish, faults)) as Verdict;
  }
  return mustBeAwaited(call, judge());
}

/** Playwright's context refuses `equals`, which that of its asymmetric matchers has. */
function adapted(matcher: Matcher): Matcher {
  return function (this: MatcherContext, ...args) {
    const { equals } = (
      base.arrayContaining([]) as unknown as { getMatcherContext(): RunnerEquality }
    ).getMatcherContext();
    // One `then` is the one below. Under `resolves` and `rejects`, Playwright's are not told from the test's.
    const result = matcher.apply({ ...this, equals, ownThens: this.promise ? 1 : 1 + RUNNERS_THENS }, args);
    const shown = (verdict: Verdict): Verdict => ({ ...verdict, message: () => unframed(verdict.message()) });
    return isThenable(result)
      ? result.then(shown, (error) => Promise.reject(withUnframedMessage(error)))
      : shown(result);
  };
}

type Verdicts<Name> = Name extends `to${'Emit' | 'Have'}${string}` | 'toThrowFault'
  ? Promise<{ pass: boolean; message(): string }>
  : { pass: boolean; message(): string };

/**
 * The matchers in the form from which Playwright makes its types.
 *
 * @example
 * const patient: Expect<PlaywrightMatchers> = expect.configure({ timeout: 60_000 });
 */
export type PlaywrightMatchers = {
  [Name in MatcherName]: (
    this: ExpectMatcherState,
    // biome-ignore lint/suspicious/noExplicitAny: Playwright offers a matcher only where the subject fits this type
    received: any,
    ...args: Parameters<FaultMatchers[Name]>
  ) => Verdicts<Name>;
};

const all = Object.entries({ ...matchers, ...recordedMatchersOf({ Emit: onFunction, Have: onLog }) });

/**
 * Playwright's `expect`, with the matchers. Those for faults are awaited, and a positive one waits for its fault.
 *
 * @example
 * await expect(faults).toHaveDeprecation('numeric coupons');
 * await expect(() => page.getByText('Pay').click()).not.toEmitError();
 */
export const expect: Expect<PlaywrightMatchers> = base
  // `extend` also adds to the `expect` that it is called on, which must not be the plain one.
  .extend({})
  .extend(Object.fromEntries(all.map(([name, matcher]) => [name, adapted(matcher)])) as PlaywrightMatchers);
