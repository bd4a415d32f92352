import { FRAMEWORKS } from '../../src/frameworks/index.js';
import { toPath } from '../../src/stacks/frames.js';

/** The URLs that the page has loaded. An observer hears of them also once the page's own list is full. */
const urls = new Set<string>();
const note = (entries: PerformanceEntryList): void => {
  for (const { name } of entries) urls.add(name);
};
const observer = new PerformanceObserver((list) => note(list.getEntries()));
observer.observe({ type: 'resource', buffered: true });

function loadedUrls(): string[] {
  note(observer.takeRecords());
  return [...urls];
}

export function loadedFiles(): string[] {
  return [...new Set(loadedUrls().map(toPath))];
}

const { fetch } = globalThis;
const packages = new Map<string, unknown>();
const sought = new Set<string>();

export function loadedPackage(name: string): unknown {
  return packages.get(name);
}

/** Importing a package from Vite's bundle of it gives the page's own copy, also where only its kin were imported by name. */
async function findPackage(name: string): Promise<void> {
  const kin = loadedUrls().findLast((url) => new RegExp(`/deps/${name}([_-][^/]*)?\\.js\\?v=`).test(url));
  if (!kin || sought.has(name)) return;
  sought.add(name);
  const [own] = loadedUrls().filter((url) => url.includes(`/deps/${name}.js?`));
  const { optimized, browserHash } = own
    ? { optimized: undefined, browserHash: '' }
    : await (await fetch(new URL('_metadata.json', kin))).json();
  const url = own ?? (optimized[name] && new URL(`${optimized[name].file}?v=${browserHash}`, kin).href);
  if (url) packages.set(name, (await import(/* @vite-ignore */ url)).default);
}

/** A fault cannot wait for an import, so the packages that frameworks need are looked for ahead of the tests. */
export async function findPackages(): Promise<void> {
  await Promise.allSettled(FRAMEWORKS.flatMap(({ needs }) => (needs && !sought.has(needs) ? findPackage(needs) : [])));
}
