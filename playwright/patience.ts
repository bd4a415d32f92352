import { realClock } from '../src/time/clock.js';

/** A page that has not answered by then is taken to be blocked, by a dialog, a loop or a navigation. */
const PATIENCE_MS = 3000;
export const BRIEF_MS = 400;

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

/** Asks pages, frames and workers, and remembers which have not answered. */
export class Questions {
  readonly #blocked = new WeakSet<object>();

  /** An error is an answer too, as that of a closed page. One that was blocked the last time is hardly waited for. */
  async ask(whom: object, question: () => Promise<unknown>, ms = PATIENCE_MS): Promise<void> {
    const answered = Promise.allSettled([question()]);
    if (await inTime(answered, this.isBlocked(whom) ? BRIEF_MS : ms)) this.#blocked.delete(whom);
    else this.#blocked.add(whom);
  }

  isBlocked(whom: object): boolean {
    return this.#blocked.has(whom);
  }
}
