import type { Count } from '../baseline/types.js';
import type { TrackedFault } from '../fault/fault.js';
import type { Owner } from '../owners/owner.js';
import { type Tries, takerOf } from './tries.js';

/**
 * All the tries of a block that the runner repeats as a whole, with its `beforeAll` and `afterAll`. As with a test's, no
 * try is forgotten, each has the baseline's whole allowance, and what several raise is counted once.
 */
export class BlockTries {
  readonly #file: Owner;
  readonly #ofTests: ReadonlyMap<object, Tries>;
  readonly #counts: () => Count[];
  /** What was taken from the baseline before the block, and the most that any try has left taken. */
  readonly #before: Map<Count, number>;
  readonly #most = new Map<Count, number>();
  /** Where the block's faults begin among the file's. */
  readonly #from: number;
  /** Those of its earlier tries. */
  #lost = new Set<TrackedFault>();

  constructor(file: Owner, ofTests: ReadonlyMap<object, Tries>, counts: () => Count[]) {
    this.#file = file;
    this.#ofTests = ofTests;
    this.#counts = counts;
    this.#before = new Map(counts().map((each) => [each, each.count]));
    this.#from = file.charged.length;
  }

  /** Another try of these tests starts, with the counts and the log as the first has found them. */
  retry(tests: readonly object[]): void {
    for (const test of tests) this.#ofTests.get(test)?.forgetTaken();
    for (const each of this.#counts()) {
      this.#most.set(each, each.count);
      each.count = this.#before.get(each) ?? 0;
    }
    const { charged, contents } = this.#file;
    this.#lost = new Set(charged.slice(this.#from));
    contents.faults = contents.faults.filter((fault) => !this.#lost.has(fault));
  }

  /** A try has ended. A fault of it stands for its like in the earlier ones. */
  end(): void {
    for (const [each, most] of this.#most) each.count = Math.max(each.count, most);
    if (this.#lost.size === 0) return;
    const { charged } = this.#file;
    const latest = charged.slice(this.#from).filter((fault) => !this.#lost.has(fault));
    const [hasLike, hasUnclaimedLike] = [takerOf(latest), takerOf(latest.filter(({ claimed }) => !claimed))];
    // A later try's claim does not forgive an unhandled error, and one that the runner has got may have to be taken back.
    const cameAgain = (fault: TrackedFault): boolean =>
      fault.custody.with !== 'runner' && (fault.unhandled && !fault.claimed ? hasUnclaimedLike : hasLike)(fault);
    this.#file.charged = charged.filter((fault) => !this.#lost.has(fault) || !cameAgain(fault));
  }
}
