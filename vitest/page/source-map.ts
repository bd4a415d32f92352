import { AnyMap, LEAST_UPPER_BOUND, originalPositionFor, type TraceMap } from '@jridgewell/trace-mapping';
import { decode, fetchText } from '../../src/platform/files.js';
import type { Place } from '../../src/stacks/settings.js';
import { kept, orUndefined } from '../../src/values/values.js';

const maps = new Map<string, TraceMap | undefined>();

/** The original place of one in a script that the page loaded; the same place where there is no map. */
export function mapPlace(place: Place): Place {
  const map = kept(maps, place.url, (url) => orUndefined(() => loadMap(url)));
  if (!map) return place;
  const generated = { line: place.line, column: Math.max(place.column - 1, 0) };
  const before = originalPositionFor(map, generated);
  const found = before.source === null ? originalPositionFor(map, { ...generated, bias: LEAST_UPPER_BOUND }) : before;
  return found.source === null ? place : { url: found.source, line: found.line, column: found.column + 1 };
}

/** Only the page's own server is asked. */
function loadMap(url: string): TraceMap | undefined {
  if (new URL(url).origin !== location.origin) return undefined;
  const link = [...fetchText(url).matchAll(/^\/\/# sourceMappingURL=(\S+)/gm)].at(-1)?.[1];
  if (!link) return undefined;
  const inline = /^data:.*?base64,(.*)/.exec(link)?.[1];
  if (inline) return new AnyMap(decode(Uint8Array.from(atob(inline), (character) => character.charCodeAt(0))), url);
  const { origin, href } = new URL(link, url);
  return origin === location.origin ? new AnyMap(fetchText(href), href) : undefined;
}
