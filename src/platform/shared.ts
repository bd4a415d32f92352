import { kept } from '../values/values.js';

const KEY = Symbol.for('expect-faults.state.v1');

if (!(KEY in globalThis)) Object.defineProperty(globalThis, KEY, { value: new Map(), configurable: true });
const pieces: Map<string, object> = Reflect.get(globalThis, KEY);

/**
 * One piece of state that every loaded copy of the library shares. The CommonJS and ESM builds, and the copies that
 * `resetModules` makes, all meet here, so shared objects must not depend on class identity.
 */
export function shared<T extends object>(name: string, create: () => T): T {
  return kept(pieces, name, create) as T;
}
