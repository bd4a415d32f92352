import { format, inspect } from 'node-inspect-extracted';
import { FRAMEWORKS } from '../../src/frameworks/index.js';
import type { RunnerTraits } from '../../src/owners/runner.js';
import { anythingHolds } from '../../src/owners/state.js';
import { stackSettings } from '../../src/stacks/settings.js';
import { provideFormatter } from '../../src/text/inspect.js';
import { type Escalate, isVitestEcho, tapBrowser } from './errors.js';
import { maps } from './maps.js';

// Only a browser loads this file, which the build bundles with its two libraries.

provideFormatter({ format, inspect } as never);
stackSettings.maps = maps;

const entriesByType = performance.getEntriesByType.bind(performance);
const packages = new Map<string, unknown>();
const requested = new Set<string>();

/** Importing the URL that the page has loaded a package from gives the same copy of it. */
function findPackage(name: string): void {
  const urls = entriesByType('resource').map((entry) => entry.name);
  const url = urls.findLast((each) => each.split('?')[0]?.endsWith(`/deps/${name}.js`));
  if (!url || requested.has(url)) return;
  requested.add(url);
  import(/* @vite-ignore */ url).then(
    (module) => packages.set(name, module.default),
    () => {},
  );
}

/** A fault cannot wait for an import, so the packages are looked for before each test. */
function findPackages(): void {
  for (const { needs } of anythingHolds() ? FRAMEWORKS : []) if (needs && !packages.has(needs)) findPackage(needs);
}

export function traitsOfPage(escalate: Escalate): Partial<RunnerTraits> {
  return {
    isEcho: isVitestEcho,
    loadedPackage: (name) => packages.get(name),
    tap: () => ({ ...tapBrowser(escalate), update: findPackages }),
  };
}
