import type { Count } from '../baseline/types.js';
import type { SentFault, Totals } from '../data/types.js';
import type { TrackedFault } from '../fault/fault.js';
import { OUTCOMES } from '../policy/types.js';
import { release } from '../routing/release.js';
import { resolveTrace } from '../stacks/site.js';
import { groupBy } from '../values/values.js';

/** What one try left. */
export interface TryOutcome {
  faults: SentFault[];
  omitted: Totals;
  /** One item for each fault that it took from the baseline. */
  counted: Count[];
  /** Its failure, if no retry may forgive that. */
  final: unknown[];
  /** The faults that only its failure shows. */
  unprinted: TrackedFault[];
}

type Comparable = Pick<SentFault, 'level' | 'channel' | 'message' | 'stack'>;

/**
 * All the tries of one test, as one result. A source may warn only once, so no try is forgotten. What several tries
 * raise is the same code running again, and so is listed and counted once.
 */
export class Tries {
  faults: SentFault[] = [];
  omitted: Totals = {};
  /** The failures of the tries so far that stand, however a later one ends. */
  readonly standing: unknown[] = [];
  /** The most that any try took from each count. */
  readonly #taken = new Map<Count, number>();
  #unprinted: TrackedFault[] = [];

  /** Another try starts. It gets the baseline's allowance back, and a failure that does not stand is lost. */
  retry(test: string): void {
    for (const [counted, times] of this.#taken) counted.count -= times;
    release(this.#unprinted.splice(0), { test });
    if (this.standing.length > 0) return;
    for (const fault of this.faults) if (fault.outcome === 'failed') fault.outcome = 'printed';
    const { failed = 0, ...others } = this.omitted;
    if (failed > 0) this.omitted = { ...others, printed: (others.printed ?? 0) + failed };
  }

  /** Its whole block is tried again, and that gives the allowance back. */
  forgetTaken(): void {
    this.#taken.clear();
  }

  /** Gives a test for the faults of a new try that a standing failure has shown already. */
  repeats(): (fault: Comparable) => boolean {
    return takerOf(this.faults.filter(({ outcome }) => outcome === 'failed'));
  }

  add({ faults, omitted, counted, final, unprinted }: TryOutcome): void {
    if (this.standing.length === 0) {
      const isListed = takerOf(faults);
      this.faults = [...this.faults.filter((fault) => !isListed(fault)), ...faults];
    } else {
      const isListed = takerOf(this.faults);
      this.faults = [...this.faults, ...faults.filter((fault) => fault.outcome === 'failed' || !isListed(fault))];
    }
    for (const outcome of OUTCOMES) this.omitted[outcome] = Math.max(this.omitted[outcome] ?? 0, omitted[outcome] ?? 0);
    this.standing.push(...final);
    this.#unprinted = unprinted;

    const taken = new Map(groupBy(counted, (each) => each).map((same) => [same[0], same.length]));
    for (const [each, before] of this.#taken) each.count += Math.max(before - (taken.get(each) ?? 0), 0);
    for (const [each, times] of taken) this.#taken.set(each, Math.max(times, this.#taken.get(each) ?? 0));
  }
}

/** Gives a function that tells whether a fault has its like among these, each of which serves once. */
export function takerOf(faults: readonly Comparable[]): (fault: Comparable) => boolean {
  const keyOf = ({ level, channel, message, stack }: Comparable): string =>
    JSON.stringify([level, channel, message, resolveTrace({ stack }).location]);
  let left: Map<string, Comparable[]> | undefined;
  return (fault) => {
    left ??= new Map(groupBy(faults, keyOf).map((same) => [keyOf(same[0]), same]));
    return left.size > 0 && left.get(keyOf(fault))?.pop() !== undefined;
  };
}
