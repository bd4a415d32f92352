import { keepFromRunner } from '../../src/channels/unhandled/uncaught.js';
import { recordWindowError } from '../../src/channels/unhandled/window.js';
import type { Tap } from '../../src/owners/runner.js';
import { fetchText } from '../../src/platform/files.js';
import { captureTrace } from '../../src/stacks/trace.js';
import { read } from '../../src/values/values.js';

// In browser mode Vitest's window listener is there first, and has no way to be passed by. When the user does not listen
// too, it reads the event's error and reports it; otherwise, or if that is null, it logs the error or its message. So
// getters record the event as soon as Vitest looks at it, and withhold an error that is held. That log is an echo.

const EVENTS = [
  { type: 'ErrorEvent', key: 'error', title: 'Error' },
  { type: 'PromiseRejectionEvent', key: 'reason', title: 'Unhandled Rejection' },
];

const EVENT_TYPES: unknown[] = ['error', 'unhandledrejection'];

/** The place in Vitest's listener that the current call comes from, as its URL and line. */
function placeInCatcher(): RegExpExecArray | null {
  const frames = String(read(captureTrace(placeInCatcher), 'stack'))
    .split('\n', 8)
    .join('\n');
  return /(https?:\S*error-catcher\S*?):(\d+):\d+/.exec(frames);
}

let catcherLines: string[] | undefined;
let isLooking = false;

/** Vitest 3 also reads the error just to log it, which only its source tells apart. */
function isBeingReported([, url = '', line]: RegExpExecArray): boolean {
  catcherLines ??= fetchText(url).split('\n');
  return !catcherLines[Number(line) - 1]?.includes('console.error');
}

/** Lets `look` replace what a getter of an event gives. It gives a function that undoes this. */
function wrapGetter(
  type: string,
  key: string,
  look: (event: Event, value: unknown, place: RegExpExecArray) => unknown,
): () => void {
  const prototype = read(read(globalThis, type), 'prototype') as object;
  const descriptor = Object.getOwnPropertyDescriptor(prototype, key) as PropertyDescriptor;
  function get(this: Event): unknown {
    const value = descriptor.get?.call(this);
    const place = !isLooking && value !== null && value !== undefined && placeInCatcher();
    if (!place) return value;
    isLooking = true;
    try {
      return look(this, value, place);
    } finally {
      isLooking = false;
    }
  }
  Object.defineProperty(prototype, key, { ...descriptor, get });
  return () => Object.defineProperty(prototype, key, descriptor);
}

/** Gives Vitest an error that was kept from it, under this title. */
export type Escalate = (error: unknown, title: string) => void;

export function tapBrowser(escalate: Escalate): Tap {
  const removers = EVENTS.map(({ type, key, title }) =>
    wrapGetter(type, key, (event, error, place) => {
      const windowError = recordWindowError(event, error);
      if (!isBeingReported(place)) return error;
      windowError.escalated = true;
      windowError.held = keepFromRunner(windowError, () => escalate(error, title));
      return windowError.held ? null : error;
    }),
  );
  removers.push(
    wrapGetter('ErrorEvent', 'message', (event, message) => {
      if (message !== '') recordWindowError(event, read(event, 'error') ?? message);
      return message;
    }),
  );
  return {
    remove() {
      for (const remove of removers) remove();
    },
  };
}

/** Whether this call of `console.error` is Vitest's log of the window error that is being dispatched. */
export function isVitestEcho(followsError: boolean): boolean {
  // React 18 overwrites `event` while it runs the user's code.
  return (followsError || EVENT_TYPES.includes(read(read(globalThis, 'event'), 'type'))) && placeInCatcher() !== null;
}
