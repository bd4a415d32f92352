import type { TrackedFault } from '../fault/fault.js';
import { withoutAncestors } from '../frameworks/index.js';
import { readText } from '../platform/files.js';
import { dirname, relative, resolve } from '../platform/paths.js';
import { isShown, isYarnLoader } from '../stacks/frames.js';
import { resolveTrace } from '../stacks/site.js';
import { inertly } from '../text/inert.js';
import { portableMessage } from '../text/portable.js';
import { oneLine } from '../text/text.js';
import { kept, orUndefined } from '../values/values.js';
import { type Baseline, type Entry, readBaseline } from './format.js';
import { entryKey, messageKey, sourceKey } from './key.js';
import { MODE_VARIABLE } from './mode.js';
import type { Count } from './types.js';

/** What the baseline says of one fault. */
export interface Verdict {
  covered: boolean;
  /** The count that the fault was added to. */
  counted: Count;
  /** The entry's reason, for a covered fault. */
  reason?: string | undefined;
  /** Why it is not covered. */
  hint?: string | undefined;
}

interface CheckOptions {
  root: string;
  testFile: string;
  /** Without a baseline no fault is covered, but they are still counted, so that `merge` can make one. */
  baseline: string | undefined;
  updating: boolean;
  /** Whether other test files run in the same process. */
  sharesProcess: boolean;
}

/** The options that bear on counting. */
interface Settings {
  normalize: readonly ((message: string) => string)[];
  baselineCounts: boolean;
}

/** An entry that may be the one for a fault, and the source file under which it was found. */
interface Candidate {
  source: string | undefined;
  entry: Entry;
}

/** Counts the faults of one test file against its entries in a baseline. */
export class BaselineCheck {
  readonly #options: CheckOptions;
  /** By `entryKey`, with the message less a component's ancestors. Absent where there is no file. */
  readonly #entries: Map<string, Entry[]> | undefined;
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
    this.#entries = new Map();
    for (const entry of baseline.get(testFile)?.values() ?? []) {
      const key = entryKey({ ...entry, message: withoutAncestors(entry.message) });
      if (entry.count > 0) kept(this.#entries, key, () => []).push(entry);
    }
  }

  get counts(): Count[] {
    const seen = [...this.#seen.values()].filter(({ count }) => count > 0);
    return seen.map((counted) => ({ ...counted, count: this.#uncounted.get(counted) ?? counted.count }));
  }

  verdictOn(fault: TrackedFault): Verdict | undefined {
    return this.#verdicts.get(fault);
  }

  /** Counts a fault, once however often it is asked about. */
  count(fault: TrackedFault, settings: Settings): Verdict {
    return kept(this.#verdicts, fault, () => this.#add(fault, settings));
  }

  #add(fault: TrackedFault, { normalize, baselineCounts }: Settings): Verdict {
    const { root, baseline, updating, sharesProcess } = this.#options;
    const message = messageKey(withoutAncestors(fault.message), root, normalize);
    const isOnce = sharesProcess && isNodesOwn(fault);
    if (baseline === undefined) {
      const { callers } = fault;
      const counted = kept(this.#seen, `${callers}\0${message}`, () => ({ callers, message, count: 0 }));
      return { covered: false, counted: raised(counted, isOnce) };
    }
    const { portableMessage: portable } = fault.notes;
    let candidates = this.#candidates(fault, message, normalize, portable);
    // That form was made without the user's hooks. They run again only for an entry that is not found otherwise.
    if (candidates.length === 0 && portable !== undefined && this.#entries?.size)
      candidates = this.#candidates(fault, message, normalize, portableMessage(fault.args));
    const hasRoom = ({ source, entry }: Candidate): boolean => this.#countOf(source, entry.message).count < entry.count;
    const { source, entry } = candidates.find(hasRoom) ?? candidates[0] ?? { source: fault.location?.file };
    const counted = raised(this.#countOf(source, entry?.message ?? message), isOnce);
    if (entry && !baselineCounts) this.#uncounted.set(counted, entry.count);
    if (updating || (entry && (!baselineCounts || counted.count <= entry.count)))
      return { covered: true, counted, reason: entry?.reason };
    const [moved] = counted.once && counted.count === 1 ? this.#elsewhere(baseline, message) : [];
    if (moved) return { covered: true, counted, reason: moved.entry.reason };
    const allowed = candidates.reduce((sum, each) => sum + each.entry.count, 0);
    return { covered: false, counted, hint: this.#hint(baseline, message, allowed) };
  }

  /**
   * A baseline may hold a fault under the message that the portable formatter gives, and under a source that only passed
   * it on: a console filter, a file of `wrappers`, or Yarn's loader. Such an entry admits it too, and is kept as it is.
   */
  #candidates(
    fault: TrackedFault,
    message: string,
    normalize: Settings['normalize'],
    portable = fault.message,
  ): Candidate[] {
    if (!this.#entries?.size) return [];
    const { innerTrace } = fault.notes;
    const messages = new Set([message, withoutAncestors(messageKey(portable, this.#options.root, normalize))]);
    const tops = [fault.site, resolveTrace(innerTrace)].map(
      ({ all }) => all.find((frame) => isShown(frame) || isYarnLoader(frame.script))?.file,
    );
    const sources = new Set([fault.location?.file, ...tops.filter((file) => file !== undefined)]);
    return [...sources].flatMap((source) =>
      [...messages]
        .flatMap((each) => this.#entries?.get(this.#keyOf(source, each)) ?? [])
        .map((entry) => ({ source, entry })),
    );
  }

  #keyOf(source: string | undefined, message: string): string {
    const { root, baseline } = this.#options;
    return entryKey({ source: sourceKey(baseline ? dirname(baseline) : root, source), message });
  }

  #countOf(source: string | undefined, message: string): Count {
    return kept(this.#seen, this.#keyOf(source, message), () => ({ source, message, count: 0 }));
  }

  /** The entries for a message, in any test file. */
  #elsewhere(baseline: string, message: string): { testFile: string; entry: Entry }[] {
    this.#whole ??= readBaseline(baseline) ?? new Map();
    const entries = [...this.#whole].flatMap(([testFile, section]) =>
      [...section.values()].map((entry) => ({ testFile, entry })),
    );
    return entries.filter(({ entry }) => entry.count > 0 && withoutAncestors(entry.message) === message);
  }

  #hint(baseline: string, message: string, allowed: number): string {
    const name = `The baseline ${oneLine(relative(this.#options.root, baseline))}`;
    if (!this.#entries) return `${name} does not exist yet.`;
    if (allowed > 0) {
      return `${name} allows ${allowed} of this message in this test file, and there are more now. It counts by file, so the new one may be in an earlier test.`;
    }
    const isGone = ({ testFile }: { testFile: string }): boolean =>
      orUndefined(() => readText(resolve(dirname(baseline), testFile))) === undefined;
    const renamed = this.#entries.size === 0 ? this.#elsewhere(baseline, message).find(isGone) : undefined;
    if (!renamed) return `${name} has no entry for this message from this source in this test file.`;
    return `${name} has this fault under ${oneLine(renamed.testFile)}, which no longer exists. If this test file was renamed, its entries are under that old name, and a run with ${MODE_VARIABLE}=update moves them.`;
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
