import { fileHolds, state, unfelt } from '../../owners/state.js';
import { emitsUnhandled, realProcess } from '../../platform/node.js';
import { shared } from '../../platform/shared.js';
import { realClock, rejectNatively, turn } from '../../time/clock.js';
import { read } from '../../values/values.js';
import { interceptEverything } from '../helpers/emit.js';

// Node reports unhandled rejections, in their order, as soon as its tick and microtask queues are empty. So when a
// rejection of our own is reported, all earlier ones have been, and no timer, immediate or I/O callback has run.

interface Wait {
  over: Promise<void>;
  end(): void;
  /** Takes the marker back, so that it cannot reach the runner. */
  cancel(): void;
}

/** A rejection of our own that stands for those which a marker has brought forward. */
interface Witness {
  rejected: Promise<void>;
  callbacks: (() => void)[];
}

const marker = shared('marker', (): { reason: object; wait?: Wait | undefined; witness?: Witness | undefined } => ({
  // Node takes a reason with a stack for an error, and passes it on as it is.
  reason: { stack: 'expect-faults is waiting for rejections' },
}));

/** Resolves once the rejections of the code that has run so far were reported. */
export function rejectionsLanded(): Promise<void> | undefined {
  if (!state.taps || state.file?.runner.arrivals) return undefined;
  // Only Node has such a way. Elsewhere the wait lets timers run, so it is made only where faults are wanted.
  if (!realProcess || !emitsUnhandled) return fileHolds() ? turn() : undefined;
  // A domain would take the marker for an error of its own.
  if (read(realProcess, 'domain')) return unfelt(turn());
  marker.wait ??= startWait(realProcess);
  return marker.wait.over;
}

function startWait(real: NodeJS.Process): Wait {
  const { setImmediate, clearImmediate } = realClock;
  const stepBack = interceptEverything(real);
  let end = (): void => {};
  const ended = new realClock.Promise<void>((resolve) => {
    end = resolve;
  });
  const rejected = rejectNatively(marker.reason);
  const cancel = (): void => {
    rejected.catch(() => {});
    end();
  };
  // A tick that throws makes Node put off the rest, and something else may take the marker.
  const fallback = setImmediate(cancel);

  async function finish(): Promise<void> {
    await unfelt(ended);
    clearImmediate(fallback);
    stepBack();
    marker.wait = undefined;
  }
  return { over: finish(), end, cancel };
}

/** Whether Node is reporting rejections because of a marker, and so earlier than it would under the bare runner. */
export function isWaitingForMarker(): boolean {
  return marker.wait !== undefined;
}

export function isMarker(reason: unknown): boolean {
  return reason === marker.reason;
}

/** Calls back when Node, left to itself, would have reported a rejection that it is reporting early. */
export function whenDue(callback: () => void): void {
  marker.witness ??= { rejected: rejectNatively(marker.reason), callbacks: [] };
  marker.witness.callbacks.push(callback);
}

export function markerLanded(promise: unknown): void {
  const { witness, wait } = marker;
  if (!witness || promise !== witness.rejected) wait?.end();
  else if (wait) witness.rejected = rejectNatively(marker.reason);
  else {
    marker.witness = undefined;
    for (const callback of witness.callbacks) callback();
  }
}

export function cancelMarker(): void {
  marker.wait?.cancel();
  marker.witness?.rejected.catch(() => {});
  marker.witness = undefined;
}
