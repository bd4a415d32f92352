import type { TestInfo } from '@playwright/test';
import { realClock } from '../../src/time/clock.js';

// Every wait is a part of the test's own timeout, so that it grows with that on a slow machine and cannot use it up.

const PARTS = {
  /** For what a verdict may depend on: a page, a frame, a source map. */
  long: 1 / 2,
  /** For a worker, since many wait for work in a loop, and for a page where no verdict depends on it. */
  short: 1 / 10,
  /** For whoever has not answered the last time. */
  brief: 1 / 50,
};
export type Wait = keyof typeof PARTS;

/** Playwright's default stands in for no timeout, under which a page in an endless loop would hang the run. */
const USUAL_TIMEOUT = 30_000;

/** The test that is running, or has run last. */
export const pace: { of: Pick<TestInfo, 'timeout' | 'status'> } = { of: { timeout: 0 } };

/** What a page or a server answers, or `undefined` for an error and for no answer in time. A number is in milliseconds. */
export async function inTime<T>(answer: Promise<T>, wait: Wait | number): Promise<T | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<undefined>((resolve) => {
    timer = realClock.setTimeout(() => resolve(undefined), typeof wait === 'number' ? wait : msOf(wait));
  });
  try {
    return await Promise.race([answer.catch(() => undefined), late]);
  } finally {
    clearTimeout(timer);
  }
}

export function msOf(wait: Wait): number {
  return Math.ceil((pace.of.timeout || USUAL_TIMEOUT) * PARTS[wait]);
}

/** Those that have not answered in time, and not since. */
const silent = new WeakSet<object>();

/** Waits for a page, a frame or a worker. An error is an answer too, as that of one that is closed. */
export async function hearFrom(whom: object, answer: Promise<unknown>, wait: Wait): Promise<void> {
  const answered = Promise.allSettled([answer]).then(() => silent.delete(whom) || true);
  if (!(await inTime(answered, silent.has(whom) ? 'brief' : wait))) silent.add(whom);
}

export function isSilent(whom: object): boolean {
  return silent.has(whom);
}
