/**
 * The parts of a message built by {@link explain}. Any further key becomes a label of its own.
 *
 * @example
 * const parts: Explanation = { problem: 'The port is taken.', seeAlso: 'docs/ports.md' };
 */
export interface Explanation {
  /** What was being done. */
  context?: string | undefined;
  /** What went wrong. */
  problem?: string | undefined;
  /** What to do about it. */
  solution?: string | undefined;
  [label: string]: unknown;
}

const WIDTH = 80;
const INDENT = '  ';

/**
 * Builds a labelled message, wrapped at 80 columns.
 *
 * @example
 * explain({ context: 'Loading the config', problem: 'It is empty.', solution: 'Run `app init`.' });
 * // Context: Loading the config
 * // Problem: It is empty.
 * // Solution: Run `app init`.
 */
export function explain({ context, problem, solution, ...more }: Explanation): string {
  return Object.entries({ context, problem, solution, ...more })
    .filter(([, text]) => text !== undefined)
    .map(([key, text]) => `${label(key)}: ${String(text)}`.split('\n').map(wrap).join(`\n${INDENT}`))
    .join('\n');
}

function label(key: string): string {
  return key.charAt(0).toUpperCase() + key.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

function wrap(paragraph: string): string {
  const [first = '', ...words] = paragraph.split(' ');
  let text = first;
  let column = first.length;
  for (const word of words) {
    const fits = column + 1 + word.length <= WIDTH;
    text += fits ? ` ${word}` : `\n${INDENT}${word}`;
    column = (fits ? column + 1 : INDENT.length) + word.length;
  }
  return text;
}
