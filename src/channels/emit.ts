import { isMock, type Method, retire, unwrapped } from '../platform/patch.js';
import { replacedByMock, type Tap } from './types.js';

/** Handles one event of the process. `pass` emits it as usual. */
export type EventHandler = (args: unknown[], pass: () => unknown) => unknown;

export interface ProcessEvents extends Tap {
  /** Puts a handler in front of the event's listeners. */
  intercept(event: string, handler: EventHandler): void;
}

const PROBE = Symbol('probe');

/**
 * Wraps `process.emit`, and keeps it wrapped. signal-exit, which Jest uses whenever it writes to its cache, assigns a
 * function that it saved earlier. So the property is an accessor, which wraps whatever would pass this one by.
 */
export function tapEmit(real: NodeJS.Process): ProcessEvents {
  const handlers = new Map<unknown, EventHandler>();
  const wrappers = new Map<Method, Method>();
  let probed = false;

  function wrap(inner: Method): Method {
    const wrapper: Method = function (...args) {
      probed ||= args[0] === PROBE;
      const handler = handlers.get(args[0]);
      return handler ? handler(args.slice(1), () => inner.apply(this, args)) : inner.apply(this, args);
    };
    wrappers.set(inner, wrapper);
    return wrapper;
  }

  function inFrontOf(assigned: Method): Method {
    if (typeof assigned !== 'function' || isMock(assigned)) return assigned;
    const inner = unwrapped(assigned);
    probed = false;
    if (wrappers.size > 0 && !wrappers.has(inner)) inner.call(real, PROBE);
    return probed ? inner : (wrappers.get(inner) ?? wrap(inner));
  }

  const descriptor = Object.getOwnPropertyDescriptor(real, 'emit');
  const found = real.emit as Method;
  let current = inFrontOf(found);
  const get = (): Method => current;
  const set = (assigned: Method): void => {
    current = inFrontOf(assigned);
  };
  if (!isMock(found))
    Object.defineProperty(real, 'emit', { get, set, configurable: true, enumerable: descriptor?.enumerable ?? false });

  return {
    intercept: (event, handler) => handlers.set(event, handler),
    blindSpots: () =>
      isMock(real.emit) ? [replacedByMock('process.emit', ['rejection', 'exception'], ['fatal'])] : [],
    remove() {
      handlers.clear();
      for (const [inner, wrapper] of wrappers) retire(wrapper, inner);
      if (Object.getOwnPropertyDescriptor(real, 'emit')?.get !== get) return;
      const value = unwrapped(current);
      const own = descriptor && 'value' in descriptor ? descriptor : undefined;
      Reflect.deleteProperty(real, 'emit');
      if (own) Object.defineProperty(real, 'emit', { ...own, value });
      else if (real.emit !== value) Reflect.set(real, 'emit', value);
    },
  };
}
