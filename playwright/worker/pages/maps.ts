import { AnyMap, sourceContentFor, type TraceMap } from '@jridgewell/trace-mapping';
import type { BrowserContext } from '@playwright/test';
import type { FaultEvent } from '../../../src/fault/fault.js';
import { isUrl, project } from '../../../src/platform/paths.js';
import { parseLine } from '../../../src/stacks/frames.js';
import type { Place } from '../../../src/stacks/settings.js';
import { type FoundMap, mapIn, originalIn } from '../../../src/stacks/source-map.js';
import { kept, read } from '../../../src/values/values.js';
import { inTime } from '../patience.js';
import { fileBehind } from './disk.js';
import { isScript, Script } from './scripts.js';

interface Parsed {
  map: TraceMap;
  files: Map<string, string | undefined>;
}

/** The start of the name under which webpack runs a module by `eval`, with Next's layer. */
const EVALUATED = /^webpack(?:-internal)?:\/\/[^/]*\/(?:\([\w-]+\)\/)?/;

/** The first frames, where they are of functions that were put on the console, and have no source in the project. */
const ON_CONSOLE = /^(?: +at (?:window\.)?console\.\S+ \(https?:.*\n)+/;

/** A bundle of dependencies has a map of megabytes, which is parsed once in a worker for as long as its script is the same. */
const parsed = new Map<string, { code: string; map: Promise<Parsed | undefined> }>();

/** The source maps of the scripts that one context has loaded. */
export class PageMaps {
  /** The latest comes last. */
  readonly #scripts = new Map<string, Script>();
  /** By the URL in a frame. */
  readonly #maps = new Map<string, Promise<Parsed | undefined>>();
  /** The URLs whose maps have not come in time. */
  readonly #late = new Set<string>();

  constructor(context: BrowserContext) {
    context.on('response', (response) => {
      if (!isScript(response)) return;
      const url = response.url();
      this.#scripts.delete(url);
      this.#scripts.set(url, new Script(context, response));
      // Any script may bring a module anew.
      for (const key of this.#maps.keys()) if (key === url || !isUrl(key)) this.#maps.delete(key);
    });
  }

  get urls(): string[] {
    return [...this.#scripts.keys()];
  }

  /** An event with its stack mapped. It keeps the page's own too, under which a baseline may have it. */
  async placed(event: FaultEvent): Promise<FaultEvent> {
    const own = String(read(event.trace, 'stack') ?? '');
    const trace = { ...(event.trace as object), stack: (await this.mapped(own)).replace(ON_CONSOLE, '') };
    const late = [...this.#late].find((url) => own.includes(`${url}:`));
    const detail = late && `The source map of ${late} did not come within half of the test's timeout.`;
    return { ...event, trace, reading: { ...event.reading, innerTrace: event.trace, ...(detail && { detail }) } };
  }

  /** A text in which each frame has the place of its source. */
  readonly mapped = async (text: string): Promise<string> => {
    const lines = text.split('\n').map(async (line) => {
      const frame = parseLine(line);
      const place = frame && (await this.#original(frame));
      if (!frame || !place) return line;
      return line.replace(
        `${frame.url}:${frame.line}:${frame.column}`,
        () => `${place.url}:${place.line}:${place.column}`,
      );
    });
    return (await Promise.all(lines)).join('\n');
  };

  async #original(place: Place): Promise<Place | undefined> {
    const isEvaluated = EVALUATED.test(place.url);
    // A stack is the page's own text, so a URL in it is no reason to ask a server.
    if (!isEvaluated && !this.#scripts.has(place.url)) return undefined;
    const found = await kept(this.#maps, place.url, (url) => this.#inTime(url));
    const original = found && originalIn(found.map, place);
    const file =
      original &&
      kept(found.files, original.url, (url) => fileBehind(url, sourceContentFor(found.map, url), project.root));
    if (original && (file || isUrl(original.url))) return { ...original, url: file ?? original.url };
    if (!isEvaluated) return undefined;
    // Its lines are those of the compiled module, so only its name tells something.
    return {
      url: fileBehind(place.url.replace(EVALUATED, ''), undefined, project.root) ?? place.url,
      line: 0,
      column: 0,
    };
  }

  async #inTime(url: string): Promise<Parsed | undefined> {
    const script = this.#scripts.get(url);
    const loading = (script ? mapOfScript(script) : this.#mapOfModule(url)).catch(() => undefined);
    const answer = await inTime(
      loading.then((map) => ({ map })),
      'long',
    );
    if (answer) this.#late.delete(url);
    else this.#late.add(url);
    return answer?.map;
  }

  /** The code of such a module is a string in a script, which ends with its map and its name. */
  async #mapOfModule(url: string): Promise<Parsed | undefined> {
    const scripts = await Promise.all([...this.#scripts.values()].map((script) => script.text()));
    const name = `\\n//# sourceURL=${url}\\n`;
    const text = scripts.findLast((each) => each?.includes(name)) ?? '';
    const end = text.lastIndexOf(name);
    const code = text.slice(text.lastIndexOf('\\n', end - 1) + 2, end);
    return parsedOnce(url, code, async () => mapIn(code, url) as FoundMap | undefined);
  }
}

async function mapOfScript(script: Script): Promise<Parsed | undefined> {
  const { url, mapHeader } = script;
  const code = await script.text();
  if (!code) return undefined;
  return parsedOnce(url, code, async () => {
    const found = mapIn(code, url) ?? (mapHeader && new URL(mapHeader, url).href);
    return typeof found === 'string' ? [(found && (await script.ask(found))) || '', found] : found;
  });
}

async function parsedOnce(
  url: string,
  code: string,
  find: () => Promise<FoundMap | undefined>,
): Promise<Parsed | undefined> {
  const known = parsed.get(url);
  const earlier = known?.code === code && (await known.map.catch(() => undefined));
  if (earlier) return earlier;
  const map = find().then((found) => (found?.[0] ? { map: new AnyMap(...found), files: new Map() } : undefined));
  parsed.set(url, { code, map });
  return map;
}
