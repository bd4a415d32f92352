import { type BrowserContext, type Response, request } from '@playwright/test';
import { quietly } from '../internals.js';
import { inTime, msOf } from '../patience.js';

/** A script that a page has loaded. */
export class Script {
  readonly url: string;
  /** The URL of its map, where a header gives that. */
  readonly mapHeader: string | undefined;
  readonly #context: BrowserContext;
  readonly #response: Response;
  /** A script that a route has answered has none. It cannot be asked for once the page is closed. */
  readonly #server: Promise<unknown>;
  #text: Promise<string | undefined> | undefined;

  constructor(context: BrowserContext, response: Response) {
    this.url = response.url();
    this.mapHeader = response.headers().sourcemap;
    this.#context = context;
    this.#response = response;
    this.#server = quietly(() => response.serverAddr()).catch(() => null);
  }

  text(): Promise<string | undefined> {
    this.#text ??= quietly(async () => {
      const own = this.#response.text().catch(() => undefined);
      // A page that is busy, or waits for a navigation, does not give it soon, and one that has gone on not at all.
      return (await inTime(own, 'brief')) || (await this.ask(this.url).catch(() => undefined)) || own;
    });
    return this.#text;
  }

  /** Asks the server that it came from, and no other. */
  ask(wanted: string): Promise<string | undefined> {
    return quietly(async () => {
      if (!(await this.#server) || new URL(wanted).origin !== new URL(this.url).origin) return undefined;
      const cookies = await this.#context.cookies(wanted).catch(() => []);
      // A client of its own, so that an answer cannot set the page's cookies.
      const client = await request.newContext({ storageState: { cookies, origins: [] } });
      try {
        const answer = await client.get(wanted, { maxRedirects: 0, timeout: msOf('long') });
        return answer.ok() ? await answer.text() : undefined;
      } finally {
        await client.dispose();
      }
    });
  }
}

/** Some that a worker loads are of no type. */
export function isScript(response: Response): boolean {
  return ['script', 'other'].includes(response.request().resourceType());
}
