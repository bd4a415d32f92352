import { isUpdate, MODE_VARIABLE } from '../baseline/mode.js';
import { Tally } from '../baseline/tally.js';
import type { Count } from '../baseline/types.js';
import type { Owner } from '../owners/owner.js';
import { resolve, slash } from '../platform/paths.js';
import type { Judgement } from '../policy/judge.js';
import type { Policy } from '../policy/options.js';
import type { Outcome } from '../policy/types.js';
import { recordOf } from '../records/fault.js';
import { addTotals, type FaultRecord, type FileRecord, type Totals } from '../records/types.js';
import { usageError } from '../usage/errors.js';
import type { Host } from './host.js';

/** How many faults of one outcome are sent for one test. The rest of a flood is only counted. */
const MOST_SENT = 10_000;

/** What the last try of a test left. */
interface Page {
  faults: FaultRecord[];
  omitted: Totals;
  counted: Count[];
}

/** Keeps the books of one test file: what its tests took from the baseline, and what the reporter is to hear. */
export class Ledger {
  readonly #host: Host;
  readonly #tallies = new Map<string | undefined, Tally>();
  readonly #tests = new WeakMap<Owner, object>();
  readonly #pages = new Map<object, Page>();
  #baseline: string | undefined;

  constructor(host: Host) {
    this.#host = host;
  }

  /** Reads the policy's baseline now, so that a broken one fails at setup. */
  open(policy: Policy): void {
    if (policy.baseline === undefined) return;
    this.tallyFor(policy);
    this.#baseline = policy.baseline;
  }

  tallyFor({ baseline }: Pick<Policy, 'baseline'>): Tally {
    const tally = this.#tallies.get(baseline) ?? this.#createTally(baseline);
    this.#tallies.set(baseline, tally);
    return tally;
  }

  /** A retry takes the place of the try before it. */
  startTry(owner: Owner, test: object): void {
    this.#tests.set(owner, test);
    for (const counted of this.#pages.get(test)?.counted ?? []) counted.count--;
    this.#pages.delete(test);
  }

  enter(owner: Owner, judgements: readonly Judgement[]): void {
    if (judgements.length === 0) return;
    const test = this.#tests.get(owner);
    const page: Page = { faults: [], omitted: {}, counted: [] };
    const room = new Map<Outcome, number>();
    for (const judgement of judgements) {
      const { outcome, verdict } = judgement;
      const left = room.get(outcome) ?? (this.#host.reporter.wants(outcome) ? MOST_SENT : 0);
      room.set(outcome, left - 1);
      if (left > 0) page.faults.push(recordOf(judgement, test && owner.name));
      else page.omitted[outcome] = 1 - left;
      if (verdict) page.counted.push(verdict.counted);
    }
    this.#pages.set(test ?? owner, page);
  }

  close(abandoned: boolean): FileRecord {
    const pages = [...this.#pages.values()];
    return {
      root: slash(this.#host.root),
      path: slash(this.#host.path),
      abandoned,
      baseline: this.#pathOf(this.#baseline),
      counts: this.#tallies.get(this.#baseline)?.counts ?? [],
      faults: pages.flatMap((page) => page.faults),
      omitted: addTotals(pages.map((page) => page.omitted)),
    };
  }

  #pathOf(baseline: string | undefined): string | undefined {
    return baseline && resolve(this.#host.root, baseline);
  }

  #createTally(baseline: string | undefined): Tally {
    const { root, path, reporter, sharesProcess } = this.#host;
    const updating = baseline !== undefined && isUpdate(reporter.baselineMode);
    if (updating && !reporter.present) {
      throw usageError({
        context: `${MODE_VARIABLE}=update`,
        problem: 'The baseline is written by the reporter of expect-faults, which is not part of this run.',
        solution: `Add it to the config. A reporter flag on the command line replaces that list.\n${reporter.recipe}`,
      });
    }
    return new Tally({ root: slash(root), testFile: path, baseline: this.#pathOf(baseline), updating, sharesProcess });
  }
}
