import type { AsyncLocalStorage } from 'node:async_hooks';
import { builtin } from '../platform/node.js';
import { keepPromisesPlain } from '../platform/plain-promises.js';
import { during, orUndefined } from '../values/values.js';
import type { Owner } from './owner.js';
import { activeFile, type Context, type Scope, state } from './state.js';

/** One that cannot be disabled cannot be entered either, and so is of no use. */
const Storage = orUndefined(() => {
  const type = builtin('async_hooks')?.AsyncLocalStorage;
  if (type) new type().disable();
  return type;
});

export const hasAsyncContext: boolean = Storage !== undefined;

/**
 * Switches async context on, where the runtime has it. Before Node 24 this has to come an `await` ahead of the first
 * `enterContext`, which would otherwise mark all code that has no context of its own.
 */
export function enableContexts(): AsyncLocalStorage<Context> | undefined {
  if (Storage && !state.storage) {
    const carrier = new Storage<Context>();
    state.storage = { carrier, stop: keepPromisesPlain(carrier, {}) };
  }
  return state.storage?.carrier;
}

/** An enabled storage slows every promise on older Nodes, and keeps a sandbox alive. */
export function disableContexts(): void {
  state.storage?.carrier.disable();
  state.storage?.stop();
  state.storage = undefined;
}

export function runInContext<T>(context: Context, fn: () => T): T {
  const carrier = enableContexts();
  return carrier ? carrier.run(context, fn) : during(state, 'syncContext', context, fn);
}

/** Gives the context to the rest of the caller's work. Unlike `runInContext`, it leaves no frame on that work's stack. */
export function enterContext(context: Context): void {
  enableContexts()?.enterWith(context);
}

export function currentContext(): Context | undefined {
  return state.storage?.carrier.getStore() ?? state.syncContext;
}

/** Who is running the current code. */
export interface Caller {
  /** The test of the async context, which may have ended. */
  test: Owner | undefined;
  /** The scope of the async context, which may have closed. */
  scope: Scope | undefined;
  /** Whose log this code sees: its own running test, else the only running test, else the file. */
  logOwner: Owner | undefined;
  /** Who answers for its faults: the log's owner, but the file where its own test has ended. */
  owner: Owner | undefined;
  /** Several tests are running, and the context is that of none. */
  ambiguous: boolean;
}

export function currentCaller(): Caller {
  const context = currentContext();
  const file = activeFile();
  const test = file && (context?.test ?? file.runner.currentTest?.());
  const scope = context?.scope;
  if (!file || test?.running) return { test, scope, logOwner: test, owner: test, ambiguous: false };
  const [logOwner = file.owner] = file.running.size === 1 ? file.running : [];
  return { test, scope, logOwner, owner: test ? file.owner : logOwner, ambiguous: file.running.size > 1 };
}

/** Whether `inner` is `outer`, or was opened inside it. */
export function isWithin(inner: Scope | undefined, outer: Scope): boolean {
  for (let scope = inner; scope; scope = scope.parent) if (scope === outer) return true;
  return false;
}
