import type { TrackedFault } from '../../fault/fault.js';
import { askFrameworks, FRAMEWORKS, unpatched } from '../../frameworks/index.js';
import { currentCaller } from '../../owners/context.js';
import type { Tap } from '../../owners/runner.js';
import { anythingHolds, state } from '../../owners/state.js';
import { isMock, type Method, Patches } from '../../platform/patch.js';
import { shared } from '../../platform/shared.js';
import type { Raised } from '../../routing/route.js';
import { resolveTrace } from '../../stacks/site.js';
import { captureTrace, hidingOwnFrames } from '../../stacks/trace.js';
import { isObject, read } from '../../values/values.js';
import { raiseConsoleCall } from '../console/call.js';
import { amendCourse } from '../helpers/amend.js';
import { echoOf, rememberWindowError, takeEarlierReport, type WindowError } from '../helpers/echoes.js';
import { relay } from '../helpers/relay.js';
import { markHandledLate, raiseUncaught } from './uncaught.js';

const seen = shared('window', () => ({
  rejections: new WeakMap<object, TrackedFault>(),
  events: new WeakMap<Event, WindowError>(),
}));

/**
 * Records an `error` or `unhandledrejection` event of the window, once. It counts as handled until the runner shows,
 * by escalating it, that no listener of the user's is there to deal with it.
 */
export function recordWindowError(event: Event, error: unknown): WindowError {
  const known = seen.events.get(event);
  // In Firefox and WebKit, Vitest's listener comes after ours, in a run of its own.
  if (known) return rememberWindowError(known);
  const channel = event.type === 'error' ? 'exception' : 'rejection';
  const guard = channel === 'exception' ? guardAround() : undefined;
  const earlier = channel === 'exception' ? takeEarlierReport({ error, guard }) : undefined;
  // An error that a framework catches goes no further than the console, where a mock may silence it.
  const switchedOff = guard !== undefined && isMock(console.error);
  const { held, fault }: Raised =
    earlier ?? (mayBeLeftOver() ? { held: false } : raiseUncaught(channel, error, { switchedOff }));
  if (!guard) amendCourse(fault, { switchedOff: false, announces: false });
  const windowError = { error, event, held, fault, guard, isRepeat: earlier !== undefined };
  seen.events.set(event, windowError);
  const promise = read(event, 'promise');
  if (fault && isObject(promise)) seen.rejections.set(promise, fault);
  return rememberWindowError(windowError);
}

/**
 * Whether an error may be of an earlier test than the one that is running, which a page has no async context to tell.
 * Where nothing wants faults it is then left to the runner, so that no other test fails for it.
 */
function mayBeLeftOver(): boolean {
  if (!state.file?.unlanded || anythingHolds() || !currentCaller().owner?.test) return false;
  return resolveTrace(captureTrace(mayBeLeftOver)).frames.length === 0;
}

/** The packages through which a DOM event passes on its way to a listener. */
const DISPATCHERS = ['jsdom', 'happy-dom', ...FRAMEWORKS.flatMap(({ dispatcher }) => dispatcher ?? [])];

/** Set where the error that is being dispatched comes from a framework which catches it. */
function guardAround(): string | undefined {
  const { all } = resolveTrace(captureTrace(recordWindowError));
  const start = all.findIndex((frame) => frame.kind !== 'tool' && !DISPATCHERS.includes(frame.package ?? ''));
  return start < 0 ? undefined : askFrameworks(({ caught }) => caught?.guardOf(all.slice(start)));
}

export function tapWindow(): Tap | undefined {
  const jsdom = read(globalThis, 'jsdom');
  const window = (read(jsdom, 'window') ?? read(globalThis, 'window')) as (Window & typeof globalThis) | undefined;
  if (typeof window?.addEventListener !== 'function') return undefined;

  const listeners: Record<string, (event: Event) => void> = {
    error(event) {
      // An element's own `error` event, such as that of a broken image, passes the window on its way down.
      const error =
        read(event.target, 'nodeType') === undefined ? (read(event, 'error') ?? read(event, 'message')) : undefined;
      if (error !== undefined && error !== '') recordWindowError(event, error);
    },
    // A framework may call these listeners for its own promises too, which promises.ts has recorded.
    unhandledrejection: (event) => event.target && recordWindowError(event, read(event, 'reason')),
    rejectionhandled(event) {
      const fault = seen.rejections.get(read(event, 'promise') as object);
      if (fault) markHandledLate(fault);
    },
  };
  const { add, remove } = uncountedMethods(window);
  for (const [type, listener] of Object.entries(listeners)) add.call(window, type, listener, true);

  const patches = new Patches();
  const virtualConsole = read(jsdom, 'virtualConsole');
  if (isObject(virtualConsole)) patches.wrap(virtualConsole, 'emit', wrapComplaints);

  return {
    remove() {
      for (const [type, listener] of Object.entries(listeners)) remove.call(window, type, listener, true);
      patches.restore();
    },
  };
}

/** The runners count calls of the window's own `addEventListener`, and stop escalating errors after the first. */
function uncountedMethods(window: Window & typeof globalThis): Record<'add' | 'remove', Method> {
  // Through a framework's method a listener would run after those that were there before it, such as the runner's.
  const methodsOf = (target: object): Record<'add' | 'remove', Method> => ({
    add: unpatched(target, 'addEventListener') as Method,
    remove: unpatched(target, 'removeEventListener') as Method,
  });
  try {
    const methods = methodsOf(window.EventTarget.prototype);
    methods.remove.call(window, 'error', () => {});
    return methods;
  } catch {
    // With happy-dom, Vitest's window only forwards to the real one, and counts nothing.
    return methodsOf(window);
  }
}

/** Under Vitest, jsdom prints only the text of its complaints. Taken here, they keep their error, as under Jest. */
function wrapComplaints(emit: Method): Method {
  return function wrapper(...args) {
    const [event, error] = args;
    const callOn = (): unknown => hidingOwnFrames(() => emit.apply(this, args));
    if (event !== 'jsdomError') return callOn();
    return relay(
      echoOf('error', [error]) ?? raiseConsoleCall({ level: 'error', args: [error], callee: wrapper }),
      callOn,
    );
  };
}
