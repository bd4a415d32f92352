import { isErrorLike } from '../values/errors.js';
import { isFaultCase } from '../values/values.js';
import { count } from './count.js';
import { headline, inspect } from './inspect.js';
import { plainText } from './plain.js';

// biome-ignore lint/suspicious/noControlCharactersInRegex: control characters are what it finds
const CONTROLS = /[\u0000-\u0008\u000b-\u001f\u007f-\u009f\u202a-\u202e\u2066-\u2069]/g;

/** Spells out the control characters in a user's text, so that it cannot steer a terminal. */
export function printable(text: string): string {
  const spell = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replaceAll('\r\n', '\n').replace(CONTROLS, spell);
}

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}… (${count(text.length - length, 'more character')})` : text;
}

/** A user's text on one line of limited length. */
export function oneLine(text: string, length = 200): string {
  return printable(shorten(text.trim(), length).replace(/\s*\n\s*/g, ' ⏎ '));
}

/** A value on one line, for a message. */
export function brief(value: unknown): string {
  if (typeof value === 'string') return printable(shorten(JSON.stringify(value), 200));
  if (isFaultCase(value)) return value.fault;
  if (typeof value === 'function' && value.name) return value.name;
  return oneLine(isErrorLike(value) ? headline(value) : plainText(inspect(value)).replace(/\s*\n\s*/g, ' '));
}

export function indent(text: string, prefix = '  '): string {
  return text.replace(/^(?=.)/gm, prefix);
}

/** The first few of some lines, and a count of the rest. */
export function firstFew<T>(items: readonly T[], most: number, line: (item: T, index: number) => string): string[] {
  const lines = items.slice(0, most).map(line);
  return items.length > most ? [...lines, `… and ${count(items.length - most, 'other')}`] : lines;
}

/** The one of `known` that `word` is most likely a misspelling of. */
export function closest(word: string, known: readonly string[]): string | undefined {
  const ranked = known.map((name) => ({ name, edits: editDistance(word.toLowerCase(), name.toLowerCase()) }));
  return ranked.sort((a, b) => a.edits - b.edits).find(({ edits }) => edits <= Math.min(2, word.length / 2))?.name;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (const [i, letter] of [...a].entries()) {
    const next = [i + 1];
    for (const [j, other] of [...b].entries()) {
      const [left = 0, above = 0, diagonal = 0] = [next[j], row[j + 1], row[j]];
      next.push(Math.min(left + 1, above + 1, diagonal + Number(letter !== other)));
    }
    row = next;
  }
  return row[b.length] ?? 0;
}
