import type { Owner } from '../owners/owner.js';
import { count } from '../text/count.js';
import { realClock } from '../time/clock.js';
import { named } from '../usage/named.js';

/** A loop that is still raising faults this long after the limit is taken to be endless. */
const PATIENCE_MS = 2000;

/**
 * Counts a fault past the limit, which is not recorded. The test has failed by then, and its code still runs on, unless
 * it floods without end: no timeout can stop a synchronous loop, so that one gets the error at its call site.
 */
export function dropOverLimit(owner: Owner, limit: number, hasCallSite: boolean): void {
  owner.overflow ??= { limit, dropped: 0, since: realClock.now() };
  const dropped = ++owner.overflow.dropped;
  if (hasCallSite && dropped > 1000 && realClock.now() - owner.overflow.since > PATIENCE_MS) {
    throw named(
      'FaultLimitError',
      `A loop went on raising faults past the limit of ${count(limit, 'fault')}, and was stopped.`,
    );
  }
}
