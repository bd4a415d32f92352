import { kept } from '../values/values.js';
import type { Count } from './types.js';

/**
 * Joins the counts of the same source and message: as a `sum`, or as the `most` where the same code may have run again.
 * What different tests have raised always adds up.
 */
export function joinCounts(counts: readonly Count[], way: 'sum' | 'most'): Count[] {
  const joined = new Map<string, Count>();
  const join = (one: number, other: number): number => (way === 'sum' ? one + other : Math.max(one, other));
  for (const { byTest, ...each } of counts) {
    const all = kept(
      joined,
      JSON.stringify([each.source, each.callers, each.message]),
      (): Count => ({ ...each, count: 0 }),
    );
    if (each.uncounted) all.count = Math.max(all.count, each.count);
    else if (!byTest) all.count = join(all.count, each.count);
    else {
      all.byTest ??= {};
      for (const [test, count] of Object.entries(byTest)) {
        const before = all.byTest[test] ?? 0;
        all.byTest[test] = join(before, count);
        all.count += all.byTest[test] - before;
      }
    }
  }
  return [...joined.values()];
}
