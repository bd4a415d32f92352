import { anythingHolds } from '../../src/owners/state.js';
import type { Host } from '../../src/session/host.js';
import { stackSettings } from '../../src/stacks/settings.js';
import { formatter } from '../../src/text/inspect.js';
import { type Escalate, isVitestEcho, tapBrowser } from './errors.js';
import { format, inspect } from './inspect.js';
import { maps } from './maps.js';
import { findPackages, loadedFiles, loadedPackage } from './modules.js';

// Only a browser loads this file, which the build bundles with its two libraries.

Object.assign(formatter, { format, inspect });
stackSettings.maps = maps;

export { findPackages };

export function traitsOfPage(escalate: Escalate): Partial<Host> {
  return {
    isEcho: isVitestEcho,
    loadedFiles,
    loadedPackage,
    tap: () => ({ ...tapBrowser(escalate), update: () => void (anythingHolds() && findPackages()) }),
  };
}
