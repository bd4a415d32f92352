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
const searches = new Map<string, Promise<void>>();

export function loadedPackage(name: string): unknown {
  return packages.get(name);
}

/** Importing a package from Vite's bundle of it gives the page's own copy, also where only its kin were imported by name. */
async function importBeside(kin: string, name: string): Promise<void> {
  const [own] = loadedUrls().filter((url) => url.includes(`/deps/${name}.js?`));
  const { optimized } = own ? { optimized: undefined } : await (await fetch(new URL('_metadata.json', kin))).json();
  // Vite refuses a version that is out of date, and takes none. Its code then lies in a chunk that the page has loaded.
  const url = own ?? (optimized[name] && new URL(optimized[name].file, kin).href);
  if (url) packages.set(name, (await import(/* @vite-ignore */ url)).default);
}

function findPackage(name: string): Promise<void> | undefined {
  if (searches.has(name)) return searches.get(name);
  const kin = loadedUrls().findLast((url) => new RegExp(`/deps/${name}([_-][^/]*)?\\.js\\?v=`).test(url));
  if (kin) searches.set(name, importBeside(kin, name));
  return searches.get(name);
}

/** A fault cannot wait for an import, so the packages that frameworks need are looked for ahead of the tests. */
export async function findPackages(): Promise<void> {
  await Promise.allSettled(FRAMEWORKS.map(({ needs }) => needs && findPackage(needs)));
}
