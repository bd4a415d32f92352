import type { BrowserContext, ConsoleMessage, Page, Request } from '@playwright/test';
import type { FaultEvent } from '../../../src/fault/fault.js';
import { orUndefined } from '../../../src/values/values.js';
import { frameAt } from './frames.js';

const FAILED_LOAD = 'Failed to load resource';
const ICON = /\.(ico|png|svg|gif|jpe?g|webp)$/;
/** What a worker can ask for. */
const OF_WORKERS = ['fetch', 'xhr', 'eventsource', 'script', 'other'];
/** Chromium logs none of these for a page either. */
const UNLOGGED = /^(?!net::)|ERR_ABORTED|ERR_BLOCKED_BY_ORB/;

/** The message of a failed load of the browser's, which names its URL. */
export function failedLoadIn(call: ConsoleMessage): string | undefined {
  const isLoad = call.args().length === 0 && call.text().startsWith(FAILED_LOAD);
  return isLoad ? `${call.text()}: ${call.location().url}` : undefined;
}

export function faultOfLoad(message: string, url: string): FaultEvent {
  const stack = frameAt({ url, lineNumber: 0, columnNumber: 0 });
  return { level: 'error', channel: 'console', message, args: [message], trace: { stack } };
}

/** What a context's watch does for its loads. */
interface Outlet {
  /** Resolves once the console has told of what the page has loaded so far, and says whether it tells of failures at all. */
  flush(page: Page | undefined): Promise<boolean>;
  record(describe: () => Promise<FaultEvent | undefined>): void;
}

/**
 * Chromium logs the failed loads of a page, and not those of a worker. Playwright tells of both, and not whose they are.
 * So where a page has had a worker, a failure that the console has not told of is that worker's.
 */
export class Loads {
  readonly #outlet: Outlet;
  /** What the pages have last asked for each URL as, such as `script` or `image`. */
  readonly #types = new Map<string, string>();
  /** By URL: how many loads have failed, less how many are recorded. */
  readonly #untold = new Map<string, number>();
  readonly #failed = new WeakSet<Request>();
  readonly #withWorkers = new WeakSet<Page>();

  constructor(context: BrowserContext, outlet: Outlet) {
    this.#outlet = outlet;
    context.on(
      'request',
      (request) => request.serviceWorker() || this.#types.set(request.url(), request.resourceType()),
    );
    context.on('response', (response) => {
      const status = `${response.status()} (${response.statusText()})`;
      if (response.status() >= 400) this.#fail(response.request(), `the server responded with a status of ${status}`);
    });
    context.on('requestfailed', (request) => {
      const reason = request.failure()?.errorText ?? '';
      if (!UNLOGGED.test(reason)) this.#fail(request, reason);
    });
  }

  follow(page: Page): void {
    if (page.workers().length > 0) this.#withWorkers.add(page);
    page.once('worker', () => this.#withWorkers.add(page));
  }

  /** Notes a failed load on the console, and tells whether it is a fault. */
  hear(url: string): boolean {
    this.#count(url.replace(/#.*/, ''), -1);
    return !this.#isOfTool(url);
  }

  /** The browser's own request for an icon, or one of the overlay of Next's dev server. */
  #isOfTool(url: string): boolean {
    const [type, path] = [this.#types.get(url), url.replace(/\?.*/, '')];
    if (path.includes('/__nextjs_')) return true;
    return type === undefined ? path.endsWith('/favicon.ico') : type === 'other' && ICON.test(path);
  }

  #count(url: string, more: number): number {
    const count = (this.#untold.get(url) ?? 0) + more;
    this.#untold.set(url, count);
    return count;
  }

  #fail(request: Request, reason: string): void {
    const [url, service] = [request.url(), request.serviceWorker()];
    if (this.#failed.has(request) || !OF_WORKERS.includes(request.resourceType()) || this.#isOfTool(url)) return;
    // What a service worker loads for a page is judged by what that page gets. The failure of its own script is logged.
    if (service && (this.#types.has(url) || service.url() === url)) return;
    this.#failed.add(request);
    this.#count(url, 1);
    const page = orUndefined(() => request.frame().page());
    if (!service && !(page && this.#withWorkers.has(page))) return;
    this.#outlet.record(async () => {
      if (!(await this.#outlet.flush(page)) || this.#count(url, 0) <= 0) return undefined;
      this.#count(url, -1);
      return faultOfLoad(`${FAILED_LOAD}: ${reason}: ${url}`, url);
    });
  }
}
