import { BaselineCheck } from '../baseline/check.js';
import { isUpdate, MODE_VARIABLE } from '../baseline/mode.js';
import type { Count } from '../baseline/types.js';
import { dataOf } from '../data/fault.js';
import { addTotals, type FaultData, type FileData, type Totals } from '../data/types.js';
import type { Owner } from '../owners/owner.js';
import { resolve, slash } from '../platform/paths.js';
import type { Judgement } from '../policy/judge.js';
import type { Policy } from '../policy/options.js';
import type { Outcome } from '../policy/types.js';
import { usageError } from '../usage/errors.js';
import type { Host } from './host.js';

/** How many faults of one outcome are sent for one test. The rest of a flood is only counted. */
const MOST_SENT = 10_000;

/** What the last try of a test left. */
interface TryOutcome {
  faults: FaultData[];
  omitted: Totals;
  counted: Count[];
}

/** Keeps the books of one test file: what its tests took from the baseline, and what the reporter is to hear. */
export class FileOutcomes {
  readonly #host: Host;
  readonly #checks = new Map<string | undefined, BaselineCheck>();
  readonly #tests = new WeakMap<Owner, object>();
  readonly #tries = new Map<object, TryOutcome>();
  #baseline: string | undefined;

  constructor(host: Host) {
    this.#host = host;
  }

  /** Reads the policy's baseline now, so that a broken one fails at setup. */
  open(policy: Policy): void {
    if (policy.baseline === undefined) return;
    this.checkFor(policy);
    this.#baseline = policy.baseline;
  }

  checkFor({ baseline }: Pick<Policy, 'baseline'>): BaselineCheck {
    const check = this.#checks.get(baseline) ?? this.#createCheck(baseline);
    this.#checks.set(baseline, check);
    return check;
  }

  /** A retry takes the place of the try before it. */
  startTry(owner: Owner, test: object): void {
    this.#tests.set(owner, test);
    for (const counted of this.#tries.get(test)?.counted ?? []) counted.count--;
    this.#tries.delete(test);
  }

  enter(owner: Owner, judgements: readonly Judgement[]): void {
    if (judgements.length === 0) return;
    const test = this.#tests.get(owner);
    const result: TryOutcome = { faults: [], omitted: {}, counted: [] };
    const room = new Map<Outcome, number>();
    for (const judgement of judgements) {
      const { outcome, verdict } = judgement;
      const left = room.get(outcome) ?? (this.#host.reporter.wants(outcome) ? MOST_SENT : 0);
      room.set(outcome, left - 1);
      if (left > 0) result.faults.push(dataOf(judgement, test && owner.name));
      else result.omitted[outcome] = 1 - left;
      if (verdict) result.counted.push(verdict.counted);
    }
    this.#tries.set(test ?? owner, result);
  }

  close(abandoned: boolean): FileData {
    const tries = [...this.#tries.values()];
    return {
      root: slash(this.#host.root),
      path: slash(this.#host.path),
      abandoned,
      baseline: this.#pathOf(this.#baseline),
      counts: this.#checks.get(this.#baseline)?.counts ?? [],
      faults: tries.flatMap((result) => result.faults),
      omitted: addTotals(tries.map((result) => result.omitted)),
    };
  }

  #pathOf(baseline: string | undefined): string | undefined {
    return baseline && resolve(this.#host.root, baseline);
  }

  #createCheck(baseline: string | undefined): BaselineCheck {
    const { root, path, reporter, sharesProcess } = this.#host;
    const updating = baseline !== undefined && isUpdate(reporter.baselineMode);
    if (updating && !reporter.present) {
      throw usageError({
        context: `${MODE_VARIABLE}=update`,
        problem: 'The baseline is written by the reporter of expect-faults, which is not part of this run.',
        solution: `Add it to the config. A reporter flag on the command line replaces that list.\n${reporter.recipe}`,
      });
    }
    return new BaselineCheck({
      root: slash(root),
      testFile: path,
      baseline: this.#pathOf(baseline),
      updating,
      sharesProcess,
    });
  }
}
