import { TrackedFault } from '../fault/fault.js';
import { type Method, patch } from '../platform/patch.js';
import { formatMessage } from '../text/format.js';
import { isObject, read } from '../values/values.js';
import type { Echoes, WindowError } from './echoes.js';
import { markHandledLate, offerFatal } from './fatal.js';
import type { Sink, Tap } from './types.js';

const rejections = new WeakMap<object, TrackedFault>();
const windowErrors = new WeakMap<Event, WindowError>();

/**
 * Records an `error` or `unhandledrejection` event of the window, once. It counts as handled until the runner shows,
 * by escalating it, that no listener of the user's is there to deal with it.
 */
export function recordWindowError(sink: Sink, echoes: Echoes, event: Event, error: unknown): WindowError {
  let windowError = windowErrors.get(event);
  if (windowError) return windowError;
  const channel = event.type === 'error' ? 'exception' : 'rejection';
  const earlier = channel === 'exception' ? echoes.ofWindowError(error) : undefined;
  const { taken, fault } = earlier ?? offerFatal(sink, channel, error, { handled: true });
  windowError = { error, event, taken, fault };
  windowErrors.set(event, windowError);
  echoes.remember(windowError);
  const promise = read(event, 'promise');
  if (fault && isObject(promise)) rejections.set(promise, fault);
  return windowError;
}

export function tapWindow(sink: Sink, echoes: Echoes): Tap | undefined {
  const jsdom = read(globalThis, 'jsdom');
  const window = (read(jsdom, 'window') ?? read(globalThis, 'window')) as (Window & typeof globalThis) | undefined;
  if (typeof window?.addEventListener !== 'function') return undefined;

  const listeners: Record<string, (event: Event) => void> = {
    error(event) {
      // An element's own `error` event, such as that of a broken image, passes the window on its way down.
      const error =
        read(event.target, 'nodeType') === undefined ? (read(event, 'error') ?? read(event, 'message')) : undefined;
      if (error !== undefined && error !== '') recordWindowError(sink, echoes, event, error);
    },
    unhandledrejection: (event) => recordWindowError(sink, echoes, event, read(event, 'reason')),
    rejectionhandled(event) {
      const fault = rejections.get(read(event, 'promise') as object);
      if (fault) markHandledLate(fault);
    },
  };
  const { addEventListener, removeEventListener } = uncountedMethods(window);
  for (const [type, listener] of Object.entries(listeners)) addEventListener.call(window, type, listener, true);

  const virtualConsole = read(jsdom, 'virtualConsole') as NodeJS.EventEmitter | undefined;
  const complaints =
    virtualConsole && patch(virtualConsole, 'emit', (emit) => wrapComplaints(sink, echoes, virtualConsole, emit));

  return {
    remove() {
      for (const [type, listener] of Object.entries(listeners)) removeEventListener.call(window, type, listener, true);
      complaints?.restore();
    },
  };
}

/** The runners count calls of the window's own `addEventListener`, and stop escalating errors after the first. */
function uncountedMethods(window: Window & typeof globalThis): EventTarget {
  try {
    window.EventTarget.prototype.removeEventListener.call(window, 'error', () => {});
    return window.EventTarget.prototype;
  } catch {
    // With happy-dom, Vitest's window only forwards to the real one, and counts nothing.
    return window;
  }
}

/** Under Vitest, jsdom prints its complaints past the test's console. Under Jest they arrive as `console.error`. */
function wrapComplaints(sink: Sink, echoes: Echoes, virtualConsole: NodeJS.EventEmitter, emit: Method): Method {
  const [printer] = virtualConsole.listeners('jsdomError');

  function take(error: unknown): boolean {
    const echoed = echoes.ofConsoleError([error]);
    if (echoed) return echoed.taken;
    const admission = sink.admit(true);
    if (admission !== 'record') return admission === 'drop';
    const args = [error];
    const message = formatMessage(args);
    return sink.deliver(
      new TrackedFault({ level: 'error', channel: 'console', message, args, trace: error, error }),
      true,
    );
  }

  return function (...args) {
    if (args[0] !== 'jsdomError') return emit.apply(this, args);
    if (!take(args[1])) return sink.unrecorded(() => emit.apply(this, args));
    for (const listener of virtualConsole.rawListeners('jsdomError'))
      if (listener !== printer) listener.call(this, args[1]);
    return true;
  };
}
