import type { TrackedFault } from '../fault/fault.js';
import { readText } from '../platform/files.js';
import { dirname, relative, resolve, slash } from '../platform/paths.js';
import { gistOf } from '../same/gist.js';
import type { Step } from '../same/key.js';
import { inertly } from '../text/inert.js';
import { oneLine } from '../text/text.js';
import { kept, orUndefined } from '../values/values.js';
import { type Candidate, Search } from './candidates.js';
import { Entries, lookupOf } from './entries.js';
import { type Baseline, type Entry, readBaseline } from './format.js';
import { exceeded, movedFrom, nearlyMatched, REORDERED, type Use } from './hints.js';
import { entryKey, sourceKey } from './key.js';
import { MODE_VARIABLE, type Mode } from './mode.js';
import type { Count } from './types.js';

/** What the baseline says of one fault. */
export interface Verdict {
  covered: boolean;
  /** The count that the fault was added to. */
  counted: Count;
  /** The entry's reason, for a covered fault. */
  reason?: string | undefined;
  /** Why it is not covered. */
  hint?(): string;
}

interface CheckOptions {
  root: string;
  testFile: string;
  /** Without a baseline no fault is covered, but they are still counted, so that `merge` can make one. */
  baseline: string | undefined;
  mode: Mode | undefined;
  /** Whether other test files run in the same process. */
  sharesProcess: boolean;
  sharesModules?: boolean | undefined;
  isReordered?: (() => boolean) | undefined;
  /** The file is a worker fixture's. Released baselines hold its faults under the test file that first used it. */
  isFixture?: boolean;
}

/** The options that bear on counting. */
interface Settings {
  normalize: readonly Step[];
  baselineCounts: boolean;
}

/** Counts the faults of one test file against its entries in a baseline. */
export class BaselineCheck {
  readonly #options: CheckOptions;
  /** Absent where there is no file. */
  readonly #entries: Entries | undefined;
  /** Whether those are the entries of all test files. */
  readonly #borrows: boolean = false;
  readonly #uses = new Map<Count, Use[]>();
  readonly #seen = new Map<string, Count>();
  /** The counts of entries that admit any number. They are reported as they stand, so that an update leaves them. */
  readonly #uncounted = new Map<Count, number>();
  readonly #verdicts = new WeakMap<TrackedFault, Verdict>();
  #whole: Baseline | undefined;

  constructor(options: CheckOptions) {
    this.#options = options;
    if (options.baseline === undefined) return;
    const testFile = relative(dirname(options.baseline), options.testFile);
    const baseline = readBaseline(options.baseline, testFile);
    if (!baseline) return;
    this.#borrows = options.isFixture === true && !baseline.has(testFile);
    const sections = this.#borrows ? readBaseline(options.baseline) : baseline;
    this.#entries = new Entries([...(sections?.values() ?? [])].flatMap((section) => [...section.values()]));
  }

