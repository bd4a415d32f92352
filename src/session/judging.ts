import { addTotals, type FileData } from '../data/types.js';
import type { TrackedFault } from '../fault/fault.js';
import type { Owner, TestInfo } from '../owners/owner.js';
import { lazy } from '../platform/lazy.js';
import type { Host, Settlement } from './host.js';
import type { FileOutcomes } from './outcomes.js';
import type { Ending } from './settle.js';
import type { Setups } from './setups.js';

export const NOTHING: Settlement = { errors: [], standing: [], kept: [], claimedLate: [] };

/** Stands in front of {@link FileOutcomes}, so that a file with nothing to decide never compiles that code. */
export class Judging {
  readonly #host: Host;
  readonly #setups: Setups;
  #outcomes: FileOutcomes | undefined;
  /** The faults that went on at once, and that are only counted because nobody will read them. */
  #unread = 0;

  constructor(host: Host, setups: Setups) {
    this.#host = host;
    this.#setups = setups;
  }

  get outcomes(): FileOutcomes {
    this.#outcomes ??= new (lazy().FileOutcomes)(this.#host);
    return this.#outcomes;
  }

  startTry(test: TestInfo): void {
    this.#outcomes?.startTry(test);
  }

  settle(owner: Owner, ending: Ending): Settlement {
    this.#unread += owner.unnoted;
    if (this.#hasDecisions(owner) || this.#outcomes?.hasTried(owner.test))
      return this.outcomes.settle(owner, (fault) => this.#setups.policyFor(fault), ending);
    this.#unread += owner.charged.length;
    return NOTHING;
  }

  /** What the reporter is to hear of the file's faults. */
  get data(): Pick<FileData, 'baseline' | 'counts' | 'faults' | 'omitted'> {
    const { omitted = {}, ...judged } = this.#outcomes?.data ?? { counts: [], faults: [] };
    return { ...judged, omitted: addTotals([omitted, { printed: this.#unread }]) };
  }

  /** There is nothing to decide where all the faults have gone on already, and no report will list them. */
  #hasDecisions({ charged, problems, finalChecks, overflow }: Owner): boolean {
    if (this.#setups.latest.holds || problems.length > 0 || finalChecks.length > 0 || overflow) return true;
    const isOpen = ({ notes, claimed, unhandled }: TrackedFault): boolean =>
      Boolean(claimed || unhandled || notes.held || notes.escalate);
    return charged.length > 0 && (charged.some(isOpen) || this.#host.reporter.willBeRead());
  }
}
