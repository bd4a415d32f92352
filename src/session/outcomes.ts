import { BaselineCheck } from '../baseline/check.js';
import { MODE_VARIABLE, modeOf } from '../baseline/mode.js';
import { dataOf } from '../data/fault.js';
import { addTotals, type SentFile } from '../data/types.js';
import type { TrackedFault } from '../fault/fault.js';
import { isComponentFile } from '../frameworks/markup.js';
import { guarded, type Owner, type TestInfo } from '../owners/owner.js';
import { fromRoot, project, slash } from '../platform/paths.js';
import { type Grounds, throwsAtCallSite } from '../policy/case.js';
import { type Circumstances, judge } from '../policy/judge.js';
import type { Policy } from '../policy/policy.js';
import type { Outcome } from '../policy/types.js';
import { usageError } from '../usage/errors.js';
import { kept, orUndefined } from '../values/values.js';
import { BlockTries } from './block-tries.js';
import type { Host, Settlement } from './host.js';
import { type Ending, settle } from './settle.js';
import type { Setups } from './setups.js';
import { Tries, type TryOutcome } from './tries.js';

/** How many faults of one outcome are sent for one test. The rest of a flood is only counted. */
const MOST_SENT = 10_000;

const AFTER_READING =
  "Hint: reading a fault claims nothing, and nor do the runner's own matchers. Write expect(faults.at(0)).toBeFault(…), or read faults.claim().";
const AFTER_SNAPSHOT =
  'Hint: a snapshot claims nothing. Take it of faults.claim(), as in expect(faults.claim().messages).toMatchInlineSnapshot(). See "A snapshot of warnings" in docs/recipes.md.';

export const NOTHING: Settlement = { errors: [], standing: [], final: [], kept: [], claimedLate: [] };

const STILL_RUNNING: Circumstances = {
  isOverLimit: false,
  hasFailed: () => false,
  expectsFailure: false,
  lacksFailure: false,
  hidesFailure: () => false,
};

/** Judges the faults of one test file, and keeps what its tests took from the baseline and what the reporter is to hear. */
export class FileOutcomes {
  readonly #host: Host;
  readonly #setups: Setups;
  readonly #checks = new Map<string | undefined, BaselineCheck>();
  readonly #tries = new Map<object, Tries>();
  #baseline: string | undefined;
  /** The faults that went on at once, and that are only counted because nobody will read them. */
  #unread = 0;

  constructor(host: Host, setups: Setups) {
    this.#host = host;
    this.#setups = setups;
  }

  /** Reads the policy's baseline now, so that a broken one fails at setup. */
  open(policy: Policy): void {
    if (policy.baseline === undefined) return;
    this.#checkFor(policy);
    this.#baseline = policy.baseline;
  }

  #checkFor({ baseline }: Policy): BaselineCheck {
    return kept(this.#checks, baseline, () => this.#createCheck(baseline));
  }

  startTry({ identity, name }: TestInfo): void {
    this.#tries.get(identity)?.retry(name);
  }

