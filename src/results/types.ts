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
type Sweet = { isRight: unknown; unwrapOr: unknown };
type OptionT = { val: null };
/** TypeScript gives each member of an inferred union the keys of the others, as `undefined`. */
type Filled<R> = { [Key in keyof R]-?: [R[Key]] extends [undefined] ? never : Key }[keyof R];
type Only<R, Keys extends keyof R> = { [Key in Keys]: [Exclude<Keys, Key>] extends [never] ? R[Key] : never }[Keys];
/** The one key beside a boolean `ok` or `success`, from those members of a union that may be on the given side. */
type Beside<R, Tag extends string, Side> =
  R extends Record<Tag, infer Flag> ? (Side extends Flag ? Only<R, Exclude<Filled<R>, Tag>> : never) : never;
type Plain<R, Side> = Beside<R, 'ok', Side> | Beside<R, 'success', Side>;
/** sweet-monads has both payloads under `value`. */
type SweetRight<R> = R extends Sweet ? Returned<R, unknown, 'unwrap'> : never;
type SweetLeft<R> = R extends Sweet & { unwrapOrElse(recover: (left: infer Left) => never): unknown } ? Left : never;
type Cause<R> = Field<R, { _tag: 'Failure' }, 'cause'>;
type Reason<C> = C extends { reasons: readonly (infer Each)[] } ? Each : C;
type OrUnknown<T> = [T] extends [never] ? unknown : T;

export type OkOf<R> = OrUnknown<
  | Field<Exclude<R, { issues: readonly unknown[] } | Sweet | { ok: false } | { success: false }>, unknown, 'value'>
  | Field<R, { ok: true }, 'val'>
  | Field<R, { _tag: 'Right' }, 'right'>
  | Field<R, { _tag: 'Success' }, 'success'>
  | Field<R, { success: true } | { error: null | undefined }, 'data'>
  | Field<R, { success: true }, 'output'>
  | Field<R, readonly [null | undefined, unknown], 1>
  | Returned<R, Oxide, 'unwrap'>
  | Returned<R, Purify, 'unsafeCoerce'>
  | Returned<R, Purify, 'right'>
  | Returned<R, { isFail: unknown }, 'success'>
  | SweetRight<R>
  | Field<R, { TAG: 0 | 'Ok' }, '_0'>
  | Plain<R, true>
>;

export type ErrOf<R> = OrUnknown<
  | Field<Exclude<R, { data: unknown; error: null | undefined }>, unknown, 'error'>
  | Field<Exclude<R, OptionT>, { ok: false }, 'val'>
  | Field<R, OptionT & { ok: false }, 'err'>
  | Field<R, { _tag: 'Left' }, 'left'>
  | Field<R, { _tag: 'Failure' }, 'failure'>
  | Field<Reason<Cause<R>>, { _tag: 'Fail' }, 'error'>
  | Field<R, { status: 'rejected' }, 'reason'>
  | NonNullable<Field<R, unknown, 'issues'> | Field<R, readonly [unknown, unknown], 0>>
  | Returned<R, Oxide, 'unwrapErr'>
  | Returned<R, Purify, 'leftOrDefault'>
  | Returned<R, Purify, 'left'>
  | Returned<R, { isFail: unknown }, 'fail'>
  | SweetLeft<R>
  | Field<R, { TAG: 1 | 'Error' }, '_0'>
  | Plain<R, false>
>;
