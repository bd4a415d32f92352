import { unpatched } from '../frameworks/index.js';
import { outerGlobal, realProcess } from '../platform/node.js';
import { shared } from '../platform/shared.js';
import { read } from '../values/values.js';

type TimerName = 'setTimeout' | 'setImmediate' | 'clearImmediate' | 'Date';

/** The real function, even where fake timers or a framework replaced it before this library was loaded. */
function unfaked<Name extends TimerName>(name: Name): (typeof globalThis)[Name] {
  const current = unpatched(outerGlobal, name);
  return (read(read(current, 'clock'), `_${name}`) ?? current) as (typeof globalThis)[Name];
}

/** The timers that the user's fake clock does not control, and the engine's own Promise. */
export const realClock = shared('clock', () => ({
  setTimeout: unfaked('setTimeout'),
  setImmediate: unfaked('setImmediate'),
  clearImmediate: unfaked('clearImmediate'),
  now: unfaked('Date').now,
  Promise: (async () => {})().constructor as PromiseConstructor,
  MessageChannel: realProcess ? undefined : globalThis.MessageChannel,
}));

/** Waits one turn of the event loop, after which the rejections of the code that has run so far were reported. */
export async function turn(): Promise<void> {
  const { setImmediate, MessageChannel } = realClock;
  if (!MessageChannel) return await new realClock.Promise((resolve) => setImmediate(resolve));
  // A browser queues its report after the microtasks, and so behind the first message.
  await nextMessage(new MessageChannel());
  await nextMessage(new MessageChannel());
}

/** Like `turn`, and lets timers without a delay fire first. It costs a millisecond. */
export async function fullTurn(): Promise<void> {
  const { setTimeout } = realClock;
  await new realClock.Promise((resolve) => setTimeout(resolve, 0));
  await turn();
}

/** Runs a callback once the current synchronous run is over. Fake timers cannot hold it back. */
export async function afterThisRun(callback: () => void): Promise<void> {
  await undefined;
  callback();
}

/** Like `Promise.resolve`, but calls `then` at once: a framework may allow just two microtasks for that. */
export function promiseOf(pending: PromiseLike<unknown>): Promise<unknown> {
  return new realClock.Promise((resolve, reject) => pending.then(resolve, reject));
}

/** Leaves a rejection unhandled, for Node or the browser to report even where the global Promise is a library's. */
export async function rejectNatively(reason: unknown): Promise<void> {
  throw reason;
}

function nextMessage({ port1, port2 }: MessageChannel): Promise<void> {
  return new realClock.Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
}
