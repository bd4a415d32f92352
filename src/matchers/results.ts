import { compile } from '../patterns/compile.js';
import { differenceOf } from '../patterns/difference.js';
import { isAsymmetric } from '../patterns/equality.js';
import { isClass, isRegExp } from '../patterns/fields.js';
import { readResult } from '../results/read.js';
import { withoutColours } from '../text/plain.js';
import { showValue } from '../text/show.js';
import { usageError } from '../usage/errors.js';
import { isErrorLike } from '../values/errors.js';
import { isFaultCase, isObject } from '../values/values.js';
import { type Call, defineMatcher } from './call.js';
import { judgeError } from './thrown.js';
import type { Matcher, Verdict } from './types.js';

// Only payloads are compared and printed. The runners' own equality misjudges some libraries' wrappers, or crashes.

export const toBeOk: Matcher = defineMatcher('toBeOk', ['result', 'value'], judge.bind(null, true));
export const toBeErr: Matcher = defineMatcher('toBeErr', ['result', 'expected'], judge.bind(null, false));

const sideName = (ok: boolean): string => (ok ? 'success' : 'failure');

function judge(wanted: boolean, call: Call, received: unknown, args: unknown[]): Verdict {
  const { context, isNot } = call;
  if (args.length > 1)
    throw usageError({ context, problem: `It got ${args.length} arguments.`, solution: 'Pass one at most.' });
  const result = readResult(received, context);
  const payload = result.ok ? result.value : result.error;
  const [expected] = args;
  const head = `Expected: ${isNot ? 'no' : 'a'} ${sideName(wanted)}`;
  const got = (): string => `Received a ${sideName(result.ok)}:\n${showValue(payload)}`;

  if (result.ok !== wanted || args.length === 0) return call.verdict(result.ok === wanted, () => [`${head}\n${got()}`]);
  if (!wanted && (isRegExp(expected) || isClass(expected) || isFaultCase(expected))) {
    return judgeError(call, compile(expected, { ...call, thrown: true }), payload, 'failure');
  }
  const pass = call.equals(payload, expected);
  return call.verdict(pass, () => {
    if (pass) return [`${head} with this payload\n${got()}`];
    const { printExpected, printReceived } = call.runner.utils;
    const [asked, found] = [printExpected(expected), printReceived(payload)];
    const isStructure = isObject(expected) && isObject(payload) && !isAsymmetric(expected);
    const isText =
      typeof expected === 'string' && typeof payload === 'string' && `${expected}${payload}`.includes('\n');
    const needsDiff = isStructure || isText || withoutColours(asked) === withoutColours(found);
    return [
      `It is a ${sideName(wanted)}, with another payload.`,
      needsDiff
        ? differenceOf(payload, expected, 'equal', call)
        : `Expected: ${asked}\nReceived:${isErrorLike(payload) ? `\n${showValue(payload)}` : ` ${found}`}`,
    ];
  });
}
