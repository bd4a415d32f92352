import type { BrowserContext, ConsoleMessage, Page } from '@playwright/test';
import { project } from '../src/platform/paths.js';
import { messageIn } from '../src/text/format.js';
import { kept } from '../src/values/values.js';
import { FAILED_LOAD, faultOfCall, faultOfError, LEVEL_OF_TYPE } from './events.js';
import { enqueue, recorded, wantsNotices } from './inbox.js';
import { Inspector } from './inspector.js';
import { PageMaps } from './maps.js';
import { Questions } from './patience.js';

const ICON = /\.(ico|png|svg|gif|jpe?g|webp)$/;

/** The contexts of this worker that are open. One from `beforeAll` serves several tests. */
const watched = new Map<BrowserContext, ContextWatch>();
/** How many contexts the worker has watched and closed again. */
let closed = 0;

/** Listens to one context, for as long as it is open. */
class ContextWatch {
  readonly maps: PageMaps;
  readonly #context: BrowserContext;
  readonly #questions = new Questions();
  readonly #inspectors = new WeakMap<Page, Inspector>();
  /** The titles of the open `console.group`s of each page or worker. */
  readonly #groups = new WeakMap<object, readonly string[]>();

  constructor(context: BrowserContext) {
    this.#context = context;
    this.maps = new PageMaps(context);
    for (const page of context.pages()) this.#inspectorOf(page);
    context.on('page', (page) => this.#inspectorOf(page));
    context.on('console', (call) => this.#hear(call));
    context.on('weberror', (event) => {
      const page = event.page();
      enqueue(faultOfError(event, page ? this.#inspectorOf(page).ofError(event) : undefined, this.#mapped), []);
    });
  }

  /**
   * A browser reports a rejection in a later task, which has run when a second question is answered. A timer in the page
   * would not do: the test may have stopped its clock, or switched its scripts off.
   */
  async ping(ms: number | undefined): Promise<void> {
    const twice = (whom: object, ask: () => Promise<unknown>): Promise<void> =>
      this.#questions.ask(whom, () => ask().then(ask), ms);
    const pages = this.#livePages();
    const others = pages.flatMap((page) => [
      // A frame that is loaded lazily has no URL yet, and would not answer.
      ...page.frames().filter((frame) => frame.parentFrame() && frame.url()),
      ...page.workers(),
    ]);
    await Promise.all([
      ...pages.map((page) => twice(page, async () => (await this.#inspectorOf(page).ping()) || page.evaluate('0'))),
      ...[...others, ...this.#context.serviceWorkers()].map((each) =>
        twice(each, () => (each as Pick<Page, 'evaluate'>).evaluate('0')),
      ),
    ]);
  }

  /** A worker is left out, since many wait for work in a loop. */
  get isBlocked(): boolean {
    return this.#livePages().some((page) => this.#questions.isBlocked(page));
  }

  #livePages(): Page[] {
    return this.#context.pages().filter((page) => !this.#inspectorOf(page).hasCrashed);
  }

  ready(page: Page): Promise<void> {
    return this.#inspectorOf(page).ready();
  }

  readonly #mapped = (text: string): Promise<string> => this.maps.mapped(text, project.root);

  #inspectorOf(page: Page): Inspector {
    return kept(this.#inspectors, page, () => new Inspector(page));
  }

  #hear(call: ConsoleMessage): void {
    const [type, page, worker] = [call.type(), call.page(), call.worker()];
    const speaker = worker ?? page ?? this.#context;
    const titles = this.#groups.get(speaker) ?? [];
    if (type === 'endGroup') this.#groups.set(speaker, titles.slice(0, -1));
    else if (type.startsWith('startGroup')) this.#groups.set(speaker, [...titles, messageIn(call.text())]);

    const level = LEVEL_OF_TYPE[type];
    if (!level || this.#isFavicon(call)) return;
    if (level === 'notice' && !wantsNotices(call.text())) return;
    const details = page && !worker && call.args().length > 0 ? this.#inspectorOf(page).ofCall(call) : undefined;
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

/** Resolves once what the pages have raised so far was recorded. `ms` is the longest wait for a page. */
export async function arrivals(ms?: number): Promise<void> {
  await Promise.all([...watched.values()].map((each) => each.ping(ms)));
  await recorded();
}
