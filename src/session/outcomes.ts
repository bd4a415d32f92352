import { BaselineCheck } from '../baseline/check.js';
import { isUpdate, MODE_VARIABLE } from '../baseline/mode.js';
import type { Count } from '../baseline/types.js';
import { dataOf } from '../data/fault.js';
import { addTotals, type FaultData, type FileData, type Totals } from '../data/types.js';
import type { TrackedFault } from '../fault/fault.js';
import type { Owner } from '../owners/owner.js';
import { resolve, slash } from '../platform/paths.js';
import { judge, throwsAtCallSite } from '../policy/judge.js';
import type { Policy } from '../policy/policy.js';
import type { Outcome } from '../policy/types.js';
import { usageError } from '../usage/errors.js';
import type { Host, Settlement } from './host.js';
import { type SettleOptions, settle } from './settle.js';

/** How many faults of one outcome are sent for one test. The rest of a flood is only counted. */
const MOST_SENT = 10_000;

/** What the last try of a test left. */
interface TryOutcome {
  faults: FaultData[];
  omitted: Totals;
  counted: Count[];
}

/** Judges the faults of one test file, and keeps what its tests took from the baseline and what the reporter is to hear. */
export class FileOutcomes {
  readonly #host: Host;
  readonly #checks = new Map<string | undefined, BaselineCheck>();
  readonly #tries = new Map<object, TryOutcome>();
  #baseline: string | undefined;

  constructor(host: Host) {
    this.#host = host;
  }

  /** Reads the policy's baseline now, so that a broken one fails at setup. */
  open(policy: Policy): void {
    if (policy.baseline === undefined) return;
    this.#checkFor(policy);
    this.#baseline = policy.baseline;
  }

  #checkFor({ baseline }: Pick<Policy, 'baseline'>): BaselineCheck {
    const check = this.#checks.get(baseline) ?? this.#createCheck(baseline);
    this.#checks.set(baseline, check);
    return check;
  }

  /** Forgets an earlier try of this test, since only the last one counts. */
  startTry(test: object): void {
    for (const counted of this.#tries.get(test)?.counted ?? []) counted.count--;
    this.#tries.delete(test);
  }

  throws(fault: TrackedFault, policy: Policy): boolean {
    return throwsAtCallSite(fault, policy, this.#checkFor(policy));
  }

  settle(
    owner: Owner,
    policyFor: (fault: TrackedFault) => Policy,
    options: Omit<SettleOptions, 'host' | 'judge'>,
  ): Settlement {
    const host = this.#host;
    const hasSwitch = (): boolean => host.hasSwitch?.() === true;
    const { judgements, ...settlement } = settle(owner, {
      ...options,
      host,
      judge: (fault) => judge(fault, policyFor(fault), this.#checkFor(policyFor(fault)), hasSwitch),
    });

    const result: TryOutcome = { faults: [], omitted: {}, counted: [] };
    const room = new Map<Outcome, number>();
    for (const judgement of judgements) {
      const { outcome, verdict } = judgement;
      const left = room.get(outcome) ?? (this.#sends(outcome) ? MOST_SENT : 0);
      room.set(outcome, left - 1);
      if (left > 0) result.faults.push(dataOf(judgement, owner.test?.name));
      else result.omitted[outcome] = 1 - left;
      if (verdict) result.counted.push(verdict.counted);
    }
    this.#tries.set(owner.test?.identity ?? owner, result);
    return settlement;
  }

  get data(): Pick<FileData, 'baseline' | 'counts' | 'faults' | 'omitted'> {
    const tries = [...this.#tries.values()];
    return {
      baseline: this.#pathOf(this.#baseline),
      counts: this.#checks.get(this.#baseline)?.counts ?? [],
      faults: tries.flatMap((result) => result.faults),
      omitted: addTotals(tries.map((result) => result.omitted)),
    };
  }

  /** Sending a fault means resolving its stack. For these three outcomes that is done already, so they always go. */
  #sends(outcome: Outcome): boolean {
    return ['failed', 'printed', 'baselined'].includes(outcome) || this.#host.reporter.willBeRead();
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
        solution: reporter.recipe,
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
