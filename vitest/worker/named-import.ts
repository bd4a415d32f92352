import { deprecateWrapper } from '../../src/channels/deprecate.js';
import { emitWarningWrapper } from '../../src/channels/warnings.js';
import { builtin } from '../../src/platform/node.js';
import { isMock, replace, unwrapped } from '../../src/platform/patch.js';
import { read } from '../../src/values/values.js';
import { workerState } from './internals.js';

/**
 * Makes the named imports of `emitWarning` and `deprecate` give this library's wrappers. The only way is to refresh the
 * named exports of every built-in module, which would also copy the spies of an earlier setup file into them, for good.
 * So each spy steps aside for that moment, in favour of what its named export holds now.
 */
export async function redirectNamedImport(real: NodeJS.Process): Promise<void> {
  const isFirstSetup = /\/expect-faults\/dist\//.test(workerState()?.config?.setupFiles?.[0] ?? '');
  const spies = isFirstSetup ? [] : spiesOnBuiltins(real);
  const namespaces = await Promise.all(spies.map(({ name }) => import(/* @vite-ignore */ `node:${name}`)));

  const restorers = spies.map(({ exports, key }, index) => replace(exports, key, namespaces[index][key]));
  if (!isMock(real.emitWarning))
    restorers.push(replace(real, 'emitWarning', emitWarningWrapper(unwrapped(real.emitWarning))));
  const util = builtin('util');
  if (util && !isMock(util.deprecate))
    restorers.push(replace(util, 'deprecate', deprecateWrapper(unwrapped(util.deprecate))));
  builtin('module')?.syncBuiltinESMExports();
  for (const restore of restorers.reverse()) restore();
}

function spiesOnBuiltins(real: NodeJS.Process): { name: string; exports: object; key: string }[] {
  const loaded = new Set(read(real, 'moduleLoadList') as string[] | undefined);
  const names =
    builtin('module')?.builtinModules.filter((name) => name === 'process' || loaded.has(`NativeModule ${name}`)) ?? [];
  return names.flatMap((name) => {
    const exports = builtin(name as 'fs') as object;
    const keys = Object.keys(exports).filter((key) => isMock(Object.getOwnPropertyDescriptor(exports, key)?.value));
    return keys.map((key) => ({ name, exports, key }));
  });
}
