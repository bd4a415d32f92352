import type { BrowserContext, ConsoleMessage, Page } from '@playwright/test';
import { rememberNotice } from '../src/channels/console-call.js';
import { activeFile } from '../src/owners/state.js';
import { project } from '../src/platform/paths.js';
import { messageIn } from '../src/text/format.js';
import { kept } from '../src/values/values.js';
import { FAILED_LOAD, faultOfCall, faultOfError, LEVEL_OF_TYPE } from './events.js';
import { enqueue, recorded, wantsNotices } from './inbox.js';
import { Inspector } from './inspector.js';
import { hookContexts } from './internals.js';
import { PageMaps } from './maps.js';
import { hearFrom, inTime, pace, type Wait } from './patience.js';
import { pingByPlaywright } from './pings.js';

const ICON = /\.(ico|png|svg|gif|jpe?g|webp)$/;

/** The contexts of this worker that are open. One from `beforeAll` serves several tests. */
const watched = new Map<BrowserContext, ContextWatch>();
/** How many contexts the worker has watched and closed again. */
let closed = 0;

/** Listens to one context, for as long as it is open. */
class ContextWatch {
  readonly maps: PageMaps;
  readonly #context: BrowserContext;
  readonly #inspectors = new WeakMap<Page, Inspector>();
  /** The titles of the open `console.group`s of each page or worker. */
  readonly #groups = new WeakMap<object, readonly string[]>();

  /** Once it is being closed, what comes depends only on how long that takes. */
  isClosing = false;

  constructor(context: BrowserContext) {
    this.#context = context;
    this.maps = new PageMaps(context);
    for (const page of context.pages()) this.#inspectorOf(page);
    context.on('page', (page) => this.#inspectorOf(page));
    context.on('console', (call) => this.isClosing || this.#hear(call));
    context.on('weberror', (event) => {
      const page = event.page();
      if (this.isClosing) return;
      enqueue(faultOfError(event, page ? this.#inspectorOf(page).ofError(event) : undefined, this.#mapped), []);
    });
  }

  async ping(wait: Wait): Promise<void> {
    if (this.isClosing) return;
    await Promise.all([
      ...this.#context.pages().map((page) => this.#inspectorOf(page).pings.all(wait)),
      ...this.#context.serviceWorkers().map((worker) => hearFrom(worker, pingByPlaywright(worker), 'short')),
    ]);
  }

  get isBlocked(): boolean {
    return !this.isClosing && this.#context.pages().some((page) => this.#inspectorOf(page).pings.isBlocked);
  }

  ready(page: Page): Promise<void> {
    return this.#inspectorOf(page).ready();
  }

  readonly #mapped = (text: string): Promise<string> => this.maps.mapped(text, project.root);

  #inspectorOf(page: Page): Inspector {
    return kept(this.#inspectors, page, () => new Inspector(page, isFault));
  }

  #hear(call: ConsoleMessage): void {
    const [type, page, worker] = [call.type(), call.page(), call.worker?.()];
    const speaker = worker ?? page ?? this.#context;
    const titles = this.#groups.get(speaker) ?? [];
    if (type === 'endGroup') this.#groups.set(speaker, titles.slice(0, -1));
    else if (type.startsWith('startGroup')) this.#groups.set(speaker, [...titles, messageIn(call.text())]);

    const level = LEVEL_OF_TYPE[type];
    if (!level || this.#isFavicon(call)) return;
    if (!isFault(type)) return void rememberNotice([call.text()]);
    const details = page && call.args().length > 0 ? this.#inspectorOf(page).ofCall(call) : undefined;
    enqueue(faultOfCall(call, level, details, this.#mapped), titles);
  }

  /** The browser's own request for an icon is no script's, style's or image's. */
  #isFavicon(call: ConsoleMessage): boolean {
    if (call.args().length > 0 || !FAILED_LOAD.test(call.text())) return false;
    const { url } = call.location();
    const [type, path] = [this.maps.typeOf(url), url.replace(/\?.*/, '')];
    return type === undefined ? path.endsWith('/favicon.ico') : type === 'other' && ICON.test(path);
  }
}

function isFault(type: string): boolean {
  return LEVEL_OF_TYPE[type] === 'notice' ? wantsNotices() : type in LEVEL_OF_TYPE;
}

/** Watches all the contexts that the copy of Playwright behind `owner` opens from now on. */
export function watchAllOf(owner: object): void {
  hookContexts(owner, { opened: watch, closing: letClose });
}

/** The last faults of a context arrive, and get their places, while it can still be asked. */
async function letClose(context: BrowserContext): Promise<void> {
  const own = watched.get(context);
  if (!own) return;
  const wait = lastWait();
  await own.ping(wait);
  own.isClosing = true;
  await inTime(recorded(), wait);
}

/** How long a page is waited for at its end, or at its test's. */
export function lastWait(): Wait {
  const { status } = pace.of;
  return activeFile()?.options?.holds && status === 'passed' ? 'long' : 'short';
}

export function isWatched(context: BrowserContext): boolean {
  return watched.has(context);
}

export function watch(context: BrowserContext): void {
  if (watched.has(context)) return;
  watched.set(context, new ContextWatch(context));
  context.once('close', () => {
    watched.delete(context);
    closed++;
  });
}

export async function watchPage(page: Page): Promise<void> {
  watch(page.context());
  await watched.get(page.context())?.ready(page);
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
