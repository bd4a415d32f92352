import {
  AnyMap,
  LEAST_UPPER_BOUND,
  originalPositionFor,
  type SectionedSourceMapInput,
  type TraceMap,
} from '@jridgewell/trace-mapping';
import { bytesOf, decode } from '../platform/files.js';
import { kept, orUndefined } from '../values/values.js';
import type { Place } from './settings.js';

/** A source map, and the URL that its sources are relative to. */
export type FoundMap = [map: SectionedSourceMapInput, url: string];

/** Gives a function that finds the original of a place, or that same place where there is no map. Each map is loaded once. */
export function mapperOf(findMap: (url: string) => FoundMap | undefined): (place: Place) => Place {
  const maps = new Map<string, TraceMap | undefined>();
  function load(url: string): TraceMap | undefined {
    const found = findMap(url);
    return found && new AnyMap(...found);
  }
  return (place) => {
    const map = kept(maps, place.url, (url) => orUndefined(() => load(url)));
    return (map && originalIn(map, place)) ?? place;
  };
}

export function originalIn(map: TraceMap, { line, column }: Place): Place | undefined {
  const generated = { line, column: Math.max(column - 1, 0) };
  const before = originalPositionFor(map, generated);
  const found = before.source === null ? originalPositionFor(map, { ...generated, bias: LEAST_UPPER_BOUND }) : before;
  return found.source === null ? undefined : { url: found.source, line: found.line, column: found.column + 1 };
}

/** The map that a script holds, or the URL of the one that it links to. */
export function mapIn(script: string, url: string): FoundMap | string | undefined {
  const link = [...script.matchAll(/^\/\/# sourceMappingURL=(\S+)/gm)].at(-1)?.[1];
  if (!link) return undefined;
  const inline = /^data:.*?base64,(.*)/.exec(link)?.[1];
  return inline ? [decode(bytesOf(atob(inline))), url] : new URL(link, url).href;
}

/** The map that a script holds or links to. */
export function linkedMap(
  script: string,
  url: string,
  load: (url: string) => string | undefined,
): FoundMap | undefined {
  const found = mapIn(script, url);
  if (typeof found !== 'string') return found;
  const text = load(found);
  return text ? [text, found] : undefined;
}
