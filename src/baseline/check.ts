import type { TrackedFault } from '../fault/fault.js';
import { dirname, relative } from '../platform/paths.js';
import { brief, oneLine } from '../text/text.js';
import { type Entry, readBaseline, type Section } from './format.js';
import { entryKey, messageKey, sourceKey } from './key.js';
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

interface TallyOptions {
  root: string;
  testFile: string;
  /** Without one nothing is covered, but a baseline can be made from the counts later. */
  baseline: string | undefined;
  updating: boolean;
  /** Whether other test files run in the same process. */
  sharesProcess: boolean;
}

/** Counts the faults of one test file against its entries in a baseline. */
export class BaselineCheck {
  readonly #options: TallyOptions;
  /** Absent where there is no file. */
  readonly #allowed: Section | undefined;
  readonly #seen = new Map<string, Count>();
  readonly #verdicts = new WeakMap<TrackedFault, Verdict>();

  constructor(options: TallyOptions) {
    this.#options = options;
    if (options.baseline === undefined) return;
    const testFile = relative(dirname(options.baseline), options.testFile);
    const baseline = readBaseline(options.baseline, testFile);
    this.#allowed = baseline && (baseline.get(testFile) ?? new Map());
  }

  get counts(): Count[] {
    return [...this.#seen.values()].filter(({ count }) => count > 0);
  }

  verdictOn(fault: TrackedFault): Verdict | undefined {
    return this.#verdicts.get(fault);
  }

  /** Counts a fault, once however often it is asked about. */
  count(fault: TrackedFault, normalize: readonly ((message: string) => string)[]): Verdict {
    const verdict = this.verdictOn(fault) ?? this.#add(fault, messageKey(fault.message, this.#options.root, normalize));
    this.#verdicts.set(fault, verdict);
    return verdict;
  }

  #add(fault: TrackedFault, message: string): Verdict {
    const { root, baseline, updating, sharesProcess } = this.#options;
    const source = fault.location?.file;
    const key = entryKey({ source: sourceKey(baseline ? dirname(baseline) : root, source), message });
    const counted = this.#seen.get(key) ?? { source, message, count: 0 };
    this.#seen.set(key, counted);
    counted.count++;
    if (baseline === undefined) return { covered: false, counted };

    const { count: allowed = 0, reason } = this.#allowed?.get(key) ?? {};
    if (updating || counted.count <= allowed) return { covered: true, counted, reason };
    // Node says these once in a process, so they move to whichever test file happens to come first.
    const moved = sharesProcess && counted.count === 1 && isNodesOwn(fault) && entryAnywhere(baseline, message);
    if (moved) return { covered: true, counted, reason: moved.reason };

    const name = `The baseline ${oneLine(relative(root, baseline))}`;
    const hint = !this.#allowed
      ? `${name} does not exist yet.`
      : allowed === 0
        ? `${name} has no entry for ${brief(message)} from this source in this test file.`
        : `${name} allows ${allowed} of ${brief(message)} in this test file, and there are more now. ` +
          'It counts by file, so the new one may be in an earlier test.';
    return { covered: false, counted, hint };
  }
}

function isNodesOwn({ channel, name, code }: TrackedFault): boolean {
  return channel === 'process' && (name === 'ExperimentalWarning' || /^DEP\d{4}$/.test(String(code)));
}

function entryAnywhere(baseline: string, message: string): Entry | undefined {
  const entries = [...(readBaseline(baseline)?.values() ?? [])].flatMap((section) => [...section.values()]);
  return entries.find((entry) => entry.message === message && entry.count > 0);
}
