import type { TrackedFault } from '../fault/fault.js';
import { claimAll } from '../logs/allow.js';
import { contentsOf } from '../logs/log.js';
import type { LogContents } from '../owners/owner.js';
import { flushTaps, type Scope, state } from '../owners/state.js';
import { Resumable, runScoped } from '../scopes/scope.js';
import { showValue } from '../text/show.js';
import { brief } from '../text/text.js';
import { usageError } from '../usage/errors.js';
import { isAssertionError } from '../usage/named.js';
import { isThenable, orUndefined } from '../values/values.js';
import { mayBeAwaited, mustBeAwaited } from './awaited.js';
import { type Call, callable, defineMatcher, failureOf } from './call.js';
import type { Evidence } from './certainty.js';
import { expectCount } from './counted.js';
import { expectExactly } from './exact.js';
import type { Expectation } from './expectation.js';
import { FAMILIES } from './families.js';
import { notingPromises } from './hints.js';
import type { Matcher, Verdict } from './types.js';

const EXPECTATIONS = {
  Warning: (call, args) => expectCount(call, args, FAMILIES.Warning),
  Deprecation: (call, args) => expectCount(call, args, FAMILIES.Deprecation),
  Error: (call, args) => expectCount(call, args, FAMILIES.Error),
  Fault: (call, args) => expectCount(call, args, FAMILIES.Fault),
  ExactFaults: expectExactly,
} satisfies Record<string, (call: Call, args: unknown[]) => Expectation>;

type Name = `to${'Emit' | 'Have'}${keyof typeof EXPECTATIONS}`;

/** How a matcher comes to its verdict on a subject. */
export type Judging = (call: Call, subject: unknown, expectation: Expectation) => Verdict | Promise<Verdict>;

/** The ten matchers of recorded faults: each expectation, on a function and on a log. */
export function recordedMatchersOf(ways: Record<'Emit' | 'Have', Judging>): Record<Name, Matcher> {
  const entries = Object.entries(EXPECTATIONS).flatMap(([suffix, expectationOf]) =>
    Object.entries(ways).map(([verb, judge]) => {
      const name = `to${verb}${suffix}`;
      const words = [verb === 'Emit' ? 'fn' : 'faults', suffix === 'ExactFaults' ? 'patterns' : 'pattern'] as const;
      return [
        name,
        defineMatcher(name, words, (call, subject, args) => judge(call, subject, expectationOf(call, args))),
      ];
    }),
  );
  return Object.fromEntries(entries);
}

export const recordedMatchers = recordedMatchersOf({ Emit: onFunction, Have: onLog });

function onLog(call: Call, log: unknown, expectation: Expectation): Verdict {
  flushTaps();
  return decide(call, expectation, { contents: logIn(call, log), sync: false });
}

/** The log that a matcher is to look at. Anything else is a usage error. */
export function logIn(call: Call, log: unknown): LogContents {
  const contents = contentsOf(log);
  if (contents) return contents;
  throw usageError({
    context: call.context,
    problem: `It needs a log of faults, and got ${brief(log)}.`,
    solution:
      typeof log === 'function'
        ? `For a function, use ${call.name.replace('Have', 'Emit')}.`
        : "Pass faults, imported from 'expect-faults', or the faults that capture gives (await it for an async function).",
  });
}

function onFunction(call: Call, received: unknown, expectation: Expectation): Verdict | Promise<Verdict> {
  const fn = callable(call, received);
  const promises = new Set<unknown>();
  const seen: TrackedFault[] = [];

  function rethrow(error: unknown): never {
    const isMeant =
      !isAssertionError(error) &&
      !seen.some(expectation.concerns) &&
      orUndefined(() => expectation.meansThrown?.(error));
    if (!isMeant) throw error;
    const problem = `The function threw ${brief(error)}. ${call.name} looks at errors that are logged or left unhandled.`;
    const solution = 'For an error that is thrown or rejected with, use toThrowFault.';
    throw Object.assign(usageError({ context: call.context, problem, solution }, showValue(error)), { cause: error });
  }

  let verdict: Verdict | Promise<Verdict> | Resumable<Verdict>;
  try {
    verdict = runScoped(
      { kind: 'watch', expects: expectation.concerns },
      call.isNot ? fn : () => notingPromises(promises, fn),
      (_, scope, wasAsync) =>
        decide(
          call,
          expectation,
          { contents: scope.contents, sync: !wasAsync, leftPromise: !wasAsync && promises.size > 0 },
          scope,
        ),
      seen,
    );
  } catch (error) {
    return rethrow(error);
  }
  if (!(verdict instanceof Resumable))
    return isThenable(verdict) ? mustBeAwaited(call, verdict.catch(rethrow)) : verdict;

  const { now, resume } = verdict;
  let early: Verdict | undefined;
  const failure = failureOf(call, () => {
    early = now();
    return early;
  });
  return failure && early?.isFinal ? early : mayBeAwaited(call, () => resume().catch(rethrow), failure);
}

/** Judges, and claims what a passing positive assertion has matched. */
export function decide(call: Call, expectation: Expectation, evidence: Evidence, scope?: Scope): Verdict {
  const { verdict, matched } = expectation.judge(evidence);
  if (scope) scope.failed = verdict.pass === call.isNot;
  if (verdict.pass && !call.isNot) {
    claimAll(matched);
    if (scope?.parent) keepFromOuterScopes(scope, new Set(matched));
  }
  return verdict;
}

/** What an inner assertion has claimed stays in the test's log, and is no concern of the scopes around it. */
function keepFromOuterScopes(scope: Scope, claimed: Set<TrackedFault>): void {
  for (let outer = scope.parent; outer; outer = outer.parent) {
    if (state.scopes.includes(outer))
      outer.contents.faults = outer.contents.faults.filter((fault) => !claimed.has(fault));
  }
}
