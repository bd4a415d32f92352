import type { TrackedFault } from '../fault/fault.js';
import { claimAll, contentsOf } from '../logs/log.js';
import { type Scope, state } from '../owners/state.js';
import { runScoped } from '../scopes/scope.js';
import { brief } from '../text/text.js';
import { usageError } from '../usage/errors.js';
import { isThenable } from '../values/values.js';
import { mustBeAwaited } from './awaited.js';
import { type Call, callable, defineMatcher, type Matcher, type Verdict } from './call.js';
import type { Evidence } from './certainty.js';
import { expectCount } from './counted.js';
import { expectExactly } from './exact.js';
import type { Expectation } from './expectation.js';
import { FAMILIES } from './families.js';

const EXPECTATIONS = {
  Warning: (call, args) => expectCount(call, args, FAMILIES.Warning),
  Deprecation: (call, args) => expectCount(call, args, FAMILIES.Deprecation),
  Error: (call, args) => expectCount(call, args, FAMILIES.Error),
  Fault: (call, args) => expectCount(call, args, FAMILIES.Fault),
  ExactFaults: expectExactly,
} satisfies Record<string, (call: Call, args: unknown[]) => Expectation>;

type Name = `to${'Emit' | 'Have'}${keyof typeof EXPECTATIONS}`;

/** The ten matchers of recorded faults: each expectation, on a function and on a log. */
export const recordedMatchers = Object.fromEntries(
  Object.entries(EXPECTATIONS).flatMap(([suffix, expectationOf]) => {
    const parameter = suffix === 'ExactFaults' ? 'patterns' : 'pattern';
    const [emit, have] = [`toEmit${suffix}`, `toHave${suffix}`];
    return [
      [
        emit,
        defineMatcher(emit, ['fn', parameter], (call, fn, args) => onFunction(call, fn, expectationOf(call, args))),
      ],
      [
        have,
        defineMatcher(have, ['faults', parameter], (call, log, args) => onLog(call, log, expectationOf(call, args))),
      ],
    ];
  }),
) as Record<Name, Matcher>;

function onLog(call: Call, log: unknown, expectation: Expectation): Verdict {
  const contents = contentsOf(log);
  if (contents) return decide(call, expectation, { contents, sync: false });
  throw usageError({
    context: call.context,
    problem: `It needs a log of faults, and got ${brief(log)}.`,
    solution:
      typeof log === 'function'
        ? `For a function, use ${call.name.replace('Have', 'Emit')}.`
        : "Pass faults, imported from 'expect-faults', or the faults that capture gives (await it for an async function).",
  });
}

function onFunction(call: Call, fn: unknown, expectation: Expectation): Verdict | Promise<Verdict> {
  const verdict = runScoped(
    { kind: 'watch', expects: expectation.concerns },
    callable(call, fn),
    (_, scope, wasAsync) => decide(call, expectation, { contents: scope.contents, sync: !wasAsync }, scope),
  );
  return isThenable(verdict) ? mustBeAwaited(call, verdict) : verdict;
}

function decide(call: Call, expectation: Expectation, evidence: Evidence, scope?: Scope): Verdict {
  const { verdict, matched } = expectation.judge(evidence);
  if (verdict.pass && !call.isNot) {
    claimAll(matched);
    if (scope?.parent) keepFromOuterScopes(scope, new Set(matched));
  }
  return verdict;
}

/** What an inner assertion has claimed stays in the test's log, and is no concern of the scopes around it. */
function keepFromOuterScopes(scope: Scope, claimed: Set<TrackedFault>): void {
  for (let outer = scope.parent; outer; outer = outer.parent) {
    if (state().scopes.includes(outer))
      outer.contents.faults = outer.contents.faults.filter((fault) => !claimed.has(fault));
  }
}
