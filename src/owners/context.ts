import type { AsyncLocalStorage } from 'node:async_hooks';
import { builtin } from '../platform/node.js';
import type { Owner } from './owner.js';
import { activeFile, type Context, type Scope, state } from './state.js';

const Storage = builtin('async_hooks')?.AsyncLocalStorage;

export const hasAsyncContext: boolean = Storage !== undefined;

function storage(): AsyncLocalStorage<Context> | undefined {
  if (Storage) state().storage ??= new Storage();
  return state().storage;
}

export function runInContext<T>(context: Context, fn: () => T): T {
  const carrier = storage();
  if (carrier) return carrier.run(context, fn);
  const outer = state().syncContext;
  state().syncContext = context;
  try {
    return fn();
  } finally {
    state().syncContext = outer;
  }
}

/** Gives the context to the rest of the caller's work, for a runner that has no way to wrap a test. */
export function enterContext(context: Context): void {
  storage()?.enterWith(context);
}

/** An enabled storage slows every promise on older Nodes, and keeps a sandbox alive. */
export function releaseContexts(): void {
  state().storage?.disable();
}

/** Who is running the current code. */
export interface Caller {
  /** The test of the async context, which may have ended. */
  test: Owner | undefined;
  /** The scope of the async context, which may have closed. */
  scope: Scope | undefined;
  /** Whose log this code sees: its own running test, else the only running test, else the file. */
  logOwner: Owner | undefined;
  /** Several tests are running, and the context is that of none. */
  ambiguous: boolean;
}

export function currentCaller(): Caller {
  const { storage: carrier, syncContext } = state();
  const context = carrier?.getStore() ?? syncContext;
  const file = activeFile();
  const test = file && (context?.test ?? file.currentTest());
  const scope = context?.scope;
  if (!file || test?.running) return { test, scope, logOwner: test, ambiguous: false };
  const [only] = file.running.size === 1 ? file.running : [];
  return { test, scope, logOwner: only ?? file.owner, ambiguous: file.running.size > 1 };
}

/** Whether `inner` is `outer`, or was opened inside it. */
export function isWithin(inner: Scope | undefined, outer: Scope): boolean {
  for (let scope = inner; scope; scope = scope.parent) if (scope === outer) return true;
  return false;
}
