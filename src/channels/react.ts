import { state } from '../owners/state.js';
import { resolveTrace } from '../stacks/site.js';
import { captureTrace } from '../stacks/trace.js';
import { isPlainObject } from '../values/errors.js';
import { orUndefined, read } from '../values/values.js';

// React is no dependency. What is here uses the copy that the test file has loaded, if there is one.

/** The packages through which a DOM event passes on its way to a listener. */
const DISPATCHERS = ['jsdom', 'happy-dom', 'zone.js'];

function loadedReact(): unknown {
  return state.file?.runner.loadedReact?.();
}

/** The stack of the JSX that React is working on, from React 19.1 on. */
export function captureOwnerStack(): string | undefined {
  const capture = read(loadedReact(), 'captureOwnerStack');
  if (typeof capture !== 'function') return undefined;
  // React takes `prepareStackTrace` away while it reads that stack, and with it the runner's source maps.
  const found = Object.getOwnPropertyDescriptor(Error, 'prepareStackTrace');
  const { prepareStackTrace } = Error;
  if (found) Reflect.defineProperty(Error, 'prepareStackTrace', { get: () => prepareStackTrace, set() {} });
  const stack = orUndefined(() => capture());
  if (found) Reflect.defineProperty(Error, 'prepareStackTrace', found);
  return typeof stack === 'string' ? stack : undefined;
}

/**
 * Why React 18 is running the code that threw. It runs all of the user's code inside a DOM event, so that an error
 * reaches the window although React catches it. `retry` is its second go at a render that failed.
 */
export type Guard = 'handler' | 'render' | 'retry' | 'commit';

/** How many of React's frames lie between its guard and the function that retries a render. */
const RETRY_DEPTH = 8;

/** The guard that the window error which is being dispatched comes from. */
export function guardAround(callee: (...args: never[]) => unknown): Guard | undefined {
  const { all } = resolveTrace(captureTrace(callee));
  const start = all.findIndex((frame) => frame.kind !== 'tool' && !DISPATCHERS.includes(frame.package ?? ''));
  const [guard, , purpose = '', ...outer] = all.slice(start, start + RETRY_DEPTH).map(({ name }) => name);
  if (!guard?.includes('invokeGuardedCallback')) return undefined;
  if (purpose.includes('CatchFirstError')) return 'handler';
  if (!purpose.includes('beginWork')) return 'commit';
  return outer.some((name) => name.includes('recoverFromConcurrentError')) ? 'retry' : 'render';
}

/**
 * Whether this is what React's `act` gives for a sync callback, whose work is done. Its `then` only flushes what comes
 * later, where that of an async `act` waits for the callback's promise. Should React change, it has to be awaited.
 */
export function isFinishedAct(value: unknown): boolean {
  const then = isPlainObject(value) && read(value, 'then');
  const source = typeof then === 'function' ? Function.prototype.toString.call(then) : '';
  return source.includes('recursivelyFlushAsyncActWork') && !source.includes('.then(');
}
