const KEY = Symbol.for('expect-faults.state.v1');

/**
 * Gives a reader for one piece of state that every loaded copy of the library shares. The CommonJS and ESM builds,
 * and the copies that `resetModules` makes, all meet here, so shared objects must not depend on class identity.
 */
export function shared<T extends object>(name: string, create: () => T): () => T {
  let state: T | undefined;
  return () => {
    if (state) return state;
    if (!(KEY in globalThis)) Object.defineProperty(globalThis, KEY, { value: new Map(), configurable: true });
    const registry = Reflect.get(globalThis, KEY) as Map<string, T>;
    state = registry.get(name) ?? create();
    registry.set(name, state);
    return state;
  };
}
