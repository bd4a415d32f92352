import { realClock } from '../src/time/clock.js';

/** A page that has not answered by then is taken to be blocked, by a dialog or a loop. */
const PATIENCE_MS = 2000;

/** What a page answers, or `undefined` if it is closed, has crashed or is blocked. */
export async function inTime<T>(answer: Promise<T>, ms = PATIENCE_MS): Promise<T | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<undefined>((resolve) => {
    timer = realClock.setTimeout(() => resolve(undefined), ms);
  });
  try {
    return await Promise.race([answer.catch(() => undefined), late]);
  } finally {
    clearTimeout(timer);
  }
}
