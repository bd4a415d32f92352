import type { TrackedFault } from '../fault/fault.js';
import { compile, type Query } from '../patterns/compile.js';
import type { ResultReader } from '../results/types.js';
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
import { ACTIONS, type Action, type Rule, type SetupOptions } from './types.js';

const SHAPES: Record<keyof SetupOptions, Shape> = {
  unclaimed: oneOf(ACTIONS),
  rules: listOf({ ...OBJECT, wanted: 'an object such as { match, action }' }),
  baseline: { ...TEXT, wanted: 'the path of a JSON file' },
  normalize: listOf(FUNCTION),
  notices: BOOLEAN,
  echo: BOOLEAN,
  results: listOf(FUNCTION),
  limit: {
    test: (value) => value === Number.POSITIVE_INFINITY || wholeNumber(1).test(value),
    wanted: wholeNumber(1).wanted,
  },
};

export interface CompiledRule extends Pick<Rule, 'action' | 'reason'> {
  query: Query;
}

/** Checked options, with their defaults. */
export interface Policy {
  unclaimed: Action;
  rules: CompiledRule[];
  baseline: string | undefined;
  normalize: NonNullable<SetupOptions['normalize']>;
  notices: boolean;
  echo: boolean;
  limit: number;
  results: readonly ResultReader[];
}

export function policyOf(options: SetupOptions): Policy {
  checkOptions('setup(options)', options, SHAPES);
  const { baseline, normalize = [], unclaimed = baseline ? 'fail' : 'print', rules = [] } = options;
  const { notices = false, echo = false, limit = 100_000, results = [] } = options;
  return { unclaimed, rules: rules.map(compileRule), baseline, normalize, notices, echo, limit, results };
}

function compileRule(rule: Rule, index: number): CompiledRule {
  const context = `setup(options), in rules[${index}]`;
  checkOptions(context, rule, { match: ANYTHING, action: ANYTHING, reason: TEXT });
  checkValue(context, '"action"', rule.action, oneOf(ACTIONS));
  return { ...rule, query: compile(rule.match, { context: `${context}.match` }) };
}

export function ruleFor(policy: Policy, fault: TrackedFault): CompiledRule | undefined {
  return policy.rules.find((rule) => rule.query.test(fault));
}
