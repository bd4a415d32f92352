import { format, inspect } from 'node-inspect-extracted';
import type { RunnerTraits } from '../src/owners/runner.js';
import { anythingHolds } from '../src/owners/state.js';
import { stackSettings } from '../src/stacks/settings.js';
import { provideFormatter } from '../src/text/inspect.js';
import { isVitestEcho, tapBrowser } from './browser-errors.js';
import { mapPlace } from './source-map.js';

// Only a browser loads this file, which the build bundles with its two libraries.

provideFormatter({ format, inspect } as never);
stackSettings.mapPlace = mapPlace;

let react: unknown;
let reactUrl: string | undefined;

/** Importing the URL that the page has loaded React from gives the same copy of it. */
function findReact(): void {
  const urls = performance.getEntriesByType('resource').map(({ name }) => name);
  const url = urls.findLast((each) => /\/deps\/react\.js(\?|$)/.test(each));
  if (!url || url === reactUrl) return;
  reactUrl = url;
  import(/* @vite-ignore */ url).then(
    (module) => {
      react = module.default;
    },
    () => {},
  );
}

export const traits: Partial<RunnerTraits> = {
  isEcho: isVitestEcho,
  loadedReact: () => react,
  tap: () => ({ ...tapBrowser(), update: () => !react && anythingHolds() && findReact() }),
};
