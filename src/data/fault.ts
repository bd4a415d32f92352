import { identityOf } from '../fault/fault.js';
import type { Judgement } from '../policy/judge.js';
import { callersIn } from '../stacks/site.js';
import { inertly, inertMessageOf, inertText } from '../text/inert.js';
import { plainText } from '../text/plain.js';
import { shorten } from '../text/text.js';
import { causesOf, isError, isPlainObject, suppressedBy } from '../values/errors.js';
import { read } from '../values/values.js';
import type { SentError, SentFault } from './types.js';

const MOST_ITEMS = 50;
const DEEPEST = 5;
const LONGEST_VALUE = 1000;

/** A fault as plain data, which holds on to nothing of the test's. Making it runs no code of the user's. */
export function dataOf(judgement: Judgement, test: string | undefined): SentFault {
  return inertly(() => describe(judgement, test));
}

function describe({ fault, outcome, reason }: Judgement, test: string | undefined): SentFault {
  const { level, channel, deprecation, name, code, message, time, late, error } = fault;
  const { text = message, detail, clue, authorTrace, blamesCaller } = fault.reading;
  return {
    test: fault.route.lateFrom ?? test,
    outcome,
    hidden: (outcome === 'printed' && fault.course.hidden) || undefined,
    reason,
    level,
    channel,
    deprecation,
    name,
    code,
    message,
    gist: fault.gist === message ? undefined : fault.gist,
    stack: fault.callers,
    group: fault.group.length > 0 ? [...fault.group] : undefined,
    errorStack: error === undefined ? undefined : callersIn(error),
    authorStack: authorTrace === undefined ? undefined : callersIn(authorTrace),
    evidence: { ...(text !== message && { text }), ...(detail && { detail }), clue, blamesCaller },
    cause: chainOf(error),
    suppressed: suppressedIn(error),
    context: fault.context && asJson(fault.context, []),
    args: fault.args.slice(0, MOST_ITEMS).map(asText),
    time,
    late,
  };
}

function chainOf(error: unknown): SentError | undefined {
  return causesOf(error)
    .slice(1, MOST_ITEMS)
    .reduceRight<SentError | undefined>((cause, link) => ({ ...errorOf(link), cause }), undefined);
}

/** A flat list, since `suppressedBy` goes to any depth itself. */
function suppressedIn(error: unknown): SentError[] | undefined {
  const suppressed = suppressedBy(error).slice(0, MOST_ITEMS);
  return suppressed.length > 0 ? suppressed.map((each) => ({ ...errorOf(each), cause: chainOf(each) })) : undefined;
}

function errorOf(error: unknown): SentError {
  const { name, code, context } = identityOf(error);
  const message = isError(error) || typeof error === 'string' ? inertMessageOf(error) : asText(error);
  return { name, code, message, context: context && asJson(context, []), stack: callersIn(error) };
}

function asText(value: unknown): string {
  return shorten(plainText(inertText([value])), LONGEST_VALUE);
}

function asJson(value: unknown, parents: readonly unknown[]): unknown {
  if (value === null || value === undefined || typeof value === 'boolean' || Number.isFinite(value)) return value;
  if (parents.includes(value)) return '[Circular]';
  try {
    if (parents.length >= DEEPEST || !(Array.isArray(value) || isPlainObject(value))) return asText(value);
    const keys = Object.keys(value);
    const fields = keys.slice(0, MOST_ITEMS).map((key) => [key, asJson(read(value, key), [...parents, value])]);
    if (keys.length > MOST_ITEMS) fields.push(['…', `${keys.length - MOST_ITEMS} more`]);
    return Array.isArray(value) ? fields.map(([, item]) => item) : Object.fromEntries(fields);
  } catch {
    return asText(value);
  }
}
