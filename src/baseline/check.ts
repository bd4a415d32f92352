import type { TrackedFault } from '../fault/fault.js';
import { withoutAncestors } from '../frameworks/index.js';
import { readText } from '../platform/files.js';
import { dirname, relative, resolve, slash } from '../platform/paths.js';
import { isShown, isYarnLoader } from '../stacks/frames.js';
import { resolveTrace } from '../stacks/site.js';
import { inertly } from '../text/inert.js';
import { cutAtFrames, plainText } from '../text/plain.js';
import { portableText } from '../text/portable.js';
import { oneLine } from '../text/text.js';
import { kept, orUndefined } from '../values/values.js';
import { Entries } from './entries.js';
import { type Baseline, type Entry, readBaseline } from './format.js';
import { exceeded, nearlyMatched, type Use } from './hints.js';
import { entryKey, messageKey, type Step, sourceKey } from './key.js';
import { MODE_VARIABLE, type Mode } from './mode.js';
import { cutMessageOf, shortMessageOf } from './short.js';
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
}

/** The options that bear on counting. */
interface Settings {
  normalize: readonly Step[];
  baselineCounts: boolean;
}

/** An entry that may be the one for a fault, and the source file under which it was found. */
interface Candidate {
  source: string | undefined;
  entry: Entry;
  /** Only a step of `normalize` makes it match, so an update writes it anew. */
  isOutdated: boolean;
}

/** Counts the faults of one test file against its entries in a baseline. */
export class BaselineCheck {
  readonly #options: CheckOptions;
  /** Absent where there is no file. */
  readonly #entries: Entries | undefined;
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
    if (baseline) this.#entries = new Entries(baseline.get(testFile));
  }

  get counts(): Count[] {
    const seen = [...this.#seen.values()].filter(({ count }) => count > 0);
    return seen.map((counted) => {
      const count = this.#uncounted.get(counted);
      return { ...counted, ...(count !== undefined && { count, uncounted: true }) };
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
    const message = messageKey(shortMessageOf(fault, fault.message), root, normalize);
    const isOnce = sharesProcess && isNodesOwn(fault);
    if (baseline === undefined) {
      const { callers } = fault;
      const counted = kept(this.#seen, `${callers}\0${message}`, () => ({ callers, message, count: 0 }));
      return { covered: false, counted: raised(counted, isOnce) };
    }

    const keyOf = (text: string): string => withoutAncestors(messageKey(text, root, normalize));
    const { portableMessage: portable } = fault.notes;
    const formsOf = (whole: string): string[] =>
      [shortMessageOf(fault, whole), withoutAncestors(whole)].map((text) => messageKey(text, root, normalize));
    const cut = cutMessageOf(fault);
    const cutForms = cut === undefined || cut === fault.message ? [] : [...formsOf(cut), keyOf(cut)];
    const forms = [...new Set([...formsOf(fault.message), keyOf(portable ?? fault.message), ...cutForms])];
    let candidates = this.#candidates(fault, forms, normalize);
    // The portable form was made without the user's hooks. They run again only for an entry that is not found otherwise.
    if (candidates.length === 0 && portable !== undefined && this.#entries?.all.length) {
      const text = portableText(fault.args, true);
      const hooked = [plainText, cutAtFrames].map((plain) => keyOf(plain(text)));
      candidates = this.#candidates(fault, hooked, normalize);
    }

    const countFor = ({ source, entry, isOutdated }: Candidate): Count =>
      isOutdated && mode === 'update'
        ? Object.assign(this.#countOf(source, message), { reason: entry.reason })
        : this.#countOf(source, entry.message);
    const found = candidates.find((each) => countFor(each).count < each.entry.count) ?? candidates[0];
    const entry = found?.entry;
    const counted = raised(found ? countFor(found) : this.#countOf(fault.location?.file, message), isOnce);
    if (entry && !baselineCounts) this.#uncounted.set(counted, entry.count);
    else if (entry && !mode)
      kept(this.#uses, counted, () => []).push({ test: fault.notes.test, callers: fault.callers });
    if (mode || (entry && (!baselineCounts || counted.count <= entry.count)))
      return { covered: true, counted, reason: entry?.reason };
    const [moved] = counted.once && counted.count === 1 ? this.#elsewhere(baseline, forms) : [];
    if (moved) return { covered: true, counted, reason: moved.entry.reason };

    const uses = (): Use[] => [...new Set(candidates.map(countFor))].flatMap((each) => this.#uses.get(each) ?? []);
    const allowed = candidates.reduce((sum, each) => sum + each.entry.count, 0);
    const why = (): string =>
      entry ? exceeded(allowed, uses(), slash(this.#options.testFile)) : this.#whyAbsent(baseline, fault, forms);
    return { covered: false, counted, hint: () => `The baseline ${oneLine(relative(root, baseline))} ${why()}` };
  }

  /**
   * A baseline may hold a fault under its whole message, one that is cut at a stack or the one that the portable formatter gives, and under a source
   * that only passed it on: a console filter, a file of `wrappers`, or Yarn's loader. Such an entry admits it too, and is
   * kept as it is.
   */
  #candidates(fault: TrackedFault, forms: readonly string[], normalize: readonly Step[]): Candidate[] {
    if (!this.#entries?.all.length) return [];
    const tops = [fault.site, resolveTrace(fault.notes.innerTrace)].map(
      ({ all }) => all.find((frame) => isShown(frame) || isYarnLoader(frame.script))?.file,
    );
    const sources = new Set([fault.location?.file, ...tops.filter((file) => file !== undefined)]);
    const candidates = [...sources].flatMap((source) =>
      forms
        .flatMap((form) => this.#entries?.find(this.#sourceKey(source), form, normalize) ?? [])
        .map((entry) => ({ source, entry, isOutdated: !forms.includes(withoutAncestors(entry.message)) })),
    );
    return [...new Map(candidates.map((each) => [each.entry, each])).values()];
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
    return entries.filter(({ entry }) => entry.count > 0 && forms.includes(withoutAncestors(entry.message)));
  }

  #whyAbsent(baseline: string, fault: TrackedFault, forms: readonly string[]): string {
    if (!this.#entries) return 'does not exist yet.';
    const isGone = ({ testFile }: { testFile: string }): boolean =>
      orUndefined(() => readText(resolve(dirname(baseline), testFile))) === undefined;
    const renamed = this.#entries.all.length === 0 ? this.#elsewhere(baseline, forms).find(isGone) : undefined;
    if (renamed)
      return `has this fault under ${oneLine(renamed.testFile)}, which no longer exists. If this test file was renamed, its entries are under that old name, and a run with ${MODE_VARIABLE}=update moves them.`;
    const source = this.#sourceKey(fault.location?.file);
    const own = this.#entries.all.filter((entry) => entry.source === source);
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
