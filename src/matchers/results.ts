import { compile } from '../patterns/compile.js';
import { comparable, isAsymmetric } from '../patterns/equality.js';
import { isClass, isRegExp } from '../patterns/fields.js';
import { readResult } from '../results/read.js';
import { showValue } from '../text/show.js';
import { usageError } from '../usage/errors.js';
import { isFaultCase } from '../values/values.js';
import { type Call, defineMatcher, type Matcher, type Verdict } from './call.js';
import { judgeError } from './thrown.js';

// Only payloads are compared and printed. The runners' own equality misjudges some libraries' wrappers, or crashes.

export const toBeOk: Matcher = defineMatcher('toBeOk', ['result', 'value'], (call, result, args) =>
  judge(call, true, result, args),
);
export const toBeErr: Matcher = defineMatcher('toBeErr', ['result', 'expected'], (call, result, args) =>
  judge(call, false, result, args),
);

const sideName = (ok: boolean): string => (ok ? 'success' : 'failure');

function judge(call: Call, wanted: boolean, received: unknown, args: unknown[]): Verdict {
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
    const { diff, printExpected, printReceived } = call.runner.utils;
    const [left, right] = [comparable(expected), comparable(payload)];
    const isStructure = typeof left === 'object' && typeof right === 'object' && left && right && !isAsymmetric(left);
    const isText = typeof left === 'string' && typeof right === 'string' && `${left}${right}`.includes('\n');
    const difference = (isStructure || isText) && diff(left, right);
    return [
      `It is a ${sideName(wanted)}, with another payload.`,
      difference || `Expected: ${printExpected(left)}\nReceived: ${printReceived(right)}`,
    ];
  });
}
