import type { AsyncLocalStorage } from 'node:async_hooks';
import { builtin } from './node.js';

/**
 * Before Node 24 an enabled AsyncLocalStorage keeps its data in enumerable symbols on every promise, which `toEqual`
 * and snapshots would see. This enables the storage with those symbols made non-enumerable as each promise is born.
 * It gives a function that stops doing so.
 */
export function keepPromisesPlain<T>(storage: AsyncLocalStorage<T>, store: T): () => void {
  const symbolsOfNewPromise = (): symbol[] => Object.getOwnPropertySymbols((async () => {})());
  const before = symbolsOfNewPromise();
  const added = storage.run(store, symbolsOfNewPromise).filter((symbol) => !before.includes(symbol));
  if (added.length === 0) return () => {};

  // Unless another storage is enabled, this puts Node's hook behind ours. Assigning is faster than redefining.
  storage.disable();
  const hidden = { value: 0, writable: true, configurable: true, enumerable: false };
  const stop = builtin('v8')?.promiseHooks.onInit((promise, parent) => {
    for (const symbol of added) {
      Reflect.defineProperty(promise, symbol, symbol in promise ? { enumerable: false } : hidden);
      // Node also marks a promise from before this time, once that gets a child.
      if (parent && !(symbol in parent)) Reflect.defineProperty(parent, symbol, hidden);
    }
  });
  storage.run(store, () => {});
  return () => stop?.();
}
