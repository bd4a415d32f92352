import { read } from '../values/values.js';
import { shared } from './shared.js';

interface Builtins {
  assert: typeof import('node:assert');
  async_hooks: typeof import('node:async_hooks');
  child_process: typeof import('node:child_process');
  console: Console;
  fs: typeof import('node:fs');
  module: typeof import('node:module');
  timers: typeof import('node:timers');
  url: typeof import('node:url');
  util: typeof import('node:util');
  v8: typeof import('node:v8');
}

// Taken when the first copy of the library loads, before a test can mock any of it.
const found = shared('node', () => {
  const local = globalThis.process?.versions?.node ? process : undefined;
  // In a sandbox, that function is of another realm.
  const isSandbox = local?.getBuiltinModule !== undefined && !((local.getBuiltinModule as unknown) instanceof Function);
  const outer: typeof globalThis = isSandbox ? local.getBuiltinModule('vm').runInThisContext('globalThis') : globalThis;
  const real = local && outer.process;
  const load = real?.getBuiltinModule;
  const [fs, util] = [load?.('fs'), load?.('util')];
  return {
    local,
    outer,
    real,
    load,
    fs: fs && { readFileSync: fs.readFileSync, writeFileSync: fs.writeFileSync, writeSync: fs.writeSync },
    util: util && { format: util.format, inspect: util.inspect, isProxy: util.types.isProxy },
  };
});

/** The `process` that test code sees, which under Jest is a copy. Absent in a browser. */
export const localProcess: NodeJS.Process | undefined = found.local;

/** The global object outside any sandbox. */
export const outerGlobal: typeof globalThis = found.outer;

export const OuterError: ErrorConstructor = found.outer.Error;

/** The `process` on which Node itself emits. Absent in a browser. */
export const realProcess: NodeJS.Process | undefined = found.real;

/** Whether the runtime runs on this part of Node's. */
function hasInternal(name: string): boolean {
  return (
    (read(realProcess, 'moduleLoadList') as string[] | undefined)?.includes(`NativeModule internal/${name}`) === true
  );
}

/**
 * Whether the runtime tells of unhandled errors by calling `process.emit`, where this library can take them. Others that
 * have a `process` call its listeners directly, or give such errors straight to their test runner.
 */
export const emitsUnhandled: boolean = hasInternal('process/promises');

/** Every distinct `process` that code may call. */
export const processes: NodeJS.Process[] = localProcess && realProcess ? [...new Set([realProcess, localProcess])] : [];

/** The functions of `fs` and `util` that no later mock can replace. */
export const realFs = found.fs;
export const realUtil = found.util;

/** Gets a Node built-in without importing it, so that the same code loads in a browser. */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] | undefined {
  return found.load?.(name) as Builtins[Name] | undefined;
}

/** Node's own console, where the runtime builds its consoles as Node does. Elsewhere even loading that module may fail. */
export const nodeConsole: Console | undefined = hasInternal('console/constructor') ? builtin('console') : undefined;

/** The values that a flag of Node's has, on the command line or in NODE_OPTIONS. A flag without a value gives one. */
export function nodeFlag(name: string): string[] {
  const options = (realProcess?.env.NODE_OPTIONS ?? '').replaceAll('"', '').split(/\s+/);
  const words = [...options, ...(realProcess?.execArgv ?? [])];
  return words.flatMap((word, index) => {
    const [flag, value = words[index + 1] ?? ''] = word.split('=');
    return flag?.replaceAll('_', '-') === name ? [value] : [];
  });
}
