import type { TrackedFault } from '../fault/fault.js';
import { STREAM_LEVELS } from '../fault/types.js';
import { compile } from '../patterns/compile.js';
import { isRegExp } from '../patterns/fields.js';
import {
  ANYTHING,
  BOOLEAN,
  checkOptions,
  checkValue,
  FUNCTION,
  listOf,
  OBJECT,
  oneOf,
  type Shape,
  TEXT,
  wholeNumber,
} from '../usage/input.js';
import { type CompiledRule, DEFAULT_POLICY, isStrict, type Policy, UNCLAIMED_VARIABLE } from './policy.js';
import { ACTIONS, type Rule, type SetupOptions } from './types.js';

export const OPTION_SHAPES: Record<keyof SetupOptions, Shape> = {
  unclaimed: oneOf(ACTIONS),
  rules: listOf({ ...OBJECT, wanted: 'an object such as { match, action }' }),
  baseline: { ...TEXT, wanted: 'the path of a JSON file' },
  baselineCounts: BOOLEAN,
  streams: listOf(oneOf(Object.keys(STREAM_LEVELS))),
  wrappers: listOf({ test: (value) => TEXT.test(value) || isRegExp(value), wanted: 'a part of a path, or a RegExp' }),
  normalize: listOf({
    test: (step) =>
      FUNCTION.test(step) ||
      (Array.isArray(step) && step.length === 2 && isRegExp(step[0]) && typeof step[1] === 'string'),
    wanted: 'a pair [RegExp, replacement] or a function',
  }),
  notices: BOOLEAN,
  browserIssues: BOOLEAN,
  echo: BOOLEAN,
  oncePer: oneOf(['process', 'test']),
  results: listOf(FUNCTION),
  limit: {
    test: (value) => value === Number.POSITIVE_INFINITY || wholeNumber(1).test(value),
    wanted: wholeNumber(1).wanted,
  },
};

/** What the options of a `setup` are laid over, and what overrides them. */
export interface Surroundings {
  /** The options of the plugin. */
  base?: SetupOptions | undefined;
  /** The value of `EXPECT_FAULTS_UNCLAIMED`. */
  override?: string | undefined;
}

export function policyOf(
  options: SetupOptions,
  { base, override }: Surroundings = {},
  context = 'setup(options)',
): Policy {
  checkOptions(context, options, OPTION_SHAPES);
  // Windows' `set X=fail && …` adds a space to the value.
  const forced = override?.trim() || undefined;
  if (forced) checkValue('Reading the environment', UNCLAIMED_VARIABLE, forced, oneOf(ACTIONS));

  const layers = [base ?? {}, options, { unclaimed: forced }].flatMap((layer) => Object.entries(layer));
  const given = Object.fromEntries(layers.filter(([, value]) => value !== undefined)) as Partial<
    Omit<Policy, 'rules'>
  > &
    Pick<SetupOptions, 'rules'>;
  const { baseline, unclaimed = baseline ? 'fail' : 'print', limit } = given;
  const rules = (given.rules ?? []).map((rule, index) => compileRule(rule, `${context}, in rules[${index}]`));
  const holds = unclaimed !== 'print' || rules.length > 0 || baseline !== undefined || limit !== undefined;
  return { ...DEFAULT_POLICY, ...given, unclaimed, rules, holds };
}

/** In a runner's main process: whether a config's options could fail a test. */
export function canFail(options: SetupOptions): boolean {
  return isStrict(policyOf(options, { override: process.env[UNCLAIMED_VARIABLE] })) || options.limit !== undefined;
}

function compileRule(rule: Rule, context: string): CompiledRule {
  checkOptions(context, rule, { match: ANYTHING, action: ANYTHING, reason: TEXT });
  checkValue(context, '"action"', rule.action, oneOf(ACTIONS));
  return { ...rule, query: compile(rule.match, { context: `${context}.match`, excuses: true }) };
}

export function ruleFor(policy: Policy, fault: TrackedFault): CompiledRule | undefined {
  const rule = policy.rules.find(({ query }) => query.test(fault));
  if (rule) rule.isUsed = true;
  return rule;
}
