import { builtin, realProcess, realUtil } from '../../platform/node.js';
import type { Method } from '../../platform/patch.js';
import { isMock, replace, unwrapped } from '../../platform/patch.js';
import { shared } from '../../platform/shared.js';
import { orUndefined, read } from '../../values/values.js';
import { deprecateWrapper } from './deprecate.js';
import { emitWarningWrapper } from './emit-warning.js';

// A named import of `emitWarning` or `deprecate` can be made to give this library's wrapper only by refreshing the named
// exports of every built-in module. That would also copy a test's mocks into them, for good. So it is done once, as the
// library loads, and any spy that is there by then steps aside for that moment.

const imports = shared('named imports', () => ({ tried: false, refused: false }));

interface Spy {
  name: string;
  exports: object;
  key: string;
}

/** `isFirst` says that no code of the user's has run yet. Where there are no spies, it is done before this returns. */
export async function redirectNamedImports(isFirst = false): Promise<void> {
  const real = realProcess;
  if (!real || imports.tried) return;
  imports.tried = true;
  const spies = isFirst ? [] : spiesOnBuiltins(real);
  const originals = spies.length > 0 ? await Promise.all(spies.map(namedExport)) : [];
  const restorers = spies.map(({ exports, key }, index) => replace(exports, key, originals[index] as Method));
  if (!isMock(real.emitWarning))
    restorers.push(replace(real, 'emitWarning', emitWarningWrapper(unwrapped(real.emitWarning))));
  const util = builtin('util');
  if (util && !isMock(util.deprecate))
    restorers.push(replace(util, 'deprecate', deprecateWrapper(unwrapped(util.deprecate))));
  imports.refused = !orUndefined(() => builtin('module')?.syncBuiltinESMExports() ?? true);
  for (const restore of restorers.reverse()) restore();
}

/** Whether the runtime has no way to redirect them. */
export function areNamedImportsUnseen(): boolean {
  return imports.refused;
}

async function namedExport({ name, key }: Spy): Promise<unknown> {
  const specifier = `node:${name}`;
  return read(await import(/* @vite-ignore */ specifier), key);
}

function spiesOnBuiltins(real: NodeJS.Process): Spy[] {
  const loaded = new Set(read(real, 'moduleLoadList') as string[] | undefined);
  const names =
    builtin('module')?.builtinModules.filter((name) => name === 'process' || loaded.has(`NativeModule ${name}`)) ?? [];
  // A mock of node:test is a Proxy.
  const isSpy = (value: unknown): boolean =>
    typeof value === 'function' && (isMock(value) || realUtil?.isProxy(value) === true);
  return names.flatMap((name) => {
    const exports = builtin(name as 'fs') ?? {};
    const keys = Object.keys(exports).filter((key) => isSpy(Object.getOwnPropertyDescriptor(exports, key)?.value));
    return keys.map((key) => ({ name, exports, key }));
  });
}
