import type { TrackedFault } from '../fault/fault.js';
import type { Method } from '../platform/patch.js';
import { isObject } from '../values/values.js';
import type { Echoes } from './echoes.js';
import type { ProcessEvents } from './emit.js';
import { markHandledLate, offerFatal } from './fatal.js';
import type { Sink } from './types.js';

/**
 * Takes unhandled rejections and uncaught exceptions by wrapping `process.emit`. A listener would not do: it cannot keep
 * an asserted error from the runner, and its mere presence switches Vitest's own handling off.
 */
export function interceptUnhandled(sink: Sink, echoes: Echoes, real: NodeJS.Process, events: ProcessEvents): void {
  const rejections = new WeakMap<object, TrackedFault>();
  const emitter: NodeJS.EventEmitter = real;
  /** Under `--unhandled-rejections=strict` a rejection comes as an exception first. */
  let raisedAsException: TrackedFault | undefined;

  function listenersOf(event: string): { users: Method[]; handled: boolean } {
    const all = emitter.rawListeners(event) as Method[];
    const users = all.filter((listener) => !sink.runner.ownsListener(listener));
    return { users, handled: users.length > 0 && (sink.runner.yieldsToListeners || users.length === all.length) };
  }

  function take(event: string, args: unknown[], release: () => void): boolean {
    const [error, second] = args;
    const { users, handled } = listenersOf(event);
    const isRejection = event === 'unhandledRejection';
    const echoed = isRejection ? undefined : echoes.ofException(error);
    let outcome: { taken: boolean; fault: TrackedFault | undefined };

    if (echoed) {
      echoed.escalated = true;
      echoed.fault?.mark({ handled, release });
      outcome = echoed;
    } else if (isRejection && raisedAsException && raisedAsException.error === error) {
      outcome = { taken: true, fault: raisedAsException };
    } else {
      const channel = isRejection || second === 'unhandledRejection' ? 'rejection' : 'exception';
      outcome = offerFatal(sink, channel, error, { handled, release });
    }
    if (!outcome.taken) return false;

    raisedAsException = second === 'unhandledRejection' ? outcome.fault : undefined;
    if (isRejection && outcome.fault && isObject(second)) rejections.set(second, outcome.fault);
    for (const listener of users) listener.apply(real, args);
    return true;
  }

  for (const event of ['unhandledRejection', 'uncaughtException']) {
    events.intercept(event, (args, pass) => take(event, args, pass) || pass());
  }
  events.intercept('rejectionHandled', ([promise], pass) => {
    const fault = isObject(promise) ? rejections.get(promise) : undefined;
    if (fault) markHandledLate(fault);
    // Answering "heard" keeps Node from raising a second warning about the same promise.
    return pass() || fault !== undefined;
  });
}
