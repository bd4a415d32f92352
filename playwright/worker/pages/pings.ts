import type { Frame, Page, Request, Worker } from '@playwright/test';
import { orUndefined } from '../../../src/values/values.js';
import { quietly } from '../internals.js';
import { hearFrom, isSilent, type Wait } from '../patience.js';
import type { Target } from './target.js';

/**
 * A browser reports a rejection in a later task, which has run when a second question is answered. A timer in the page
 * would not do: the test may have stopped its clock, or switched its scripts off.
 */
function twice(ask: () => Promise<unknown>): Promise<unknown> {
  return ask().then(ask);
}

export function pingByPlaywright(whom: Frame | Worker): Promise<unknown> {
  return quietly(() => twice(() => (whom as Frame).evaluate('0')));
}

/** Learns that one page, with its frames and workers, has run what was due and has told of it. */
export class Pings {
  readonly #page: Page;
  readonly #target: Promise<Target | undefined>;
  /** The navigations that have no response yet, each with whether it is the page's own and not a frame's. */
  readonly #navigations = new Map<Request, boolean>();
  /** Those who wait for an answer, and have to know when the page changes. */
  readonly #waiting = new Set<() => void>();
  #isGone = false;

  constructor(page: Page, target: Promise<Target | undefined>) {
    this.#page = page;
    this.#target = target;
    page.on('request', (request) => {
      if (!request.isNavigationRequest()) return;
      this.#navigations.set(request, !orUndefined(() => request.frame().parentFrame()));
      this.#tell();
    });
    page.on('response', (response) => this.#navigations.delete(response.request()));
    page.on('requestfailed', (request) => this.#navigations.delete(request));
    const end = (): void => {
      this.#isGone = true;
      this.#tell();
    };
    page.once('crash', end).once('close', end);
  }

  /** Whether the page has not answered, so that its last faults may be missing. */
  get isBlocked(): boolean {
    return !this.#isGone && isSilent(this.#page);
  }

  async all(wait: Wait): Promise<void> {
    const page = this.#page;
    const own = this.#target.then((target) => this.#ping(target ?? page.mainFrame()));
    await hearFrom(page, own, wait);
    // Only by now is every frame and worker known that the page has started.
    const target = await Promise.race([this.#target, undefined]);
    if (this.#isGone) return;
    if (target) return this.#childrenOf(target, wait);
    // A frame that is loaded lazily has no URL yet, and would not answer.
    const frames = page.frames().filter((frame) => frame.parentFrame() && frame.url());
    await Promise.all([
      ...frames.map((frame) => hearFrom(frame, this.#ping(frame), wait)),
      ...page.workers().map((worker) => hearFrom(worker, pingByPlaywright(worker), 'short')),
    ]);
  }

  /** An answer, or `undefined` once none can come soon: the page is gone, or a navigation holds the question back. */
  async unlessHeld<T>(answer: Promise<T>, ofPage = true): Promise<T | undefined> {
    let check = (): void => {};
    const held = new Promise<undefined>((resolve) => {
      check = () => {
        if (this.#isGone || [...this.#navigations.values()].some((isOwn) => isOwn || !ofPage)) resolve(undefined);
      };
    });
    this.#waiting.add(check);
    check();
    return Promise.race([answer, held]).finally(() => this.#waiting.delete(check));
  }

  async #childrenOf({ children }: Target, wait: Wait): Promise<void> {
    const all = [...children.values()].map(async (child) => {
      await hearFrom(child, this.#ping(child), child.type === 'worker' ? 'short' : wait);
      await this.#childrenOf(child, wait);
    });
    await Promise.all(all);
  }

  /**
   * Until a navigation has its response, Chromium passes on only a few questions, such as the one for metrics. An answer
   * that has not come before theirs is given up.
   */
  async answerOf<T>(target: Target, answer: Promise<T>): Promise<T | undefined> {
    if (target.type === 'worker') return answer;
    const early = await this.unlessHeld(answer, target.type === 'page');
    if (early || this.#isGone) return early;
    return Promise.race([answer, twice(() => target.send('Performance.getMetrics')).then(() => undefined)]);
  }

  #ping(whom: Target | Frame): Promise<unknown> {
    if (!('send' in whom)) return this.unlessHeld(pingByPlaywright(whom), !whom.parentFrame());
    return this.answerOf(
      whom,
      twice(() => whom.send('Runtime.evaluate', { expression: '0', silent: true })),
    );
  }

  #tell(): void {
    for (const check of this.#waiting) check();
  }
}
