import { withoutColours } from '../text/plain.js';
import { brief, firstFew, oneLine } from '../text/text.js';
import { isErrorLike, isPlainObject } from '../values/errors.js';
import { classOf, entriesOf, isObject } from '../values/values.js';
import {
  ambientEquals,
  ambientRunner,
  byItems,
  type Equals,
  isAsymmetric,
  keysOf,
  type Opened,
  opened,
  type RunnerEquality,
  type Way,
} from './equality.js';
import { type Parts, partsOfError } from './parts.js';
import { patternText } from './text.js';

// A runner's diff shows only the message of an error, and knows nothing of what this library takes for equal. So it is
// given two plain copies, which differ just where the values do.

export interface Comparing {
  equals?: Equals;
  /** The runner's diff. */
  diff?: RunnerEquality['utils']['diff'];
}

const CLASS = '[class]';
/** How deep a part is shown that is equal, or that has no counterpart. */
const SHOWN_DEPTH = 3;
const MOST_PLACES = 6;

/** How two unequal values differ: the runner's diff or, where that would show nothing, the places in words. */
export function differenceOf(actual: unknown, expected: unknown, way: Way, comparing: Comparing): string {
  const { equals = ambientEquals, diff = ambientRunner().utils.diff } = comparing;
  const places: string[] = [];
  /** What several ways lead to, as in a cycle, is shown once. */
  const shown = new Map<unknown, unknown>();

  function copies(found: unknown, wanted: unknown, outer: Way, path: PropertyKey[]): unknown[] {
    if (shown.has(wanted) && shown.get(wanted) === found) return ['[shown above]', '[shown above]'];
    if (equals(found, wanted, outer)) return new Array(2).fill(spelt(isAsymmetric(wanted) ? found : wanted, 1));

    const parts = opened(found, wanted, outer) ?? byFields(found, wanted, outer);
    const [left, right] = [0, 1].map(() => (Array.isArray(parts?.expected) ? [] : {})) as [Parts, Parts];
    let differs = parts?.isOfOtherClass === true;
    if (parts) {
      shown.set(wanted, found);
      const [got, asked] = [classOf(found), classOf(wanted)];
      if (parts.isOfOtherClass !== undefined)
        [left[CLASS], right[CLASS]] = [differs && got === asked ? `another ${got}` : differs ? got : asked, asked];
      if (differs) places.push(placeText([...path, CLASS], got, asked));
      for (const key of keysOf(parts)) {
        if (
          Array.isArray(left) ? key === 'length' : parts.actual[key] === undefined && parts.expected[key] === undefined
        )
          continue;
        const pair = copies(parts.actual[key], parts.expected[key], parts.way, [...path, key]);
        differs ||= !equals(parts.actual[key], parts.expected[key], parts.way);
        if (key in parts.actual) left[key] = pair[0];
        if (key in parts.expected) right[key] = pair[1];
      }
    }
    if (differs) return [left, right];
    places.push(placeText(path, found, wanted));
    return [spelt(found, SHOWN_DEPTH), spelt(wanted, SHOWN_DEPTH)];
  }

  const [left, right] = copies(actual, expected, way, []);
  const text = diff?.(right, left, { expand: false }) ?? '';
  // The diff's legend is two such lines.
  const isTelling = (withoutColours(text).match(/^[-+] /gm)?.length ?? 0) > 2;
  return isTelling ? text : firstFew(places, MOST_PLACES, String).join('\n');
}

/** Two lists, or two objects that have nothing but their fields. */
function byFields(actual: unknown, expected: unknown, way: Way): Opened | undefined {
  const isOrdinary = (value: unknown): boolean =>
    Object.prototype.toString.call(value) === '[object Object]' && !isAsymmetric(value) && !isErrorLike(value);
  if (Array.isArray(actual) && Array.isArray(expected)) return byItems(actual, expected, way);
  if (!isOrdinary(actual) || !isOrdinary(expected)) return undefined;
  return { actual: { ...(actual as Parts) }, expected: { ...(expected as Parts) }, way };
}

function placeText(path: PropertyKey[], actual: unknown, expected: unknown): string {
  const [got, asked] = [brief(actual), patternText(expected)];
  const difference = `expected ${asked}, got ${got === asked ? 'another that prints the same' : got}`;
  return path.length > 0 ? `${oneLine(path.map(String).join('.'))}: ${difference}` : difference;
}

/** A value with its errors as their parts. */
function spelt(value: unknown, depth: number): unknown {
  if (!isObject(value) || isAsymmetric(value)) return value;
  const isList = Array.isArray(value);
  if (!isList && !isErrorLike(value) && !isPlainObject(value)) return depth < SHOWN_DEPTH ? brief(value) : value;
  if (depth === 0) return brief(value);
  if (isList) return value.map((item) => spelt(item, depth - 1));
  const parts = isErrorLike(value) ? { [CLASS]: classOf(value), ...partsOfError(value) } : value;
  return Object.fromEntries(entriesOf(parts).map(([key, part]) => [key, spelt(part, depth - 1)]));
}
