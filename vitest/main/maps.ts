import { pathToFileURL } from 'node:url';
import { readText } from '../../src/platform/files.js';
import { toPath } from '../../src/stacks/frames.js';
import type { Maps } from '../../src/stacks/settings.js';
import { type FoundMap, linkedMap, mapperOf } from '../../src/stacks/source-map.js';
import type { BrowserServer } from './node-api.js';

/** The part of a URL's query that picks a module of its file, as for the script of a Vue component. */
function variantOf(url: string): string {
  const parts = url.split('?')[1]?.split('&') ?? [];
  return String(parts.filter((part) => !/^(import|t|v|browserv)(=|$)/.test(part)));
}

/** The source maps of what a browser's dev server has served, taken from its memory and from the disk. */
export function mapsOf({ moduleGraph, config }: BrowserServer): Maps {
  function findMap(url: string): FoundMap | undefined {
    const path = toPath(url);
    const modules = [...(moduleGraph.getModulesByFile(path) ?? [])];
    const { map } =
      modules.findLast((each) => each.transformResult && variantOf(each.url) === variantOf(url))?.transformResult ?? {};
    const served: FoundMap | undefined = map?.mappings ? [map as never, pathToFileURL(path).href] : undefined;
    // What Vite has of a bundle of dependencies may only lead back to that bundle.
    if (served && !path.startsWith(config.cacheDir)) return served;
    const text = readText(path);
    if (text === undefined)
      return linkedMap(readText(config.publicDir + new URL(url).pathname) ?? '', url, (href) =>
        readText(config.publicDir + new URL(href).pathname),
      );
    return linkedMap(text, pathToFileURL(path).href, (href) => readText(toPath(href))) ?? served;
  }
  return { original: mapperOf(findMap) };
}
