import { state } from '../owners/state.js';
import { lazy } from '../platform/lazy.js';
import { captureTrace } from '../stacks/trace.js';
import { isPlainObject } from '../values/errors.js';
import { isObject, isThenable, orUndefined, read } from '../values/values.js';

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

/** Whether the window error that is being dispatched comes from React 18, which runs components inside a DOM event. */
export function isInReactsGuard(callee: (...args: never[]) => unknown): boolean {
  const { all } = lazy().resolveTrace(captureTrace(callee));
  return (
    all.find((frame) => frame.kind !== 'tool' && !DISPATCHERS.includes(frame.package ?? ''))?.package === 'react-dom'
  );
}

/** Where React 19 and React 18 keep the work of an `act` that is under way. */
function actQueue(): [holder: object, key: string] | undefined {
  const react = loadedReact();
  const current = read(react, '__CLIENT_INTERNALS_DO_NOT_USE_OR_WARN_USERS_THEY_CANNOT_UPGRADE');
  const earlier = read(read(react, '__SECRET_INTERNALS_DO_NOT_USE_OR_YOU_WILL_BE_FIRED'), 'ReactCurrentActQueue');
  if (isObject(current) && current.actQueue === null) return [current, 'actQueue'];
  return isObject(earlier) && earlier.current === null ? [earlier, 'current'] : undefined;
}

/**
 * Runs `fn`, and tells whether its value is still to be waited for. React's `act` gives the same kind of thenable for a
 * sync and an async callback; only after a sync one has it opened its queue and closed it again. Where that cannot be
 * seen, the value counts as pending, and an assertion that is not awaited then fails.
 */
export function runMindingAct(fn: () => unknown): { value: unknown; isPending: boolean } {
  const [holder, key] = actQueue() ?? [];
  const found = holder && key && Object.getOwnPropertyDescriptor(holder, key);
  if (!found) {
    const value = fn();
    return { value, isPending: isThenable(value) };
  }

  let queue: unknown = null;
  let wasOpened = false;
  const set = (next: unknown): void => {
    queue = next;
    wasOpened ||= next !== null;
  };
  Object.defineProperty(holder, key, { get: () => queue, set });
  try {
    const value = fn();
    const isFinishedAct = wasOpened && queue === null && isPlainObject(value) && Object.keys(value).join() === 'then';
    return { value, isPending: isThenable(value) && !isFinishedAct };
  } finally {
    if ('value' in found) Object.defineProperty(holder, key, { ...found, value: queue });
    else Reflect.set(Object.defineProperty(holder, key, found), key, queue);
  }
}
