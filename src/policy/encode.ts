import { isRegExp } from '../patterns/fields.js';
import type { SetupOptions } from './types.js';

// A config's options reach a test worker as JSON, which has no RegExp and no Infinity.

export function encodeOptions(options: SetupOptions): string {
  return JSON.stringify(options, (_, value) => {
    if (isRegExp(value)) return { $regExp: [value.source, value.flags] };
    return typeof value === 'number' && !Number.isFinite(value) ? { $number: String(value) } : value;
  });
}

export function decodeOptions(json: string): SetupOptions {
  return JSON.parse(json, (_, value) => {
    if (value?.$regExp) return new RegExp(value.$regExp[0], value.$regExp[1]);
    return value?.$number ? Number(value.$number) : value;
  });
}
