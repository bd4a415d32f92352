import { fetchText } from '../../src/platform/files.js';
import { BROWSER_TOOLS } from '../../src/stacks/frames.js';
import type { Maps, Place } from '../../src/stacks/settings.js';
import { linkedMap, mapperOf } from '../../src/stacks/source-map.js';
import { kept, orUndefined } from '../../src/values/values.js';

const { origin } = location;
const texts = new Map<string, string>();

/** Only the page's own server is asked. */
function textAt(url: string): string {
  return kept(texts, url, () => (url.startsWith(`${origin}/`) && orUndefined(() => fetchText(url))) || '');
}

/** Vite bundles dependencies with esbuild or Rolldown, which both head each module with its path. */
const BUNDLE = /\/\.vite\/.*deps\/|\/node_modules\/.*\/deps\/[^/]+\?v=/;
const HEADING = /^\/\/(?:#region)? (\S+\.\w+)$/;
const bundles = new Map<string, (string | undefined)[]>();

/** For each line of a bundle, the path of its module. */
function modulesIn(url: string): (string | undefined)[] {
  let path: string | undefined;
  return textAt(url)
    .split('\n')
    .map((line) => (path = HEADING.exec(line)?.[1] ?? path));
}

function moduleAt({ url, line }: Place): string | undefined {
  if (BROWSER_TOOLS.test(url)) return url;
  if (!BUNDLE.test(url)) return url.includes('/node_modules/') ? url : undefined;
  const [inPackage] = /node_modules\/.*/.exec(kept(bundles, url, modulesIn)[line - 1] ?? '') ?? [];
  return inPackage && `${origin}/${inPackage}`;
}

export const maps: Maps = { original: mapperOf((url) => linkedMap(textAt(url), url, textAt)), moduleAt };
