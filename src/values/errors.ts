import { causeChain, isInstance, isObject, prototypesOf, read } from './values.js';

/** True for an Error of any realm. */
export function isError(value: unknown): value is Error {
  return isObject(value) && (isInstance(value, Error) || read(value, Symbol.toStringTag) === 'DOMException');
}

/** True for an object literal of any realm. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && isObject(value) && prototypesOf(value).length <= 1;
}

/** Everything that an AggregateError, a SuppressedError or a named fault holds beside itself, at any depth. */
export function suppressedBy(error: unknown): unknown[] {
  const found = new Set([error]);
  for (const holder of found) {
    const errors = read(holder, 'errors');
    const suppressed = read(holder, 'suppressed');
    const inner = [
      ...(Array.isArray(errors) ? errors : []),
      ...(Array.isArray(suppressed) ? suppressed : suppressed === undefined ? [] : [suppressed, read(holder, 'error')]),
    ];
    for (const value of inner) if (value !== undefined && found.size < 10_000) found.add(value);
  }
  return [...found].slice(1);
}

/** Where the FiberFailure of Effect 3 keeps what went wrong. */
const EFFECT_CAUSE = Symbol.for('effect/Runtime/FiberFailure/Cause');

/** The value followed by its causes, where the error inside a FiberFailure counts as that one's cause. */
export function causesOf(value: unknown): unknown[] {
  return causeChain(value, (link) => {
    const cause = read(link, 'cause');
    return cause === undefined ? firstFailure(read(link, EFFECT_CAUSE)) : cause;
  });
}

/** Effect's Cause is a tree, whose leaves hold an `error` or a `defect`. */
function firstFailure(cause: unknown): unknown {
  if (!isObject(cause)) return undefined;
  return read(cause, 'error') ?? read(cause, 'defect') ?? firstFailure(cause.left) ?? firstFailure(cause.right);
}
