import { listWhole } from '../fault/describe.js';
import type { TrackedFault } from '../fault/fault.js';
import { OF_FAULTS } from '../fault/types.js';
import { contentsOf } from '../logs/log.js';
import { noteAsserted } from '../owners/asserted.js';
import { claim } from '../owners/claims.js';
import { compileOptional, matching, type Query } from '../patterns/compile.js';
import { thrownView } from '../patterns/thrown.js';
import { readKnownResult } from '../results/read.js';
import { needsNoAwait } from '../scopes/scope.js';
import { showValue } from '../text/show.js';
import { indent } from '../text/text.js';
import { promiseOf } from '../time/clock.js';
import { usageError } from '../usage/errors.js';
import { isAssertionError } from '../usage/named.js';
import { isErrorLike } from '../values/errors.js';
import { isFaultCase, isThenable, orUndefined, read } from '../values/values.js';
import { type Asserting, mayBeAwaited, mustBeAwaited } from './awaited.js';
import { type Call, callable, defineMatcher, failureOf } from './call.js';
import { mismatchSections } from './explain-miss.js';
import type { Matcher, Verdict } from './types.js';

function expected({ isNot }: Call, query: Query, noun: string): string {
  return `Expected: ${isNot ? 'no' : 'a'} ${matching(noun, query)}`;
}

/** Judges an error against a pattern, showing its cause chain and where it differs. */
export function judgeError(call: Call, query: Query, error: unknown, noun: string): Verdict {
  const pass = query.test(thrownView(error));
  return call.verdict(pass, () => {
    const [received, ...more] = pass ? [`Received:\n${showValue(error)}`] : mismatchSections(query, error);
    return [`${expected(call, query, noun)}\n${received}`, ...more];
  });
}

/** What an assertion makes of the end of its function. */
interface Ends<T> {
  returned(value: unknown): T;
  threw(error: unknown): T;
  /** The error that it would end in for this value. */
  failureFor(value: unknown): unknown;
}

/** Runs a sync or async function. For an async one, the test has to await what this gives. */
export function runThrowing<T>(assertion: Asserting, fn: () => unknown, ends: Ends<T>): T | Promise<T> {
  function threw(error: unknown): T {
    noteAsserted(error);
    return ends.threw(error);
  }
  let value: unknown;
  try {
    value = fn();
  } catch (error) {
    return threw(error);
  }
  if (!isThenable(value)) return ends.returned(value);
  const wait = (): Promise<T> => promiseOf(value).then(ends.returned, threw);
  if (!needsNoAwait(value)) return mustBeAwaited(assertion, wait());
  return mayBeAwaited(assertion, wait, ends.failureFor(value));
}

export const toThrowFault: Matcher = defineMatcher('toThrowFault', ['fn', 'pattern'], (call, received, args) => {
  const query = compileOptional(args, { ...call, thrown: true });
  function threw(error: unknown): Verdict {
    if (isAssertionError(error)) throw error;
    return judgeError(call, query, error, 'thrown fault');
  }
  function returned(value: unknown): Verdict {
    const hint =
      isErrorLike(value) || isFaultCase(value) ? 'toBeFault' : readKnownResult(value)?.ok === false && 'toBeErr';
    return call.verdict(false, () => [
      `${expected(call, query, 'thrown fault')}\nIt did not throw, and returned:\n${showValue(value)}`,
      hint && `Hint: for a fault that is returned like this, use ${hint}.`,
    ]);
  }

  if (call.runner.promise === 'rejects') return threw(received);
  const failureFor = (value: unknown): unknown => failureOf(call, () => returned(value));
  return runThrowing(call, callable(call, received), { returned, threw, failureFor });
});

export const toBeFault: Matcher = defineMatcher('toBeFault', ['error', 'pattern'], (call, received, args) => {
  if (read(received, OF_FAULTS) === true && !contentsOf(received))
    return judgeRecorded(call, received as TrackedFault, args);
  const query = compileOptional(args, { ...call, thrown: true });
  const wasThrown = call.runner.promise === 'rejects';
  if (wasThrown && isAssertionError(received)) throw received;
  if (wasThrown || isErrorLike(received) || isFaultCase(received)) return judgeError(call, query, received, 'fault');

  const [mistake, solution] = mistakeOf(received) ?? [];
  if (mistake) throw usageError({ context: call.context, problem: `It needs an error, and got ${mistake}.`, solution });
  // Anything can be thrown and caught, so any value may match a pattern. Without one, it has to be an error.
  if (!query.isEmpty && received !== undefined && received !== null) return judgeError(call, query, received, 'fault');
  return call.verdict(false, () => [
    `${expected(call, query, 'fault')}\nReceived no error, but:\n${showValue(received)}`,
  ]);
});

/** One fault of a log takes the patterns of a log, and those for any thrown value, whose `fields` are then the fault's own. */
function judgeRecorded(call: Call, fault: TrackedFault, args: unknown[]): Verdict {
  const query = compileOptional(args, call);
  const pass =
    query.test(fault) ||
    ('fields' in query.fields &&
      orUndefined(() => compileOptional(args, { ...call, thrown: true }).test(thrownView(fault))) === true);
  // As an asymmetric matcher it cannot know what becomes of the assertion around it.
  if (pass && !call.isNot && call.runner.promise !== undefined) claim(fault);
  return call.verdict(pass, () => [
    `${expected(call, query, 'fault')}\nReceived:\n${listWhole([fault])}`,
    !pass && `It differs in:\n${indent(query.differences(fault).join('\n'))}`,
    query.hintAtFrom(fault),
  ]);
}

function mistakeOf(value: unknown): [string, string] | undefined {
  if (isThenable(value)) return ['a promise', 'Write await expect(promise).rejects.toBeFault(…).'];
  if (typeof value === 'function') return ['a function', 'Use toThrowFault.'];
  if (contentsOf(value)) return ['a log', 'Use toHaveFault.'];
  return readKnownResult(value) && ['a Result', 'Use toBeErr, or pass unwrapErr(result).'];
}
