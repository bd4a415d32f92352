import { decode, fetchText } from '../platform/files.js';

// In Node the runner maps stacks itself. In a browser nothing does, so the maps are read from the dev server.

export interface Place {
  url: string;
  line: number;
  column: number;
}

/** Generated column, source index, source line and source column, all counted from zero. */
type Segment = [number, number, number, number];

interface SourceMap {
  sources: string[];
  lines: Segment[][];
}

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const maps = new Map<string, SourceMap | undefined>();

/** The original place of one in a script that the page loaded; the same place where there is no map. */
export function mapPlace(place: Place): Place {
  if (!maps.has(place.url)) maps.set(place.url, load(place.url));
  const map = maps.get(place.url);
  const segments = map?.lines[place.line - 1];
  const segment = segments?.findLast(([column]) => column < place.column) ?? segments?.[0];
  const url = segment && map?.sources[segment[1]];
  return segment && url ? { url, line: segment[2] + 1, column: segment[3] + 1 } : place;
}

function load(url: string): SourceMap | undefined {
  try {
    if (new URL(url).origin !== location.origin) return undefined;
    const link = [...fetchText(url).matchAll(/^\/\/# sourceMappingURL=(\S+)/gm)].at(-1)?.[1];
    if (!link) return undefined;
    const inline = /^data:.*?base64,(.*)/.exec(link)?.[1];
    if (!inline && new URL(link, url).origin !== location.origin) return undefined;
    const json = inline
      ? decode(Uint8Array.from(atob(inline), (c) => c.charCodeAt(0)))
      : fetchText(new URL(link, url).href);
    const { sources, mappings } = JSON.parse(json) as { sources: string[]; mappings: string };
    return { sources: sources.map((source) => new URL(source, url).href), lines: decodeMappings(mappings) };
  } catch {
    return undefined;
  }
}

export function decodeMappings(mappings: string): Segment[][] {
  let at: Segment = [0, 0, 0, 0];
  return mappings.split(';').map((line) => {
    at = [0, at[1], at[2], at[3]];
    return line.split(',').flatMap((text) => {
      const steps = decodeNumbers(text);
      at = at.map((value, field) => value + (steps[field] ?? 0)) as Segment;
      return steps.length >= 4 ? [at] : [];
    });
  });
}

function decodeNumbers(text: string): number[] {
  const numbers: number[] = [];
  let value = 0;
  let shift = 0;
  for (const character of text) {
    const digit = BASE64.indexOf(character);
    value |= (digit & 31) << shift;
    shift += 5;
    if (digit & 32) continue;
    numbers.push(value & 1 ? -(value >>> 1) : value >>> 1);
    value = shift = 0;
  }
  return numbers;
}
