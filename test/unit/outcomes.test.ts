import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { TrackedFault } from '../../src/fault/fault';
import { claim, markAsserted, markSilenced } from '../../src/owners/claims';
import { judge, TABLE } from '../../src/policy/judge';
import { policyOf } from '../../src/policy/options';
import { orUndefined } from '../../src/values/values';

function judged({ level = 'warning', channel = 'console', course, marks = [], options = {}, ...rest }) {
  const { isKnown = false, hasSwitch = false, beside = [], ...circumstances } = rest;
  const faults = ['w', ...beside].map((message) => new TrackedFault({ level, channel, message, args: [], course }));
  for (const mark of marks) mark(faults[0]);
  const policy = policyOf(options);
  const check = { count: () => ({ covered: isKnown }), verdictOn: () => undefined };
  const grounds = { policyFor: () => policy, checkFor: () => check, hasSwitch: () => hasSwitch, guard: orUndefined };
  const passed = { isOverLimit: false, hasFailed: () => false, expectsFailure: false, hidesFailure: () => false };
  const [{ outcome, failure, escalates }] = judge(faults, grounds, { ...passed, ...circumstances });
  return [outcome, failure && 'fails', escalates && 'goes on'].filter(Boolean).join(', ');
}

const STRICT = { unclaimed: 'fail' };
const ON_FAILURE = { unclaimed: 'print-on-failure' };
const ruled = (action, match = 'w') => ({ rules: [{ match, action }] });
const uncaught = (custody) => ({ level: 'fatal', channel: 'rejection', course: { uncaught: { custody } } });
const UNHANDLED = uncaught({ with: 'library' });
const HANDLED = uncaught({ with: 'handler', isPrinted: false });
const THROWN_BY_NODE = { ...UNHANDLED, level: 'warning', channel: 'process' };
const broken = () => {
  throw new Error('broken');
};

/** For each row: faults that fit it, and as a rule a later one too; and those that just miss it. */
const CASES = {
  'is in a test that passed its limit': [[{ isOverLimit: true, marks: [markSilenced] }, 'failed']],
  'was silenced': [[{ marks: [markSilenced, claim] }, 'silenced']],
  'was claimed': [[{ marks: [claim], course: { switchedOff: true } }, 'claimed']],
  'is switched off': [[{ marks: [markAsserted], course: { switchedOff: true }, options: STRICT }, 'ignored']],
  "is a framework's log of an error that you asserted on": [
    [{ marks: [markAsserted], options: STRICT, hidesFailure: () => true }, 'claimed'],
    [{ marks: [markAsserted], ...UNHANDLED }, 'failed, fails'],
  ],
  'would fail where that failure is not shown': [
    [{ options: STRICT, hidesFailure: () => true, lacksFailure: true }, 'printed'],
    [{ options: STRICT, hidesFailure: () => true, isKnown: true }, 'baselined'],
  ],
  'is the failure that its test expects': [
    [{ ...UNHANDLED, lacksFailure: true }, 'claimed, fails'],
    [{ lacksFailure: true }, 'printed, goes on'],
  ],
  'is an unhandled error that no rule excuses': [
    [{ ...UNHANDLED, options: { unclaimed: 'ignore' }, isKnown: true }, 'failed, fails'],
    [{ ...UNHANDLED, options: ruled('print-on-failure') }, 'failed, fails'],
    [{ ...UNHANDLED, options: ruled('print') }, 'printed'],
    [{ ...UNHANDLED, hasSwitch: true }, 'printed, goes on'],
  ],
  'has the action ignore': [
    [{ options: { ...STRICT, ...ruled('ignore') }, isKnown: true }, 'ignored'],
    [{ ...UNHANDLED, options: ruled('ignore') }, 'ignored'],
    [{ ...UNHANDLED, options: { unclaimed: 'ignore' }, hasSwitch: true }, 'ignored, goes on'],
  ],
  'is in the baseline': [
    [{ options: STRICT, isKnown: true }, 'baselined'],
    [{ options: ruled('print'), isKnown: true }, 'printed, goes on'],
  ],
  'has the action fail or throw': [
    [{ ...HANDLED, options: STRICT }, 'failed, fails'],
    [{ options: ruled('throw') }, 'failed, fails'],
    [{ options: ruled('ignore', { where: broken }) }, 'failed, fails'],
    [THROWN_BY_NODE, 'failed, fails'],
    [{ ...THROWN_BY_NODE, hasSwitch: true }, 'printed, goes on'],
  ],
  'was handled, and nothing would print it': [
    [HANDLED, 'ignored'],
    [uncaught({ with: 'handler', isPrinted: true }), 'printed, goes on'],
  ],
  'has the action print-on-failure, and its test passed': [
    [{ options: ON_FAILURE }, 'ignored, goes on'],
    [{ options: ON_FAILURE, hasFailed: () => true, expectsFailure: true }, 'ignored, goes on'],
    [{ options: ON_FAILURE, hasFailed: () => true }, 'printed, goes on'],
    [{ options: { ...ON_FAILURE, ...ruled('fail', 'later') }, beside: ['later'] }, 'printed, goes on'],
  ],
  'is any other': [[{}, 'printed, goes on']],
};

test.each(TABLE)('a fault that $name is $outcome', ({ name, outcome }) => {
  expect(CASES[name].map(([given]) => judged(given))).toEqual(CASES[name].map(([, expected]) => expected));
  expect(judged(CASES[name][0][0]).split(',')[0]).toBe(outcome);
});

test('the manual has the same rows in the same order', () => {
  const [, section] = readFileSync('docs/strict.md', 'utf8').split(/^#+ What becomes of a fault$/m);
  const rows = [...section.split(/^#/m)[0].matchAll(/^\| (.+?) \| `(\w+)`/gm)];
  expect(rows.map(([, name, outcome]) => [name, outcome])).toEqual(TABLE.map(({ name, outcome }) => [name, outcome]));
});
