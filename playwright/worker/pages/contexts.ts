import type { BrowserContext, Page } from '@playwright/test';
import type { Owner } from '../../../src/owners/owner.js';
import { activeFile } from '../../../src/owners/state.js';
import { kept } from '../../../src/values/values.js';
import { hookContexts } from '../internals.js';
import { inTime, pace, type Wait } from '../patience.js';
import { recorded } from './inbox.js';
import { ContextWatch } from './watch.js';

/** The contexts of this worker that are open. One from `beforeAll` serves several tests. */
const watched = new Map<BrowserContext, ContextWatch>();
/** How many contexts the worker has watched and closed again. */
let closed = 0;

/** Watches all the contexts that the copy of Playwright behind `owner` opens from now on. */
export function watchAllOf(owner: object): void {
  hookContexts(owner, { opened: watch, closing: leave });
}

export function watch(context: BrowserContext): void {
  const own = kept(watched, context, () => {
    context.once('close', () => {
      watched.delete(context);
      closed++;
    });
    return new ContextWatch(context);
  });
  own.isLeft = false;
}

export function isWatched(context: BrowserContext): boolean {
  return watched.has(context);
}

export async function watchPage(page: Page): Promise<void> {
  watch(page.context());
  await watched.get(page.context())?.ready(page);
}

/** The last faults of a context arrive, and get their places, while it can still be asked. */
export async function leave(context: BrowserContext): Promise<void> {
  const own = watched.get(context);
  if (!own) return;
  const wait = lastWait();
  await own.ping(wait);
  own.isLeft = true;
  await inTime(recorded(), wait);
}

/** How long a page is waited for at its end, or at its test's. */
export function lastWait(): Wait {
  return activeFile()?.options?.holds && pace.of.status === 'passed' ? 'long' : 'short';
}

/** Lets what a test or a hook has allowed go on for the contexts that outlive it, until the next test starts. */
export function handOnAllows({ watchers, test }: Owner): void {
  for (const each of watched.values())
    each.allows = new Set([...(test ? [] : each.allows), ...watchers].filter(({ allows }) => allows));
}

/** Gives a test for whether any context has been watched from now on. */
export function watchesFromNow(): () => boolean {
  const earlier = closed;
  return () => watched.size > 0 || closed > earlier;
}

export function isAnyBlocked(): boolean {
  return [...watched.values()].some(({ isBlocked }) => isBlocked);
}

export function loadedUrls(): string[] {
  return [...watched.values()].flatMap(({ maps }) => maps.urls);
}

/** Resolves once what the pages have raised so far was recorded. */
export async function arrivals(wait: Wait = 'long'): Promise<void> {
  await Promise.all([...watched.values()].map((each) => each.ping(wait)));
  await recorded();
}
