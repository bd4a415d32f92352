import { activeFile } from '../owners/state.js';
import { brief } from '../text/text.js';
import { usageError } from '../usage/errors.js';
import { isError } from '../values/errors.js';
import type { Result } from '../values/result.js';
import { isFaultCase, isObject, isThenable, read } from '../values/values.js';
import { resultReaders, SHAPES } from './shapes.js';

/** The side and payload of a Result of a built-in shape; `undefined` for any other value. */
export function readKnownResult(value: unknown): Result<unknown> | undefined {
  if (!isObject(value)) return undefined;
  for (const shape of Object.values(SHAPES)) {
    const result = shape(value);
    if (result) return result;
  }
  return undefined;
}

/** The side and payload of a Result. Any other value is a usage error. */
export function readResult(value: unknown, context: string): Result<unknown> {
  if (isThenable(value)) {
    const solution = 'Await it, or write await expect(result).resolves.toBeOk().';
    throw usageError({ context, problem: 'The Result is still pending.', solution });
  }
  for (const reader of activeFile()?.options?.results ?? []) {
    const result = reader(value);
    if (result === undefined) continue;
    if (typeof read(result, 'ok') === 'boolean') return result;
    const solution = 'Make it return { ok: true, value }, { ok: false, error } or undefined.';
    throw usageError({ context, problem: `A reader in setup({ results }) returned ${brief(result)}.`, solution });
  }
  const result = readKnownResult(value);
  if (result) return result;
  throw usageError({ context, problem: `${brief(value)} is not a Result.`, solution: adviceFor(value) });
}

function adviceFor(value: unknown): string {
  if (isError(value) || isFaultCase(value)) return 'For an error or a fault case on its own, use toBeFault.';
  if (typeof value === 'function') return 'Call the function, and pass what it returns.';
  const [name] = Object.entries(resultReaders).find(([, reader]) => reader(value)) ?? [];
  if (name)
    return `Its shape carries no tag. To read it as a Result, call setup({ results: [resultReaders.${name}] }).`;
  return `Pass one of: ${Object.keys(SHAPES).join(', ')}. For another shape, add a reader with setup({ results }).`;
}
