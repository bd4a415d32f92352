import { AnyMap, sourceContentFor, type TraceMap } from '@jridgewell/trace-mapping';
import { type BrowserContext, type Response, request } from '@playwright/test';
import { type FoundMap, mapIn, originalIn } from '../maps/source-map.js';
import { isUrl } from '../src/platform/paths.js';
import { parseLine } from '../src/stacks/frames.js';
import type { Place } from '../src/stacks/settings.js';
import { kept } from '../src/values/values.js';
import { fileBehind } from './disk.js';
import { quietly } from './internals.js';
import { inTime, msOf } from './patience.js';

interface Parsed {
  map: TraceMap;
  files: Map<string, string | undefined>;
}

/** A bundle of dependencies has a map of megabytes, which is parsed once in a worker for as long as its script is the same. */
const parsed = new Map<string, { script: string; map: Promise<Parsed | undefined> }>();

/** The source maps of the scripts that one context has loaded. */
export class PageMaps {
  readonly #context: BrowserContext;
  readonly #responses = new Map<string, Response>();
  readonly #addresses = new WeakMap<Response, Promise<unknown>>();
  readonly #maps = new WeakMap<Response, Promise<Parsed | undefined>>();

  constructor(context: BrowserContext) {
    this.#context = context;
    context.on('response', (response) => {
      this.#responses.set(response.url(), response);
      // It cannot be asked for once the page is closed.
      if (isScript(response))
        this.#addresses.set(
          response,
          quietly(() => response.serverAddr()).catch(() => null),
        );
    });
  }

  get urls(): string[] {
    return [...this.#responses.keys()];
  }

  /** What the page has asked for this URL as, such as `script` or `image`. */
  typeOf(url: string): string | undefined {
    return this.#responses.get(url)?.request().resourceType();
  }

  /** A text in which each frame has the place of its source. */
  async mapped(text: string, root: string): Promise<string> {
    const lines = text.split('\n').map(async (line) => {
      const frame = parseLine(line);
      const place = frame && isUrl(frame.url) ? await this.#original(frame, root) : undefined;
      if (!frame || !place) return line;
      return line.replace(
        `${frame.url}:${frame.line}:${frame.column}`,
        () => `${place.url}:${place.line}:${place.column}`,
      );
    });
    return (await Promise.all(lines)).join('\n');
  }

  async #original(place: Place, root: string): Promise<Place | undefined> {
    // A stack is the page's own text, so a URL in it is no reason to ask a server.
    const response = this.#responses.get(place.url);
    if (!response || !isScript(response)) return undefined;
    const found = await kept(this.#maps, response, () =>
      inTime(
        quietly(() => this.#load(response)),
        'long',
      ),
    );
    const original = found && originalIn(found.map, place);
    if (!original) return undefined;
    const { url } = original;
    const file = kept(found.files, url, () => fileBehind(url, sourceContentFor(found.map, url), root));
    return file || isUrl(url) ? { ...original, url: file ?? url } : undefined;
  }

  async #load(response: Response): Promise<Parsed | undefined> {
    const url = response.url();
    const text = quietly(() => response.text());
    // A page that is busy, or waits for a navigation, does not give the text soon.
    const [address, cookies, loaded] = await Promise.all([
      this.#addresses.get(response),
      quietly(() => this.#context.cookies(url)).catch(() => []),
      inTime(text, 'brief'),
    ]);

    /** A script that a route has answered has no server. */
    async function ask(wanted: string): Promise<string | undefined> {
      if (!address || new URL(wanted).origin !== new URL(url).origin) return undefined;
      // A client of its own, so that an answer cannot set the page's cookies.
      const client = await request.newContext({ storageState: { cookies, origins: [] } });
      try {
        const answer = await client.get(wanted, { maxRedirects: 0, timeout: msOf('long') });
        return answer.ok() ? await answer.text() : undefined;
      } finally {
        await client.dispose();
      }
    }

    async function parse(script: string): Promise<Parsed | undefined> {
      const link = response.headers().sourcemap;
      const found = mapIn(script, url) ?? (link && new URL(link, url).href);
      const map: FoundMap | undefined = typeof found === 'string' ? [(await ask(found)) ?? '', found] : found;
      return map?.[0] ? { map: new AnyMap(...map), files: new Map() } : undefined;
    }

    const script = loaded || (await ask(url)) || (await text);
    if (!script) return undefined;
    const known = parsed.get(url);
    const earlier = known?.script === script && (await known.map.catch(() => undefined));
    if (earlier) return earlier;
    const map = parse(script);
    parsed.set(url, { script, map });
    return map;
  }
}

/** Some that a worker loads are of no type. */
function isScript(response: Response): boolean {
  return ['script', 'other'].includes(response.request().resourceType());
}