  get counts(): Count[] {
    const seen = [...this.#seen.values()].filter(({ count }) => count > 0);
    return seen.map((counted) => {
      const count = this.#uncounted.get(counted);
      return {
        ...counted,
        ...(count !== undefined && { count, uncounted: true }),
        ...(this.#borrows && { once: true }),
      };
    });
  }

  /** The counts themselves, for a retry to give back. */
  get taken(): Count[] {
    return [...this.#seen.values()];
  }

  verdictOn(fault: TrackedFault): Verdict | undefined {
    return this.#verdicts.get(fault);
  }

  /** Counts a fault, once however often it is asked about. */
  count(fault: TrackedFault, settings: Settings): Verdict {
    return kept(this.#verdicts, fault, () => this.#add(fault, settings));
  }

  #add(fault: TrackedFault, { normalize, baselineCounts }: Settings): Verdict {
    const { root, baseline, mode, sharesProcess } = this.#options;
    const message = gistOf(fault, root, normalize);
    const isOnce = sharesProcess && isNodesOwn(fault);
    if (baseline === undefined) {
      const { callers } = fault;
      const counted = kept(this.#seen, `${callers}\0${message}`, () => ({ callers, message, count: 0 }));
      return { covered: false, counted: raised(counted, isOnce) };
    }

    const search = new Search(fault, message, { entries: this.#entries, root, folder: dirname(baseline), normalize });
    const { source, forms, candidates } = search;
    const countFor = ({ source, entry, anew }: Candidate): Count =>
      anew && mode === 'update'
        ? Object.assign(this.#countOf(anew.source, message), { reason: entry.reason })
        : this.#countOf(source, entry.message);
    // An update must not raise an entry that other faults may take first.
    const found =
      candidates.find((each) => countFor(each).count < each.entry.count) ??
      (mode && baselineCounts ? undefined : candidates[0]);
    const entry = found?.entry;
    const counted = raised(found ? countFor(found) : this.#countOf(source, message), isOnce);
    if (entry?.reason && this.#borrows) counted.reason = entry.reason;
    if (entry && !baselineCounts) this.#uncounted.set(counted, entry.count);
    else if (entry && !mode)
      kept(this.#uses, counted, () => []).push({ test: fault.route.test, callers: fault.callers });
    if (mode || (entry && (!baselineCounts || counted.count <= entry.count)))
      return { covered: true, counted, reason: entry?.reason };
    const [moved] = counted.once && counted.count === 1 ? this.#elsewhere(baseline, forms) : [];
    if (moved) return { covered: true, counted, reason: moved.entry.reason };

    const uses = (): Use[] => [...new Set(candidates.map(countFor))].flatMap((each) => this.#uses.get(each) ?? []);
    const allowed = candidates.reduce((sum, each) => sum + each.entry.count, 0);
    const why = (): string =>
      entry
        ? exceeded(allowed, uses(), slash(this.#options.testFile))
        : this.#whyAbsent(baseline, fault, source, [message, ...forms]);
    const isFirst = !entry && counted.count === 1;
    const hint = (): string =>
      `The baseline ${oneLine(relative(root, baseline))} ${why()}${isFirst ? this.#mayHaveMoved(baseline, forms) : ''}`;
    return { covered: false, counted, hint };
  }

  #sourceKey(source: string | undefined): string {
    const { root, baseline } = this.#options;
    return sourceKey(baseline ? dirname(baseline) : root, source);
  }

  #countOf(source: string | undefined, message: string): Count {
    const key = entryKey({ source: this.#sourceKey(source), message });
    return kept(this.#seen, key, () => ({ source, message, count: 0 }));
  }

  /** The entries for a message, in any test file. */
  #elsewhere(baseline: string, forms: readonly string[]): { testFile: string; entry: Entry }[] {
    this.#whole ??= readBaseline(baseline) ?? new Map();
    const entries = [...this.#whole].flatMap(([testFile, section]) =>
      [...section.values()].map((entry) => ({ testFile, entry })),
    );
    return entries.filter(({ entry }) => entry.count > 0 && forms.includes(lookupOf(entry.message)));
  }

  #mayHaveMoved(baseline: string, forms: readonly string[]): string {
    const { sharesModules, isReordered } = this.#options;
    const [other] = sharesModules ? this.#elsewhere(baseline, forms) : [];
    return other ? movedFrom(other.testFile) : this.#entries && isReordered?.() ? REORDERED : '';
  }

  #whyAbsent(baseline: string, fault: TrackedFault, source: string | undefined, forms: readonly string[]): string {
    if (!this.#entries) return 'does not exist yet.';
    const isGone = ({ testFile }: { testFile: string }): boolean =>
      orUndefined(() => readText(resolve(dirname(baseline), testFile))) === undefined;
    const renamed = this.#entries.all.length === 0 ? this.#elsewhere(baseline, forms).find(isGone) : undefined;
    if (renamed)
      return `has this fault under ${oneLine(renamed.testFile)}, which no longer exists. If this test file was renamed, its entries are under that old name, and a run with ${MODE_VARIABLE}=update moves them.`;
    const keys = [source, fault.site.file].map((each) => this.#sourceKey(each));
    // An entry about another component is another mistake, however alike it reads.
    const { component = '' } = fault;
    const name = forms[0]?.includes(component) ? component : '';
    const own = this.#entries.all.filter((entry) => keys.includes(entry.source) && entry.message.includes(name));
    return nearlyMatched(forms, own) ?? 'has no entry for this message from this source in this test file.';
  }
}

function raised(counted: Count, isOnce: boolean): Count {
  counted.count++;
  return Object.assign(counted, isOnce && { once: true });
}

function isNodesOwn(fault: TrackedFault): boolean {
  return (
    fault.channel === 'process' &&
    inertly(() => fault.name === 'ExperimentalWarning' || /^DEP\d{4}$/.test(String(fault.code)))
  );
}
