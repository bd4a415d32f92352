import { count } from '../text/count.js';
import { usageError } from '../usage/errors.js';
import { checkValue, wholeNumber } from '../usage/input.js';
import type { Query } from './compile.js';
import { COUNT_KEYS } from './fields.js';

export interface Range {
  min: number;
  max: number;
}

/** How many faults must match a pattern. */
export function rangeOf({ fields }: Query, context: string): Range {
  for (const key of COUNT_KEYS) if (key in fields) checkValue(context, `"${key}"`, fields[key], wholeNumber(0));
  const { times, atLeast, atMost } = fields as Record<string, number | undefined>;
  const refuse = (problem: string, solution: string): Error => usageError({ context, problem, solution });

  if (times !== undefined) {
    if (atLeast === undefined && atMost === undefined) return { min: times, max: times };
    throw refuse('"times" is given together with "atLeast" or "atMost".', 'Use either an exact count or a range.');
  }
  const range = { min: atLeast ?? (atMost === undefined ? 1 : 0), max: atMost ?? Number.POSITIVE_INFINITY };
  if (range.min > range.max) throw refuse(`No count is at least ${atLeast} and at most ${atMost}.`, 'Swap the two.');
  if (atLeast === 0 && atMost === undefined) {
    throw refuse('Every count is at least 0, so this could never fail.', 'Add "atMost", or use faults.allow(pattern).');
  }
  return range;
}

export function rangeText({ min, max }: Range, noun: string): string {
  if (min === max) return `exactly ${count(min, noun)}`;
  if (max === Number.POSITIVE_INFINITY) return `at least ${count(min, noun)}`;
  return min === 0 ? `at most ${count(max, noun)}` : `${min} to ${count(max, noun)}`;
}
