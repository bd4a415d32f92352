import type { SentFile } from '../data/types.js';
import { noticeOf } from '../fault/notice.js';
import type { Owner } from '../owners/owner.js';
import type { AllowCall } from '../owners/state.js';
import type { CompiledRule, Policy } from '../policy/policy.js';
import { groupBy, orUndefined } from '../values/values.js';

const NOTICES = 'console.log, info and debug are recorded only with the option notices: true';

/** Keeps what the reporter needs to tell which of a test file's rules and calls of `allow` have matched nothing. */
export class Exemptions {
  readonly allowCalls: AllowCall[] = [];
  readonly #policies: Policy[] = [];
  /** Those that would have matched a call which is no fault while notices are off. */
  readonly #forNotices = new Set<CompiledRule | AllowCall>();
  /** How many of `allowCalls` were made before the last test ended. */
  #earlierCalls = 0;

  add(policy: Policy): void {
    this.#policies.push(policy);
  }

  /** Looks at what a test has logged that was not recorded. */
  compare({ contents: { logged = [] } }: Owner, policy: Policy): void {
    const calls = this.allowCalls.slice(this.#earlierCalls);
    this.#earlierCalls = this.allowCalls.length;
    const open =
      logged.length > 0
        ? [...policy.rules, ...calls].filter((each) => !each.isUsed && !this.#forNotices.has(each))
        : [];
    const notices = open.length > 0 ? logged.map(noticeOf) : [];
    for (const each of open)
      if (notices.some((notice) => orUndefined(() => each.query.test(notice)))) this.#forNotices.add(each);
  }

  dataFor(latest: Policy): SentFile['exemptions'] {
    const describe = (each: CompiledRule | AllowCall, policy: Policy) => ({
      match: each.query.text(),
      used: each.isUsed === true,
      hindrance:
        hindranceOf(each.query.fields, policy) ??
        (this.#forNotices.has(each) ? `It matches a call that is no fault: ${NOTICES}.` : undefined),
    });
    const rules = this.#policies.flatMap((policy) =>
      policy.rules.flatMap((rule, index) =>
        rule.action === 'fail' || rule.action === 'throw'
          ? []
          : { kind: 'rule' as const, index, reason: rule.reason, ...describe(rule, policy) },
      ),
    );
    const calls = this.allowCalls.map((call) => ({
      kind: 'allow' as const,
      callers: call.callers,
      ...describe(call, latest),
    }));
    const places = groupBy(calls, ({ callers, match }) => `${callers}\0${match}`);
    return [...rules, ...places.map((same) => ({ ...same[0], used: same.some(({ used }) => used) }))];
  }
}

function hindranceOf(
  { level, channel }: Readonly<Record<string, unknown>>,
  { notices, streams }: Policy,
): string | undefined {
  const isOnly = (wanted: unknown, value: string): boolean => [wanted].flat().every((each) => each === value);
  if (isOnly(channel, 'stream') && streams.length === 0)
    return 'It is for the channel "stream", which needs the option streams.';
  const isOff = !notices && !isOnly(channel, 'custom') && !streams.includes('stdout');
  return isOnly(level, 'notice') && isOff ? `It is for notices: ${NOTICES}.` : undefined;
}
