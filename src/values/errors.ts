import { causeChain, classOf, isInstance, isObject, orUndefined, prototypesOf, read, runsUsersCode } from './values.js';

/** True for an Error of any realm. */
export function isError(value: unknown): value is Error {
  return isObject(value) && (isInstance(value, Error) || read(value, Symbol.toStringTag) === 'DOMException');
}

/** True also for an instance of a class that is an error in all but its descent, as Zod's `ZodError` is. */
export function isErrorLike(value: unknown): value is Error {
  if (isError(value)) return true;
  if (typeof value !== 'object' || isPlainObject(value)) return false;
  return /(Error|Exception)$/.test(classOf(value) ?? '') && typeof read(value, 'message') === 'string';
}

/** The error among the arguments of a call. */
export function errorAmong(args: readonly unknown[]): Error | undefined {
  return args.find(isError) ?? args.find(isErrorLike);
}

/** True for an object literal of any realm. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && isObject(value) && prototypesOf(value).length <= 1;
}

/** VError has methods where others have properties. */
function valueUnder(holder: unknown, key: string): unknown {
  const value = read(holder, key);
  if (typeof value !== 'function' || Object.hasOwn(holder as object, key)) return value;
  return runsUsersCode() ? orUndefined(() => value.call(holder)) : undefined;
}

/** Where the FiberFailure of Effect 3 keeps what went wrong. */
const EFFECT_CAUSE = Symbol.for('effect/Runtime/FiberFailure/Cause');

/** Effect's Cause is a tree, whose leaves hold an `error` or a `defect`. */
function failuresIn(cause: unknown): unknown[] {
  if (!isObject(cause)) return [];
  const failure = read(cause, 'error') ?? read(cause, 'defect');
  return failure === undefined ? [cause.left, cause.right].flatMap(failuresIn) : [failure];
}

/** The errors that one holds side by side. An array under `errors` may hold anything, as that of `Promise.any` does. */
export function innerErrorsOf(holder: unknown): unknown[] {
  const errors = valueUnder(holder, 'errors');
  const suppressed = read(holder, 'suppressed');
  const failures = failuresIn(read(holder, EFFECT_CAUSE));
  // Mongoose keeps its errors by path, and Bluebird's AggregateError is its own list.
  const byPath = isPlainObject(errors) && Object.keys(errors).map((key) => read(errors, key));
  const inner = [
    ...(Array.isArray(errors) ? errors : []),
    ...(Array.isArray(suppressed) ? suppressed : suppressed === undefined ? [] : [suppressed, read(holder, 'error')]),
    ...(failures.length > 1 ? failures : []),
    ...[byPath, errors, read(holder, 'inner'), read(holder, 'cause'), holder].flatMap(itemsIn).filter(isErrorLike),
  ];
  return [...new Set(inner)].filter((value) => value !== undefined);
}

/** The items of an array, a Set, a Map or anything else that has some by index. */
export function itemsIn(list: unknown): unknown[] {
  if (isInstance(list, Set) || isInstance(list, Map))
    return orUndefined(() => [...(list as Set<never>).values()]) ?? [];
  const length =
    !Array.isArray(list) && read(list, 0) === undefined ? 0 : Math.min(Number(read(list, 'length')), 10_000);
  return Array.from({ length }, (_, index) => read(list, index));
}

/** All the errors inside one, at any depth. */
export function suppressedBy(error: unknown): unknown[] {
  const found = new Set([error]);
  for (const holder of found) for (const value of innerErrorsOf(holder)) if (found.size < 10_000) found.add(value);
  return [...found].slice(1);
}

/** The keys under which libraries that are older than `cause` keep the error that they wrap. */
const WRAPPED = ['originalError', 'original', 'innerError', 'inner', 'nested', 'reason', 'jse_cause'];

/** What an error has for its cause. A `cause` of `null` is none. */
export function causeOf(error: unknown): unknown {
  const cause = valueUnder(error, 'cause') ?? failuresIn(read(error, EFFECT_CAUSE))[0];
  return cause ?? WRAPPED.map((key) => read(error, key)).find(isErrorLike);
}

/** The value followed by its causes. */
export function causesOf(value: unknown): unknown[] {
  return causeChain(value, causeOf);
}
