/**
 * A value or an error, as {@link attempt} and {@link collect} give it.
 *
 * @example
 * const parse = (text: string): Result<unknown> => attempt(() => JSON.parse(text));
 */
export type Result<Value, Failure = unknown> = { ok: true; value: Value } | { ok: false; error: Failure };

export const ok = (value: unknown): Result<unknown> => ({ ok: true, value });
export const err = (error: unknown): Result<unknown> => ({ ok: false, error });
