import { unpatched } from '../frameworks/index.js';
import { builtin, emitsUnhandled, outerGlobal, realProcess } from '../platform/node.js';
import { shared } from '../platform/shared.js';
import { read } from '../values/values.js';

/** The real function, even where fake timers or a framework replaced it before this library was loaded. */
export function unfaked<Holder extends object, Name extends keyof Holder & string>(
  holder: Holder,
  name: Name,
): Holder[Name] {
  const behind = (fn: unknown): unknown => {
    const replaced = read(read(fn, 'clock'), `_${name}`);
    return replaced ? behind(replaced) : fn;
  };
  return behind(unpatched(holder, name)) as Holder[Name];
}

/** A stub of a global does not reach Node's module. In a sandbox it is the module that an earlier file may have faked. */
const timers = ((emitsUnhandled && outerGlobal === globalThis && builtin('timers')) ||
  outerGlobal) as typeof globalThis;

/** The timers that the user's fake clock does not control, and the engine's own Promise. */
export const realClock = shared('clock', () => ({
  setTimeout: unfaked(timers, 'setTimeout'),
  setImmediate: unfaked(timers, 'setImmediate'),
  clearImmediate: unfaked(timers, 'clearImmediate'),
  now: unfaked(outerGlobal, 'Date').now,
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
