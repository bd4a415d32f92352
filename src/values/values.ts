/** Set while no code of the user's may run. It tells a Proxy, as far as the runtime can. */
const inert: { isProxy?: ((value: unknown) => boolean) | undefined } = {};

/** True for anything that can hold properties. */
export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return (
    ((typeof value === 'object' && value !== null) || typeof value === 'function') &&
    !(inert.isProxy && hasTraps(value))
  );
}

/** Reads a property of any value. A throwing getter or a revoked Proxy gives `undefined`. */
export function read(value: unknown, key: PropertyKey): unknown {
  try {
    return isObject(value) ? (inert.isProxy ? peek(value, key) : value[key]) : undefined;
  } catch {
    return undefined;
  }
}

/** The name of a value's class, or of the class that a prototype is of. */
export function classOf(value: unknown): string | undefined {
  const name = read(read(value, 'constructor'), 'name');
  return typeof name === 'string' ? name : undefined;
}

/** Runs `fn` while `read` calls no getter of the user's, and nothing here looks into a Proxy. */
export function withoutGetters<T>(fn: () => T, isProxy: (value: unknown) => boolean): T {
  return during(inert, 'isProxy', isProxy, fn);
}

export function runsUsersCode(): boolean {
  return inert.isProxy === undefined;
}

function hasTraps(value: object | null): boolean {
  // Where the runtime cannot tell a Proxy, one that is revoked shows by throwing.
  return (
    value !== null && (inert.isProxy?.(value) || (orUndefined(() => hasTraps(Object.getPrototypeOf(value))) ?? true))
  );
}

function peek(value: object, key: PropertyKey): unknown {
  const holder = [value, ...prototypesOf(value)].find((each) => Object.hasOwn(each, key));
  const { get, value: found } = (holder && Object.getOwnPropertyDescriptor(holder, key)) ?? {};
  if (!get) return inert.isProxy?.(found) ? '[Proxy]' : found;
  // Node and jsdom write the getters of a DOMException in JavaScript.
  const tag = Object.getOwnPropertyDescriptor(holder, Symbol.toStringTag)?.value;
  return isNative(get) || tag === 'DOMException' ? get.call(value) : undefined;
}

/** Like `Object.entries`, with the keys that are symbols too. */
export function entriesOf(object: object): [PropertyKey, unknown][] {
  const own = { ...object };
  return Reflect.ownKeys(own).map((key) => [key, read(own, key)]);
}

/** The function's value, or `undefined` if it throws. */
export function orUndefined<T>(fn: () => T): T | undefined {
  try {
    return fn();
  } catch {
    return undefined;
  }
}

/** Runs `fn` while a field has another value. */
export function during<Holder, Key extends keyof Holder, T>(
  holder: Holder,
  key: Key,
  value: Holder[Key],
  fn: () => T,
): T {
  const outer = holder[key];
  holder[key] = value;
  try {
    return fn();
  } finally {
    holder[key] = outer;
  }
}

/** The value under a key, which is made and put there if there is none yet. */
export function kept<Key, Value>(
  map: Pick<Map<Key, Value>, 'get' | 'has'> & { set(key: Key, value: Value): unknown },
  key: Key,
  make: (key: Key) => NoInfer<Value>,
): Value {
  if (!map.has(key)) map.set(key, make(key));
  return map.get(key) as Value;
}

export type Some<T> = [T, ...T[]];

/** Gathers the items that have the same key, in the order of their first. */
export function groupBy<T>(items: readonly T[], keyOf: (item: T) => unknown): Some<T>[] {
  const groups = new Map<unknown, T[]>();
  for (const item of items) kept(groups, keyOf(item), () => []).push(item);
  return [...groups.values()] as Some<T>[];
}

/** True for a promise of any realm or library. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof read(value, 'then') === 'function';
}

/** True for a function that the engine provides, or a bound one. */
export function isNative(fn: unknown): boolean {
  return typeof fn === 'function' && /\{\s*\[native code\]\s*\}\s*$/.test(Function.prototype.toString.call(fn));
}

/** The value's prototypes, nearest first. */
export function prototypesOf(value: unknown): object[] {
  const chain: object[] = [];
  try {
    for (let next = value; isObject(next); ) {
      next = Object.getPrototypeOf(next);
      if (isObject(next)) chain.push(next);
    }
  } catch {
    // A revoked Proxy has no prototype to give.
  }
  return chain;
}

/** `instanceof`, where a built-in class also matches its twin from another realm. */
export function isInstance(value: unknown, type: { readonly name: string; readonly prototype: unknown }): boolean {
  try {
    if (value instanceof (type as ErrorConstructor)) return true;
  } catch {
    return false;
  }
  // Node, jsdom and happy-dom each write their DOMException in JavaScript.
  const isBuiltIn = (each: unknown): boolean => isNative(each) || type.name === 'DOMException';
  return (
    isBuiltIn(type) &&
    prototypesOf(value).some((prototype) => {
      const twin = read(prototype, 'constructor');
      return read(twin, 'name') === type.name && isBuiltIn(twin);
    })
  );
}

/** The value followed by its causes. A cycle ends the chain at the last new link. */
export function causeChain(value: unknown, next = (link: unknown): unknown => read(link, 'cause')): unknown[] {
  const chain = new Set([value]);
  // The bound stops a getter that makes a new cause each time it is read.
  for (let link = next(value); link !== undefined && !chain.has(link) && chain.size < 10_000; ) {
    chain.add(link);
    link = next(link);
  }
  return [...chain];
}

/** What `defineFaults` makes, known by its shape so that no matcher needs that module. */
export interface FaultCaseLike {
  readonly fault: string;
  is(value: unknown): boolean;
}

export function isFaultCase(value: unknown): value is FaultCaseLike {
  return typeof value === 'function' && typeof read(value, 'fault') === 'string' && isObject(read(value, 'is'));
}

/** `R`, or a promise of it where the function's result `T` is one. */
export type Following<T, R> = 0 extends 1 & T
  ? R
  : [T] extends [never]
    ? R
    : T extends PromiseLike<unknown>
      ? Promise<R>
      : R;
