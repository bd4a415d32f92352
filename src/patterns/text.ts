import { brief, oneLine } from '../text/text.js';
import { isPlainObject } from '../values/errors.js';
import { read } from '../values/values.js';
import { isAsymmetric } from './equality.js';
import { COUNT_KEYS } from './fields.js';

/** A pattern as its user wrote it, on one line. */
export function patternText(pattern: unknown, depth = 0): string {
  if (depth > 4) return '…';
  const inner = (value: unknown): string => patternText(value, depth + 1);
  if (isAsymmetric(pattern)) {
    const sample = read(pattern, 'sample');
    return `${String(pattern)}(${sample === undefined ? '' : inner(sample)})`;
  }
  if (Array.isArray(pattern)) return oneLine(`[${pattern.map(inner).join(', ')}]`, 300);
  if (!isPlainObject(pattern)) return brief(pattern);
  const fields = Object.entries(pattern).filter(([key]) => depth > 0 || !COUNT_KEYS.includes(key));
  return fields.length > 0
    ? oneLine(`{ ${fields.map(([key, value]) => `${key}: ${inner(value)}`).join(', ')} }`, 400)
    : '{}';
}
