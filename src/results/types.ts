import type { Result } from '../values/result.js';

/**
 * Teaches the Result matchers another shape. It gives the value's side and payload, or `undefined` for any value that
 * is not of its shape.
 *
 * @example
 * const reply: ResultReader = (value) =>
 *   value instanceof Reply ? (value.failed ? { ok: false, error: value.body } : { ok: true, value: value.body }) : undefined;
 * setup({ results: [reply] });
 */
export type ResultReader = (value: unknown) => Result<unknown> | undefined;

/** The type of a key, from those members of a union that have the given shape. */
type Field<R, Shape, Key extends PropertyKey> = R extends Shape & Record<Key, infer Payload> ? Payload : never;

/** The return type of a method, from those members of a union that have the given shape. */
type Returned<R, Shape, Key extends PropertyKey> = R extends Shape & Record<Key, (...args: never[]) => infer Payload>
  ? Payload
  : never;

type Oxide = { unwrapErr: unknown; into: unknown };
type Purify = { isRight: unknown };
type Cause<R> = Field<R, { _tag: 'Failure' }, 'cause'>;
type Reason<C> = C extends { reasons: readonly (infer Each)[] } ? Each : C;
type OrUnknown<T> = [T] extends [never] ? unknown : T;

export type OkOf<R> = OrUnknown<
  | Field<Exclude<R, { issues: readonly unknown[] }>, unknown, 'value'>
  | Field<R, { ok: true }, 'val'>
  | Field<R, { _tag: 'Right' }, 'right'>
  | Field<R, { _tag: 'Success' }, 'success'>
  | Field<R, { success: true } | { error: null | undefined }, 'data'>
  | Field<R, { success: true }, 'output'>
  | Field<R, readonly [null | undefined, unknown], 1>
  | Returned<R, Oxide, 'unwrap'>
  | Returned<R, Purify, 'unsafeCoerce'>
>;

export type ErrOf<R> = OrUnknown<
  | Field<Exclude<R, { data: unknown; error: null | undefined }>, unknown, 'error'>
  | Field<R, { ok: false }, 'val'>
  | Field<R, { _tag: 'Left' }, 'left'>
  | Field<R, { _tag: 'Failure' }, 'failure'>
  | Field<Reason<Cause<R>>, { _tag: 'Fail' }, 'error'>
  | Field<R, { status: 'rejected' }, 'reason'>
  | NonNullable<Field<R, unknown, 'issues'> | Field<R, readonly [unknown, unknown], 0>>
  | Returned<R, Oxide, 'unwrapErr'>
  | Returned<R, Purify, 'leftOrDefault'>
>;
