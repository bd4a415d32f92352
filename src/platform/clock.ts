import { read } from '../values/values.js';
import { outerGlobal, realProcess } from './node.js';
import { shared } from './shared.js';

/** The real function, even where fake timers were installed before this library was loaded. */
function unfaked<Name extends 'setTimeout' | 'setImmediate' | 'Date'>(name: Name): (typeof globalThis)[Name] {
  const current = outerGlobal[name];
  return (read(read(current, 'clock'), `_${name}`) ?? current) as (typeof globalThis)[Name];
}

/** The timers that the user's fake clock does not control. */
export const realClock = shared('clock', () => ({
  setTimeout: unfaked('setTimeout'),
  setImmediate: unfaked('setImmediate'),
  now: unfaked('Date').now,
}));

/** Resolves once the rejections of the code that has run so far were reported. */
export function turn(): Promise<void> {
  // A browser queues its report after the microtasks, and so behind the first message.
  if (!realProcess) return nextMessage().then(nextMessage);
  const { setImmediate } = realClock();
  return new Promise((resolve) => setImmediate(resolve));
}

/** Like `turn`, and lets timers without a delay fire first. It costs a millisecond. */
export function fullTurn(): Promise<void> {
  const { setTimeout } = realClock();
  return new Promise((resolve) => setTimeout(resolve, 0)).then(turn);
}

/** How many timers keep Node alive; `undefined` where that cannot be known. */
export function pendingTimers(): number | undefined {
  return realProcess?.getActiveResourcesInfo?.().filter((kind) => kind === 'Timeout').length;
}

/** Runs a callback once the current synchronous run is over. Fake timers cannot hold it back. */
export function afterThisRun(callback: () => void): void {
  void Promise.resolve().then(callback);
}

const Channel = globalThis.MessageChannel;

function nextMessage(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new Channel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
}
