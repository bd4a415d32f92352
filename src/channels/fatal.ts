import { TrackedFault } from '../fault/fault.js';
import { messageOf } from '../text/format.js';
import type { Sink } from './types.js';

/** Offers an error that nobody caught. `taken` says whether it must be kept from the runner. */
export function offerFatal(
  sink: Sink,
  channel: 'rejection' | 'exception',
  error: unknown,
  extras: TrackedFault['extras'],
): { taken: boolean; fault: TrackedFault | undefined } {
  const admission = sink.runner.isAssertion(error) ? 'pass' : sink.admit(false);
  if (admission !== 'record') return { taken: admission === 'drop', fault: undefined };
  const fault = new TrackedFault({
    level: 'fatal',
    channel,
    message: messageOf(error),
    args: [error],
    trace: error,
    error,
  });
  fault.mark(extras);
  return { taken: sink.deliver(fault, false), fault };
}

/** A rejection that gets its handler after all is a warning, as it is for Node. */
export function markHandledLate(fault: TrackedFault): void {
  fault.level = 'warning';
  fault.mark({ handledLate: true });
}
