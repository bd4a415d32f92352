import { shared } from '../platform/shared.js';
import type { RunnerEquality } from './equality.js';

/** A runner's equality outside a matcher. Its asymmetric matchers carry the same context, and count as no assertion. */
export function equalityOf(expect: { arrayContaining(sample: never[]): unknown }): RunnerEquality {
  return (expect.arrayContaining([]) as { getMatcherContext(): RunnerEquality }).getMatcherContext();
}

/** The runner's equality and diff, which the setup lends to the patterns that are used outside a matcher. */
export const lentEquality = shared('equality', (): { runner?: () => RunnerEquality } => ({}))();
