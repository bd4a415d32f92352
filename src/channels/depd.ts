import { TrackedFault } from '../fault/fault.js';
import { processes } from '../platform/node.js';
import { captureTrace } from '../stacks/trace.js';
import { messageOf } from '../text/format.js';
import { read } from '../values/values.js';
import type { BlindSpot, Sink, Tap } from './types.js';

const REMOVED: BlindSpot = {
  channels: ['process'],
  levels: ['warning'],
  onlyDeprecations: true,
  problem: 'The listeners for the process event "deprecation" were removed, so depd goes unrecorded.',
  solution: 'Remove only your own listener, with process.off.',
};

/** depd, which Express uses, writes straight to stderr unless the process has a listener for `deprecation`. */
export function tapDepd(sink: Sink): Tap {
  function listener(this: NodeJS.EventEmitter & NodeJS.Process, error: unknown): void {
    const namespace = String(read(error, 'namespace'));
    const message = messageOf(error);
    const muted = this.env.NO_DEPRECATION?.toLowerCase().split(/[ ,]+/) ?? [];
    const wouldPrint =
      this.listenerCount('deprecation') === 1 &&
      !this.noDeprecation &&
      !muted.some((name) => name === '*' || name === namespace.toLowerCase());

    const admission = sink.admit(true);
    if (admission === 'drop') return;
    if (admission === 'record') {
      const trace = captureTrace(listener, message);
      const given = { deprecation: true, context: { namespace } };
      const fault = new TrackedFault({
        level: 'warning',
        channel: 'process',
        message,
        args: [error],
        trace,
        error,
        given,
      });
      if (!wouldPrint) fault.mark({ shown: true });
      if (sink.deliver(fault, true)) return;
    }
    if (wouldPrint) this.stderr.write(`${namespace} deprecated ${message}\n`);
  }

  const emitters: NodeJS.EventEmitter[] = processes;
  const deaf = (): NodeJS.EventEmitter[] =>
    emitters.filter((each) => !each.listeners('deprecation').includes(listener));
  function repair(): void {
    for (const each of deaf()) each.on('deprecation', listener);
  }

  repair();
  return {
    blindSpots: () => (deaf().length > 0 ? [REMOVED] : []),
    repair,
    remove() {
      for (const each of emitters) each.off('deprecation', listener);
    },
  };
}
