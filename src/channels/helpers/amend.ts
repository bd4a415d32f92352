import type { TrackedFault } from '../../fault/fault.js';
import type { Course, Reading, Uncaught } from '../../fault/parts.js';

// How a channel adds what it learns of an event after it has raised that. One that was not recorded has no fault.

export function amendReading(fault: TrackedFault | undefined, changes: Reading): void {
  if (fault) Object.assign(fault.reading, changes);
}

export function amendCourse(fault: TrackedFault | undefined, changes: Course): void {
  if (fault) Object.assign(fault.course, changes);
}

export function amendUncaught(fault: TrackedFault | undefined, changes: Partial<Uncaught>): void {
  if (fault?.course.uncaught) Object.assign(fault.course.uncaught, changes);
}

/** Notes that the environment prints something for an error, even if that is handled. */
export function markPrinted(fault: TrackedFault | undefined): void {
  if (fault?.custody.with === 'handler') amendUncaught(fault, { custody: { with: 'handler', isPrinted: true } });
}
