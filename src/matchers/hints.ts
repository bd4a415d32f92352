import { listFaults } from '../fault/describe.js';
import { noticeOf } from '../fault/notice.js';
import type { LogContents } from '../owners/owner.js';
import type { Query } from '../patterns/compile.js';
import { builtin } from '../platform/node.js';
import { orUndefined } from '../values/values.js';
import { type Evidence, gapsIn } from './certainty.js';
import { MOST_SEARCHED } from './explain-miss.js';
import type { Reach } from './families.js';
import { type Matches, warnedOnce } from './once.js';

const LEFT_PROMISE =
  'the function started a promise and did not return it, so nothing waited for it. Return it, and await the assertion.';

/** The likely reasons why an expected fault is not there. Each is given only where it applies. */
export function missingHints(evidence: Evidence, reach: Reach, query: Query, matches: Matches): string[] {
  const { contents } = evidence;
  const unowned = contents.unowned.filter(matches);
  const [gap] = gapsIn(evidence, reach);
  const hints = [
    contents.faults.slice(0, MOST_SEARCHED).map(query.hintAtFrom).find(Boolean),
    gap && `Hint: ${gap.problem} ${gap.solution}`,
    unowned.length > 0 && `Hint: it cannot tell whose these are, as they had no async context:\n${listFaults(unowned)}`,
  ].filter((hint) => typeof hint === 'string');
  if (hints.length > 0 || contents.faults.some(matches)) return hints;
  const text = query.part((key) => key === 'message');
  const isLate = evidence.leftPromise && (text.isEmpty || !contents.faults.some(text.test));
  const hint = wasLogged(contents, query) ?? (isLate ? LEFT_PROMISE : warnedOnce(matches));
  return hint ? [`Hint: ${hint}`] : [];
}

function wasLogged({ logged = [] }: LogContents, query: Query): string | undefined {
  if (query.isEmpty) return undefined;
  if (!logged.some((args) => orUndefined(() => query.test(noticeOf(args))))) return undefined;
  return 'a matching text went to console.log, info or debug, which are not recorded by default. Set notices: true, and assert with toEmitFault or toHaveFault.';
}

/** Runs `fn`, and keeps the promises that it makes in `pending` until they settle. Only Node tells of them. */
export function notingPromises<T>(pending: Set<unknown>, fn: () => T): T {
  const stop = orUndefined(() =>
    builtin('v8')?.promiseHooks.createHook({
      init: (promise) => pending.add(promise),
      settled: (promise) => pending.delete(promise),
    }),
  );
  try {
    return fn();
  } finally {
    stop?.();
  }
}
