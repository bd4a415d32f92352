import { brief, closest } from '../text/text.js';
import { isPlainObject } from '../values/errors.js';
import { usageError } from './errors.js';

/** What a value of the user's must be. */
export interface Shape {
  test(value: unknown): boolean;
  /** The valid values, in words. */
  wanted: string;
}

export const BOOLEAN: Shape = { test: (value) => typeof value === 'boolean', wanted: 'true or false' };
export const STRING: Shape = { test: (value) => typeof value === 'string', wanted: 'a string' };
export const TEXT: Shape = { test: (value) => typeof value === 'string' && value !== '', wanted: 'a non-empty string' };
export const FUNCTION: Shape = { test: (value) => typeof value === 'function', wanted: 'a function' };
export const OBJECT: Shape = { test: isPlainObject, wanted: 'an object' };
/** For a value that is checked where it is used. */
export const ANYTHING: Shape = { test: () => true, wanted: 'anything' };

export function oneOf(values: readonly string[]): Shape {
  return { test: (value) => values.includes(value as string), wanted: `one of ${values.map(brief).join(', ')}` };
}

export function listOf(item: Shape): Shape {
  return {
    test: (value) => Array.isArray(value) && value.every(item.test),
    wanted: `an array, each item ${item.wanted}`,
  };
}

export function wholeNumber(least: number): Shape {
  return {
    test: (value) => Number.isInteger(value) && Number(value) >= least,
    wanted: `a whole number from ${least} up`,
  };
}

export function checkValue(context: string, name: string, value: unknown, shape: Shape): void {
  if (shape.test(value)) return;
  throw usageError({ context, problem: `${name} is ${brief(value)}.`, solution: `Make it ${shape.wanted}.` });
}

export function checkKeys(
  context: string,
  object: object,
  known: readonly string[],
  advice?: (key: string) => string,
): void {
  const unknown = Object.keys(object).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  const guess = closest(unknown, known);
  const fix = guess ? `Did you mean "${guess}"?` : `Use one of: ${known.join(', ')}.`;
  const solution = advice ? `${fix} ${advice(unknown)}` : fix;
  throw usageError({ context, problem: `Unknown key ${brief(unknown)}.`, solution });
}

/** Checks an options object, in which `undefined` stands for the default. */
export function checkOptions(context: string, options: unknown, shapes: Record<string, Shape>): void {
  checkValue(context, 'The options argument', options, OBJECT);
  checkKeys(context, options as object, Object.keys(shapes));
  for (const [key, shape] of Object.entries(shapes)) {
    const value = (options as Record<string, unknown>)[key];
    if (value !== undefined) checkValue(context, `"${key}"`, value, shape);
  }
}
