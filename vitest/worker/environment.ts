import { deprecateWrapper } from '../../src/channels/warnings/deprecate.js';
import { redirectNamedImports } from '../../src/channels/warnings/named-imports.js';
import { fetchedFiles } from '../../src/platform/files.js';
import { builtin, localProcess, outerGlobal } from '../../src/platform/node.js';
import { unwrapped } from '../../src/platform/patch.js';
import { decodeOptions } from '../../src/policy/encode.js';
import { requireSupportedNode } from '../../src/session/refusals.js';
import { OPTIONS_KEY } from '../shared/settings.js';
import { inject, vmModuleOf, workerState } from './internals.js';

// What has to be loaded, or can only be loaded, in some of the places where Vitest runs tests.

requireSupportedNode();
await redirectNamedImports(/\/expect-faults\/dist\//.test(workerState()?.config?.setupFiles?.[0] ?? ''));

export const browser = localProcess ? undefined : await import('../page/traits.js');

// The pools that run in a VM have a module cache of their own, which only an import leads to.
const MODULE = 'node:module';
const modules: typeof import('node:module') | undefined =
  outerGlobal === globalThis ? builtin('module') : await import(/* @vite-ignore */ MODULE);

for (const id of outerGlobal === globalThis ? [] : ['node:util', 'util']) {
  const util = vmModuleOf(id);
  if (util?.status === 'evaluated')
    util.setExport('deprecate', deprecateWrapper(unwrapped(builtin('util')?.deprecate)));
}

export const createRequire = modules?.createRequire;

/** A runtime with a file system of its own, such as workerd, gets the plugin's baseline through Vite. */
async function fetchBaseline(): Promise<void> {
  const options = inject(OPTIONS_KEY as never) as string | undefined;
  const path = options && decodeOptions(options).baseline;
  if (!path || !localProcess || builtin('fs')?.existsSync(workerState()?.config?.root ?? '.')) return;
  const raw = await import(/* @vite-ignore */ `${path}?raw`).catch(() => undefined);
  if (raw) fetchedFiles.set(path, raw.default.replace(/^\ufeff/, ''));
}

await fetchBaseline();
