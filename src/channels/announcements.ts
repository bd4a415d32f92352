import type { TrackedFault } from '../fault/fault.js';
import { askFrameworks } from '../frameworks/index.js';
import { currentCaller } from '../owners/context.js';
import type { Owner } from '../owners/owner.js';
import { anythingHolds, state } from '../owners/state.js';
import { shared } from '../platform/shared.js';
import { currentSources, sourceOf } from '../platform/sources.js';
import type { Raised } from '../routing/route.js';
import { afterThisRun, turn } from '../time/clock.js';

// A framework may log that an error is on its way, and then throw it on. If the test asserts on that throw, nothing is left
// to claim. If it comes back as a fault, the announcement becomes a part of that one.

interface Announcement {
  fault: TrackedFault;
  owner: Owner | undefined;
  /** Absent where the framework has not logged it. It is then the next error in this turn of the event loop. */
  error?: unknown;
  /** Set until the current synchronous run is over, in which each guard that the error passes announces it again. */
  isUnwinding: boolean;
}

const open = shared('announcements', () => new Set<Announcement>());

export function announcedBy(args: readonly unknown[], callers: () => string): Pick<Announcement, 'error'> | undefined {
  return askFrameworks(({ announces }) => announces?.(args, callers));
}

export function noteAnnouncement(fault: TrackedFault, announced: Pick<Announcement, 'error'>): void {
  const announcement = { ...announced, fault, owner: currentCaller().owner, isUnwinding: true };
  if (anythingHolds() && assertsThrow(fault.notes.test?.name)) fault.notes.rethrown = true;
  for (const each of open) if (!each.owner?.running && 'error' in each) open.delete(each);
  open.add(announcement);
  void afterThisRun(() => {
    announcement.isUnwinding = false;
  });
  if (!('error' in announced)) void turn().then(() => open.delete(announcement));
}

const THROW_ASSERTION = /\btoThrow|\.(rejects|throws?)\b|\bthrownBy\b|\bcatch\s*\(\w[^)]*\)\s*\{/;
const NEXT_TEST = /\n\s*(test|it|describe)\b[\w.]*\s*[(`]/;

/**
 * Nothing tells who has caught an error, and the app's own code may have swallowed it. So the test's source has to
 * assert on a throw, or catch one by name. Where its title is not found, that goes for its file.
 */
function assertsThrow(test: string | undefined): boolean {
  if (test === undefined) return false;
  const source = sourceOf(currentSources().testFile);
  const title = test.split(' > ').at(-1);
  const bodies = ["'", '"', '`'].flatMap((quote) => source.split(quote + title + quote).slice(1));
  return (bodies.length > 0 ? bodies.map((body) => body.split(NEXT_TEST, 1)[0] ?? '') : [source]).some((body) =>
    THROW_ASSERTION.test(body),
  );
}

/** The announcement that a console call repeats. */
export function announcementRepeatedBy(args: readonly unknown[]): Raised | undefined {
  const last = open.size > 0 ? [...open].at(-1) : undefined;
  const isRepeat = last?.isUnwinding && !('error' in last) && announcedBy(args, () => '');
  return isRepeat ? { fault: last.fault, held: last.fault.notes.held !== undefined } : undefined;
}

/** Joins to an error's fault the announcement of that error, if there is one. */
export function joinAnnouncement({ fault }: Raised): void {
  if (open.size === 0 || fault?.error === undefined) return;
  const { owner } = currentCaller();
  const isOfIt = (each: Announcement): boolean =>
    'error' in each ? each.error === fault.error : each.isUnwinding || fault.channel !== 'console';
  const found = [...open].findLast((each) => each.owner === owner && isOfIt(each));
  if (!found) return;
  open.delete(found);
  const { fault: earlier } = found;
  const { notes } = fault;
  if (!('error' in found)) notes.detail = earlier.notes.text ?? earlier.message;
  // What has been claimed, or would lose its output, stays a fault of its own.
  if (earlier.claimed || earlier.silenced || (earlier.notes.held && !notes.held)) return;
  notes.held?.unshift(...(earlier.notes.held ?? []));
  Object.assign(notes, fault.channel !== 'console' && { logged: true, printed: true }, {
    announcedAs: earlier.message,
  });
  earlier.notes.held = undefined;
  const without = (faults: TrackedFault[]): TrackedFault[] => faults.filter((each) => each !== earlier);
  for (const { contents } of [...state.scopes, ...(owner ? [owner] : [])]) contents.faults = without(contents.faults);
  if (owner) owner.charged = without(owner.charged);
}
