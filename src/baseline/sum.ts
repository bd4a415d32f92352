import { kept } from '../values/values.js';
import type { Count } from './types.js';

/** Joins the counts of the same source and message: as a `sum`, or as the `most` where they are of the same code. */
export function joinCounts(counts: readonly Count[], way: 'sum' | 'most'): Count[] {
  const joined = new Map<string, Count>();
  for (const each of counts) {
    const all = kept(joined, JSON.stringify([each.source, each.callers, each.message]), () => ({ ...each, count: 0 }));
    all.count = way === 'most' || each.uncounted ? Math.max(all.count, each.count) : all.count + each.count;
    if (each.tests) all.tests = [...new Set([...(all.tests ?? []), ...each.tests])];
  }
  return [...joined.values()];
}
