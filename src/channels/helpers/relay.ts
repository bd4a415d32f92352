import type { Output } from '../../fault/parts.js';
import { unrecorded } from '../../owners/state.js';
import type { Method } from '../../platform/patch.js';
import { shared } from '../../platform/shared.js';
import { addHeld } from '../../routing/release.js';
import type { Raised } from '../../routing/route.js';
import { hidingOwnFrames } from '../../stacks/trace.js';
import { during } from '../../values/values.js';
import { amendCourse, amendUncaught, markPrinted } from './amend.js';

// Some code answers a fault by printing it: a console filter of the user's, jsdom, a framework. While such code runs, what
// it prints is not a new fault. It is the output of the fault that is being relayed, and is held if that one is.

export interface Relay extends Raised {
  /** Whether anything has been printed for it, or would have been. */
  printed?: boolean;
}

/** Takes the text that a console of Node's or Jest's writes. */
export interface Written {
  text?: string;
}

const current = shared('relay', (): { relay?: Relay | undefined; written?: Written | undefined } => ({}));

export function currentRelay(): Relay | undefined {
  return current.relay;
}

export function relay<T>(relayed: Relay, fn: () => T): T {
  return during(current, 'relay', relayed, fn);
}

/** Notes output for a fault, and tells whether it is held. If not, the caller prints it at once. */
export function holdOutput(relayed: Relay, output: () => Output): boolean {
  relayed.printed = true;
  markPrinted(relayed.fault);
  if (relayed.fault?.route.held) addHeld(relayed.fault, [output()]);
  // Under `echo` an uncaught error has been printed already, and a dropped fault is printed nowhere.
  return relayed.held;
}

/** Notes that a fault has come on a console too. If that is the test's own, no mock has silenced it. */
export function markLogged({ fault }: Relay, target: Console): void {
  if (!fault || fault.channel === 'console') return;
  amendUncaught(fault, { logged: true });
  if (target === globalThis.console) amendCourse(fault, { switchedOff: false });
}

/** Calls the original function as if this library were not there: unrecorded, and with no frame of ours in sight. */
export function passOn(original: Method, self: unknown, args: unknown[]): unknown {
  return unrecorded(() => hidingOwnFrames(() => original.apply(self, args)));
}

/** Runs code that may print, and keeps the last text that a console has written meanwhile. */
export function keepingText<T>(written: Written, print: () => T): T {
  return during(current, 'written', written, print);
}

export function noteWritten(text: string): void {
  if (current.written) current.written.text = text;
}
