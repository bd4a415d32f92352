import type { Context } from 'node:vm';

// Jest compiles a module anew for each test file, and on Node 20 or with --experimental-vm-modules V8's cache does not help.
// So a worker keeps the bundle's script. Only that is shared: it runs in each sandbox, so that its state is the file's own,
// and its arrays and promises are of the test's realm. This file is still compiled each time, so it imports nothing.

type Body = (exports: object, load: NodeJS.Require) => void;

/**
 * The code of a CommonJS bundle that begins with `head`, for this sandbox. Where this gives nothing, `require` does the same
 * more slowly.
 */
export function compiledOnce(folder: string, name: string, head: string): Body | undefined {
  const builtin = globalThis.process?.env?.JEST_WORKER_ID ? process.getBuiltinModule : undefined;
  if (!builtin) return undefined;
  const vm = builtin('vm');
  const sandbox = objectBehindGlobal();
  if (!vm.isContext(sandbox)) return undefined;

  const filename = builtin('path').join(folder, name);
  const key = Symbol.for(`expect-faults.script ${filename}`);
  const outer = vm.runInThisContext('globalThis');
  if (!outer[key]) {
    const code = textOf(builtin('fs'), filename);
    if (!code.startsWith(head)) return undefined;
    const value = new vm.Script(`(function (exports, require) {${code}\n})`, { filename });
    Reflect.defineProperty(outer, key, { value });
  }
  return outer[key]?.runInContext(sandbox);
}

/** A sandbox's `globalThis` stands for the object that `vm` knows it by, and a getter is called on that one. */
function objectBehindGlobal(): Context {
  const key = Symbol('this');
  function get(this: Context): void {
    found = this;
  }
  let found: Context = globalThis;
  Reflect.defineProperty(globalThis, key, { get, configurable: true });
  Reflect.get(globalThis, key);
  Reflect.deleteProperty(globalThis, key);
  return found;
}

/** An earlier setup file may have replaced the function, which Jest's own reading goes past. */
function textOf({ readFileSync }: typeof import('node:fs'), filename: string): string {
  if ('_isMockFunction' in readFileSync || 'isSinonProxy' in readFileSync) return '';
  try {
    return String(readFileSync(filename, 'utf8'));
  } catch {
    return '';
  }
}
