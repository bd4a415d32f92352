interface Builtins {
  async_hooks: typeof import('node:async_hooks');
  child_process: typeof import('node:child_process');
  fs: typeof import('node:fs');
  module: typeof import('node:module');
  util: typeof import('node:util');
  vm: typeof import('node:vm');
}

/** The `process` that test code sees, which under Jest is a copy. Absent in a browser. */
export const localProcess: NodeJS.Process | undefined = globalThis.process?.versions?.node ? process : undefined;

/** Gets a Node built-in without importing it, so that the same code loads in a browser. */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] | undefined {
  return localProcess?.getBuiltinModule?.(name) as Builtins[Name] | undefined;
}

/** The global object outside any sandbox. */
export const outerGlobal: typeof globalThis = builtin('vm')?.runInThisContext('globalThis') ?? globalThis;

/** The `process` on which Node itself emits. Absent in a browser. */
export const realProcess: NodeJS.Process | undefined = localProcess && outerGlobal.process;

/** Every distinct `process` that code may call. */
export const processes: NodeJS.Process[] = localProcess && realProcess ? [...new Set([realProcess, localProcess])] : [];
