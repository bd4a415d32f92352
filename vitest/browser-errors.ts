import { keepFromRunner } from '../src/channels/uncaught.js';
import { recordWindowError } from '../src/channels/window.js';
import type { Tap } from '../src/owners/runner.js';
import { fetchText } from '../src/platform/files.js';
import { read } from '../src/values/values.js';
import { workerState } from './internals.js';
import { plainError } from './tests.js';

// In browser mode Vitest's window listener is there first, and has no way to be passed by. When the user does not listen
// too, it reads the event's error and reports it; otherwise, or if that is null, it logs the message. So the getter
// shows when an error is unhandled and withholds one that was recorded, and that log is an echo.

const EVENTS = [
  { type: 'ErrorEvent', key: 'error', title: 'Error' },
  { type: 'PromiseRejectionEvent', key: 'reason', title: 'Unhandled Rejection' },
];

/** The place in Vitest's listener that the current call comes from, as its URL and line. */
function placeInCatcher(): RegExpExecArray | null {
  const frames = new Error().stack?.split('\n').slice(0, 8).join('\n') ?? '';
  return /(https?:\S*error-catcher\S*?):(\d+):\d+/.exec(frames);
}

let catcherLines: string[] | undefined;

/** Vitest 3 also reads the error just to log it, which only its source tells apart. */
function isBeingReported(): boolean {
  const [, url, line] = placeInCatcher() ?? [];
  if (!url) return false;
  catcherLines ??= fetchText(url).split('\n');
  return !catcherLines[Number(line) - 1]?.includes('console.error');
}

export function tapBrowser(): Tap {
  const removers = EVENTS.map(({ type, key, title }) => {
    const prototype = read(read(globalThis, type), 'prototype') as object;
    const descriptor = Object.getOwnPropertyDescriptor(prototype, key) as PropertyDescriptor;
    function get(this: Event): unknown {
      const error = descriptor.get?.call(this);
      if (error === null || error === undefined || !isBeingReported()) return error;
      const windowError = recordWindowError(this, error);
      windowError.escalated = true;
      windowError.held = keepFromRunner(
        windowError,
        () => void workerState()?.rpc.onUnhandledError(plainError(error), title),
      );
      return windowError.held ? null : error;
    }
    Object.defineProperty(prototype, key, { ...descriptor, get });
    return () => Object.defineProperty(prototype, key, descriptor);
  });
  return {
    remove() {
      for (const remove of removers) remove();
    },
  };
}

/** Whether this call of `console.error` is Vitest's log of the window error that is being dispatched. */
export function isVitestEcho(): boolean {
  return placeInCatcher() !== null;
}
