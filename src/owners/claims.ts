import type { TrackedFault } from '../fault/fault.js';
import { shared } from '../platform/shared.js';

// The three ways in which a test accounts for a fault. None is ever taken back.

const asserted = shared('asserted', () => new WeakSet<object>());

export function claim(fault: { claimed: boolean }): void {
  fault.claimed = true;
}

export function markSilenced(fault: { silenced: boolean }): void {
  fault.silenced = true;
}

/** For a framework's log of an error that has reached an assertion. */
export function markAsserted(fault: TrackedFault): void {
  asserted.add(fault);
}

export function wasAsserted(fault: object): boolean {
  return asserted.has(fault);
}