  startBlock(file: Owner): BlockTries {
    return new BlockTries(file, this.#tries, () => [...this.#checks.values()].flatMap(({ taken }) => taken));
  }

  throws(fault: TrackedFault, policy: Policy): boolean {
    return throwsAtCallSite(fault, policy, this.#checkFor(policy));
  }

  /** It counts with checks of its own, so that a fault which is claimed after all takes nothing from the baseline. */
  wouldFail({ charged, problems, overflow }: Owner): boolean {
    const checks = new Map<string | undefined, BaselineCheck>();
    const checkFor = ({ baseline }: Policy): BaselineCheck => kept(checks, baseline, () => this.#createCheck(baseline));
    const fails = (): boolean =>
      judge(charged, this.#grounds(checkFor, orUndefined), STILL_RUNNING).some(({ failure }) => failure);
    return overflow !== undefined || problems.length > 0 || (orUndefined(fails) ?? true);
  }

  settle(owner: Owner, ending: Ending): Settlement {
    const host = this.#host;
    const identity = owner.test?.identity ?? owner;
    this.#unread += owner.unnoted;
    if (!this.#tries.has(identity) && !this.#hasDecisions(owner)) {
      this.#unread += owner.charged.length;
      return NOTHING;
    }

    const grounds = this.#grounds(
      (policy) => this.#checkFor(policy),
      (run) => guarded(owner, run),
    );
    const tries = kept(this.#tries, identity, () => new Tries());
    const { judgements, repeated, final, unprinted, ...settlement } = settle(owner, {
      ...ending,
      host,
      grounds,
      isRepeat: tries.repeats(),
      remarks: {
        aboutUnhandled: host.aboutUnhandled,
        hintsFor: (fault) => [
          owner.hasReadLog ? (host.snapshots() > owner.earlierSnapshots ? AFTER_SNAPSHOT : AFTER_READING) : undefined,
          ...grounds.policyFor(fault).rules.map(({ query }) => query.hintAtFrom(fault)),
          ...[...owner.watchers].map(({ hintFor }) => hintFor?.(fault)),
        ],
      },
    });

    const result: TryOutcome = { faults: [], omitted: {}, counted: [], final, unprinted };
    const room = new Map<Outcome, number>();
    for (const judgement of judgements) {
      const { outcome, verdict } = judgement;
      if (verdict) result.counted.push(verdict.counted);
      if (repeated.has(judgement)) continue;
      const left = room.get(outcome) ?? (this.#sends(outcome) ? MOST_SENT : 0);
      room.set(outcome, left - 1);
      if (left > 0) result.faults.push(dataOf(judgement, owner.test?.name));
      else result.omitted[outcome] = 1 - left;
    }
    const standing = [...tries.standing];
    tries.add(result);
    host.onUnclaimed?.(
      judgements.flatMap(({ fault, outcome }) => (['failed', 'printed'].includes(outcome) ? fault : [])),
    );
    return { ...settlement, standing, final };
  }

  get data(): Pick<SentFile, 'baseline' | 'counts' | 'faults' | 'omitted' | 'wrappers' | 'loaded' | 'components'> {
    const tries = [...this.#tries.values()];
    return {
      wrappers: this.#setups.latest.wrappers.map((each) =>
        typeof each === 'string' ? each : [each.source, each.flags],
      ),
      loaded: tries.length > 0 ? this.#host.loadedFiles().filter(isComponentFile) : [],
      components: tries.length > 0 ? project.components : {},
      baseline: this.#pathOf(this.#baseline),
      counts: this.#checks.get(this.#baseline)?.counts ?? [],
      faults: tries.flatMap((result) => result.faults),
      omitted: addTotals([...tries.map((result) => result.omitted), { printed: this.#unread }]),
    };
  }

  #grounds(checkFor: Grounds['checkFor'], guard: Grounds['guard']): Grounds {
    const hasSwitch = (): boolean => this.#host.hasSwitch?.() === true;
    return { policyFor: (fault) => this.#setups.policyFor(fault), checkFor, hasSwitch, guard };
  }

  /** Judging a fault means formatting its stack, which is spared where nothing depends on it. */
  #hasDecisions({ charged, problems, finalChecks, overflow, blindSpot }: Owner): boolean {
    if (problems.length > 0 || finalChecks.length > 0 || overflow || blindSpot) return true;
    const isOpen = ({ route, custody, claimed, unhandled }: TrackedFault): boolean =>
      claimed || unhandled || route.held !== undefined || custody.with === 'library';
    return (
      charged.length > 0 && (this.#setups.latest.holds || charged.some(isOpen) || this.#host.reporter.willBeRead())
    );
  }

  /** So does sending it. For these three outcomes that is done already, so they always go. */
  #sends(outcome: Outcome): boolean {
    return ['failed', 'printed', 'baselined'].includes(outcome) || this.#host.reporter.willBeRead();
  }

  #pathOf(baseline: string | undefined): string | undefined {
    return baseline && fromRoot(this.#host.root, baseline);
  }

  #createCheck(baseline: string | undefined): BaselineCheck {
    const { root, path, reporter, sharesProcess, sharesModules, isReordered, fixture } = this.#host;
    const mode = baseline === undefined ? undefined : modeOf(reporter.baselineMode);
    if (mode && !reporter.present) {
      throw usageError({
        context: `${MODE_VARIABLE}=${mode}`,
        problem: 'The baseline is written by the reporter of expect-faults, which is not part of this run.',
        solution: reporter.recipe,
      });
    }
    const file = this.#pathOf(baseline);
    return new BaselineCheck({
      root: slash(root),
      testFile: path,
      baseline: file,
      mode,
      sharesProcess,
      sharesModules,
      isReordered,
      isFixture: fixture !== undefined,
    });
  }
}
