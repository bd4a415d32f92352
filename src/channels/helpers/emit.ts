import { replacedByMock, type Tap } from '../../owners/runner.js';
import { isMock, isWrapper, type Method, replace, standIn, unwrapped } from '../../platform/patch.js';
import { shared } from '../../platform/shared.js';
import { during } from '../../values/values.js';

/** Handles one event of the process. `pass` emits it as usual, with these arguments or with others. */
export type EventHandler = (args: unknown[], pass: (args?: unknown[]) => unknown) => unknown;

const events = shared('process events', () => ({
  handlers: new Map<unknown, EventHandler>(),
  /** The event that is being passed on, which a wrapper further in must leave alone. */
  passing: undefined as unknown,
  /** Replaced by each installation. */
  isInFront: (): boolean => false,
}));

/** Puts a handler in front of an event's listeners. */
export function intercept(event: string, handler: EventHandler): void {
  events.handlers.set(event, handler);
}

function wrapEmit(inner: Method): Method {
  return function (...all) {
    const [event, ...args] = all;
    const handler = events.handlers.get(event);
    if (!handler || events.passing === event) return inner.apply(this, all);
    return handler(args, (passed = args) => during(events, 'passing', event, () => inner.call(this, event, ...passed)));
  };
}

/** Stands in front of a mock of `process.emit` too, until the function that this gives is called. */
export function interceptEverything(real: NodeJS.Process): () => void {
  return events.isInFront() ? () => {} : replace(real, 'emit', wrapEmit(real.emit as Method));
}

/**
 * Wraps `process.emit`, and keeps it wrapped. signal-exit, which Jest uses whenever it writes to its cache, assigns a
 * function that it saved earlier. So the property is an accessor, which wraps whatever is assigned but a mock.
 */
export function tapEmit(real: NodeJS.Process): Tap {
  const inFrontOf = (fn: Method): Method =>
    typeof fn !== 'function' || isMock(fn) || isWrapper(fn) ? fn : standIn(wrapEmit(fn), fn);
  let descriptor: PropertyDescriptor | undefined;
  let current: Method;
  const get = (): Method => current;
  const set = (assigned: Method): void => {
    current = inFrontOf(assigned);
  };
  const isInstalled = (): boolean => Object.getOwnPropertyDescriptor(real, 'emit')?.get === get;
  events.isInFront = () => isWrapper(real.emit);

  return {
    blindSpots: () =>
      isMock(real.emit) ? [replacedByMock('process.emit', ['rejection', 'exception'], ['fatal'])] : [],
    update() {
      if (isInstalled() || isMock(real.emit)) return;
      descriptor = Object.getOwnPropertyDescriptor(real, 'emit');
      set(real.emit as Method);
      const { enumerable = false } = descriptor ?? {};
      Object.defineProperty(real, 'emit', { get, set, configurable: true, enumerable });
    },
    remove() {
      events.handlers.clear();
      if (!isInstalled()) return;
      const value = unwrapped(current);
      Reflect.deleteProperty(real, 'emit');
      if (descriptor && 'value' in descriptor) Object.defineProperty(real, 'emit', { ...descriptor, value });
      else if (real.emit !== value) Reflect.set(real, 'emit', value);
    },
  };
}
