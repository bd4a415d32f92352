import {
  AnyMap,
  LEAST_UPPER_BOUND,
  originalPositionFor,
  type SectionedSourceMapInput,
  type TraceMap,
} from '@jridgewell/trace-mapping';
import { bytesOf, decode } from '../../src/platform/files.js';
import type { Place } from '../../src/stacks/settings.js';
import { kept, orUndefined } from '../../src/values/values.js';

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
    if (!map) return place;
    const generated = { line: place.line, column: Math.max(place.column - 1, 0) };
    const before = originalPositionFor(map, generated);
    const found = before.source === null ? originalPositionFor(map, { ...generated, bias: LEAST_UPPER_BOUND }) : before;
    return found.source === null ? place : { url: found.source, line: found.line, column: found.column + 1 };
  };
}

/** The map that a script holds or links to. */
export function linkedMap(
  script: string,
  url: string,
  load: (url: string) => string | undefined,
): FoundMap | undefined {
  const link = [...script.matchAll(/^\/\/# sourceMappingURL=(\S+)/gm)].at(-1)?.[1];
  if (!link) return undefined;
  const inline = /^data:.*?base64,(.*)/.exec(link)?.[1];
  if (inline) return [decode(bytesOf(atob(inline))), url];
  const { href } = new URL(link, url);
  const text = load(href);
  return text ? [text, href] : undefined;
}
