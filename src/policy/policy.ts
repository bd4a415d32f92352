import type { Query } from '../patterns/compile.js';
import type { Action, Rule, SetupOptions } from './types.js';

export const UNCLAIMED_VARIABLE = 'EXPECT_FAULTS_UNCLAIMED';

export interface CompiledRule extends Pick<Rule, 'action' | 'reason'> {
  query: Query;
  /** Set once it has decided on a fault, or accepted a blind spot. */
  isUsed?: boolean;
}

/** Checked options, with their defaults. */
export type Policy = {
  [Key in Exclude<keyof SetupOptions, 'rules' | 'baseline'>]-?: NonNullable<SetupOptions[Key]>;
} & {
  rules: CompiledRule[];
  baseline: string | undefined;
  /** Whether it has a say in what becomes of a fault, so that faults are held until their test ends. */
  holds: boolean;
};

export const DEFAULT_POLICY: Policy = {
  unclaimed: 'print',
  rules: [],
  baseline: undefined,
  baselineCounts: true,
  normalize: [],
  notices: false,
  browserIssues: false,
  streams: [],
  wrappers: [],
  echo: false,
  oncePer: 'process',
  limit: 100_000,
  results: [],
  holds: false,
};

export function hasAction({ unclaimed, rules }: Policy, action: Action): boolean {
  return unclaimed === action || rules.some((rule) => rule.action === action);
}

/** Whether a warning can fail a test. */
export function isStrict(policy: Policy): boolean {
  return hasAction(policy, 'fail') || hasAction(policy, 'throw');
}

/** Whether a rule accepts a blind spot. It has to name its code, so that no wide rule does this by accident. */
export function accepts({ rules }: Policy, code: string): boolean {
  const rule = rules.find(({ query, action }) => action === 'ignore' && query.fields.code === code);
  if (rule) rule.isUsed = true;
  return rule !== undefined;
}
