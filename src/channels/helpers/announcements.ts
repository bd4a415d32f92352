import type { TrackedFault } from '../../fault/fault.js';
import { askFrameworks, FRAMEWORKS } from '../../frameworks/index.js';
import type { Announced } from '../../frameworks/types.js';
import { currentCaller } from '../../owners/context.js';
import type { Owner, ThrownOn } from '../../owners/owner.js';
import type { Tap } from '../../owners/runner.js';
import { fileHolds, state } from '../../owners/state.js';
import { shared } from '../../platform/shared.js';
import { addHeld, takeHeld } from '../../routing/release.js';
import type { Raised } from '../../routing/route.js';
import { afterThisRun, turn } from '../../time/clock.js';
import { amendCourse, amendReading, amendUncaught, markPrinted } from './amend.js';

// A framework may log that an error is on its way, and then throw it on. If the test asserts on that error, nothing is left
// to claim. If it comes back as a fault, the announcement becomes a part of that one.

/** One without its error is of the next error in this turn of the event loop. */
interface Announcement extends ThrownOn {
  owner: Owner | undefined;
  /** Set until the current synchronous run is over, in which each guard that the error passes announces it again. */
  isUnwinding: boolean;
}

const open = shared('announcements', () => new Set<Announcement>());
const watchers = shared('assertions', (): Tap[] => []);

/** While a file's faults are held, it watches for the errors that frameworks throw on, and for the assertions on them. */
export function tapAssertions(): Tap {
  return {
    update() {
      if (watchers.length === 0 && fileHolds())
        watchers.push(
          ...FRAMEWORKS.flatMap(({ watch }) => (watch ? { remove: watch() } : [])),
          ...(state.file?.runner.tapAssertions?.() ?? []),
        );
      for (const each of watchers) each.update?.();
    },
    remove() {
      for (const each of watchers.splice(0)) each.remove?.();
    },
  };
}

export function noteThrownOn(thrown: ThrownOn): void {
  amendCourse(thrown.fault, { announces: true });
  if (fileHolds()) currentCaller().logOwner?.thrownOn.push(thrown);
  for (const each of watchers) each.update?.();
}

export function announcedBy(args: readonly unknown[], callers: () => string): Announced | undefined {
  return askFrameworks(({ announces }) => announces?.(args, callers));
}

export function noteAnnouncement(fault: TrackedFault, announced: Announced): void {
  const announcement = { ...announced, fault, owner: currentCaller().owner, isUnwinding: true };
  noteThrownOn(announcement);
  for (const each of open) if (!each.owner?.running && each.error !== undefined) open.delete(each);
  open.add(announcement);
  void afterThisRun(() => {
    announcement.isUnwinding = false;
  });
  if (announced.error === undefined) void turn().then(() => open.delete(announcement));
}

/** The announcement that a console call repeats. */
export function announcementRepeatedBy(args: readonly unknown[]): Raised | undefined {
  const last = open.size > 0 ? [...open].at(-1) : undefined;
  const next = last?.isUnwinding && announcedBy(args, () => '');
  return next && next.error === last.error
    ? { fault: last.fault, held: last.fault.route.held !== undefined }
    : undefined;
}

/** Joins to an error's fault the announcement of that error, if there is one. */
export function joinAnnouncement({ fault }: Raised): void {
  if (open.size === 0 || fault?.error === undefined) return;
  const { owner } = currentCaller();
  const isOfIt = (each: Announcement): boolean =>
    each.error === undefined ? each.isUnwinding || fault.channel !== 'console' : each.error === fault.error;
  const found = [...open].findLast((each) => each.owner === owner && isOfIt(each));
  if (!found) return;
  open.delete(found);
  const { fault: earlier } = found;
  if (earlier.error === undefined) amendReading(fault, { detail: earlier.reading.text ?? earlier.message });
  amendReading(fault, { clue: earlier.reading.clue ?? fault.reading.clue });
  // What has been claimed, or would lose its output, stays a fault of its own.
  if (earlier.claimed || earlier.silenced || (earlier.route.held && !fault.route.held)) return;
  addHeld(fault, takeHeld(earlier), 'first');
  amendReading(fault, { otherMessages: [earlier.message] });
  amendUncaught(fault, { logged: true });
  markPrinted(fault);
  const without = (faults: TrackedFault[]): TrackedFault[] => faults.filter((each) => each !== earlier);
  for (const { contents } of [...state.scopes, ...(owner ? [owner] : [])]) contents.faults = without(contents.faults);
  if (owner) owner.charged = without(owner.charged);
}
