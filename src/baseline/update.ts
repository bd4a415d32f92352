import { existsSync } from 'node:fs';
import { dirname, relative, resolve } from '../platform/paths.js';
import { withLock, writeAtomically } from '../platform/write.js';
import { type Baseline, type Entry, formatBaseline, readBaseline, type Section } from './format.js';
import { entryKey, sourceKey } from './key.js';
import type { Mode } from './mode.js';
import { joinCounts } from './sum.js';
import type { Count } from './types.js';

/** One run of one test file, with absolute paths. */
export interface Coverage {
  path: string;
  /** Whether all its tests ran and passed, but for the `skipped` ones. */
  complete: boolean;
  skipped?: readonly string[];
  counts: readonly Count[];
}

/** In faults, not entries. */
export interface Change {
  added: number;
  dropped: number;
  total: number;
  /** Not seen, but kept because their test file ran only in part. */
  kept: number;
}

interface Seen {
  section: Section;
  /** Whether all tests passed that were not skipped. */
  isFull: boolean;
  skipped: readonly string[];
}

/** The entries that allow more than these runs raised. */
export function surplusOf(path: string, runs: readonly Coverage[]): (Entry & { testFile: string; seen: number })[] {
  const baseline = readBaseline(path) ?? new Map();
  const moving = new Set(runs.flatMap(({ counts }) => counts.filter(({ once }) => once).map(({ message }) => message)));
  return [...seenIn(runs, baseline, dirname(path))]
    .flatMap(([testFile, seen]) =>
      covers(seen, baseline.get(testFile))
        ? surplusIn(baseline.get(testFile), seen.section).map((entry) => ({ testFile, ...entry }))
        : [],
    )
    .filter(({ message }) => !moving.has(message));
}

/** The counts that are above their entry. Only tests that were checked apart can pass with one. */
export function excessOf(path: string, run: Coverage): (Count & { allowed: number })[] {
  const folder = dirname(path);
  const testFile = relative(folder, run.path);
  const section = readBaseline(path, testFile)?.get(testFile);
  const counts = run.counts.map((each) => ({ ...each, source: sourceKey(folder, each.source) }));
  return joinCounts(counts, 'sum')
    .map((each) => ({ ...each, allowed: section?.get(entryKey(each as Entry))?.count ?? 0 }))
    .filter(({ count, allowed }) => allowed > 0 && count > allowed);
}

/** Makes the baseline say what these runs saw, and leaves alone what they did not cover. */
export function updateBaseline(path: string, runs: readonly Coverage[], mode: Mode = 'update'): Promise<Change> {
  return withLock(path, () => {
    const found = readBaseline(path);
    const baseline: Baseline = new Map(found);
    const change = { added: 0, dropped: 0, kept: 0 };
    for (const [testFile, seen] of seenIn(runs, baseline, dirname(path))) {
      const { section, isFull, skipped } = seen;
      const old: Section = baseline.get(testFile) ?? new Map();
      const complete = mode === 'update' && covers(seen, old);
      change.added += totalSurplus(section, old);
      change[complete ? 'dropped' : 'kept'] += totalSurplus(old, section);
      const next: Section = new Map(complete ? [] : old);
      for (const [key, entry] of section) raise(next, key, { ...entry, reason: old.get(key)?.reason ?? entry.reason });
      // Entries that this run does not account for may be of any test that was not skipped both times.
      const isOfThisRun = isFull && (complete || totalSurplus(old, section) === 0);
      next.skipped = isOfThisRun ? skipped : inBoth(skipped, old.skipped);
      baseline.set(testFile, next);
    }
    const text = formatBaseline(baseline);
    if (!found || text !== formatBaseline(found)) writeAtomically(path, text);
    const total = [...baseline.values()].reduce((sum, section) => sum + totalSurplus(section, new Map()), 0);
    return { ...change, total };
  });
}

/** Whether every test has run that had run when these entries were written, so that what it did not raise is really gone. */
function covers({ isFull, skipped }: Seen, entries: Section | undefined): boolean {
  return isFull && inBoth(skipped, entries?.skipped).length === skipped.length;
}

/** A name stands once for each run of the file that skipped it. */
function inBoth(names: readonly string[], others: readonly string[] = []): string[] {
  const left = [...others];
  return names.filter((name) => left.includes(name) && left.splice(left.indexOf(name), 1));
}

/** What the runs saw, by test file. A file that ran more than once, as in several projects, needs the most of each. */
function seenIn(runs: readonly Coverage[], baseline: Baseline, folder: string): Map<string, Seen> {
  const seen = new Map<string, Seen>();
  const nothing = (): Seen => ({ section: new Map(), isFull: true, skipped: [] });
  for (const run of runs) {
    const testFile = relative(folder, run.path);
    const { section, isFull, skipped } = seen.get(testFile) ?? nothing();
    for (const [key, entry] of sectionOf(run.counts, folder)) raise(section, key, entry);
    seen.set(testFile, { section, isFull: isFull && run.complete, skipped: [...skipped, ...(run.skipped ?? [])] });
  }
  // The entries of a deleted test file are dropped. If the files that ran are missing too, the reports are being merged
  // outside a checkout, and a missing file proves nothing.
  if (runs.some((run) => existsSync(run.path))) {
    for (const testFile of baseline.keys()) {
      const isGone = !seen.has(testFile) && !existsSync(resolve(folder, testFile));
      if (isGone) seen.set(testFile, nothing());
    }
  }
  return seen;
}

function sectionOf(counts: readonly Count[], folder: string): Section {
  const section: Section = new Map();
  for (const { source, message, count, reason } of counts) {
    const entry = { source: sourceKey(folder, source), message, count, ...(reason && { reason }) };
    entry.count += section.get(entryKey(entry))?.count ?? 0;
    section.set(entryKey(entry), entry);
  }
  return section;
}

function raise(section: Section, key: string, entry: Entry): void {
  if (entry.count > (section.get(key)?.count ?? 0)) section.set(key, entry);
}

function surplusIn(section: Section | undefined, other: Section): (Entry & { seen: number })[] {
  return [...(section ?? [])]
    .map(([key, entry]) => ({ ...entry, seen: other.get(key)?.count ?? 0 }))
    .filter(({ count, seen }) => count > seen);
}

function totalSurplus(section: Section, other: Section): number {
  return surplusIn(section, other).reduce((sum, { count, seen }) => sum + count - seen, 0);
}
