import { sourceOf } from '../platform/files.js';
import type { Spot } from './types.js';

// What the frameworks with templates share: finding a place by its text, where no stack has it.

/** A line on which an attribute or an interpolation starts that ends on a later one, up to that end. */
const OPEN_EXPRESSION = /^[^\n]*?(?:="[^"\n]*\n[^"]*|\{\{(?![^\n]*\}\})[\s\S]*?(?=\}\}))/;

/** A stretch of a template, and where it starts. */
export interface Found extends Spot {
  text: string;
}

/** The matches in a file, outside its HTML comments. `pattern` has to be global. */
export function findIn(file: string, pattern: RegExp): Found[] {
  const source = sourceOf(file).replace(/<!--[\s\S]*?-->/g, (comment) => comment.replace(/[^\n]/g, ' '));
  return [...source.matchAll(pattern)].map(({ 0: text, index }) => {
    const lines = source.slice(0, index).split('\n');
    return { file, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1, text };
  });
}

/** A RegExp's source for a name in any spelling, such as `RouterLink` and `router-link`. Use it with the flag `i`. */
export function anySpelling(name: string): string {
  return [...name.replace(/\W/g, '')].join('[-.:]?');
}

/** The opening tags in a file whose names match a RegExp's source. */
export function tagsIn(file: string, names: string): Found[] {
  return findIn(file, new RegExp(`<(?:${names})(?=[\\s/>])(?:"[^"]*"|'[^']*'|[^>"'])*`, 'gi'));
}

/** A file's name without its folder and its ending. */
export function stemOf(file: string): string {
  return file.replace(/^.*\/|\.\w+$/g, '');
}

/** Whether a file is compiled by a framework whose source maps leave some of the code unmapped. */
export function isComponentFile(path: string): boolean {
  return /\.(vue|svelte)$/.test(path);
}

/**
 * A frame as a place in the source. Where a map has no entry, the runner keeps the place in the compiled code, and then only
 * the file is right. A mapped place is at the edge of a word or sign of the source, and one that is not mapped only by chance.
 */
export function inSource(frame: Spot): Spot {
  const { file, line, column = 1, raw } = frame;
  if (line === 0) return { file };
  if (raw === undefined || line === undefined || !isComponentFile(file) || !sourceOf(file)) return frame;
  const rest = sourceOf(file)
    .split('\n')
    .slice(line - 1)
    .join('\n');
  // Vue maps all of an expression to its first line, and counts the columns on through the line breaks.
  const reach = (file.endsWith('.vue') && OPEN_EXPRESSION.exec(rest)?.[0]) || (rest.split('\n', 1)[0] as string);
  if (/^(\w\w|\s\s|\s?$)/.test(` ${reach}`.slice(column - 1))) return { file };
  const lines = reach.slice(0, column - 1).split('\n');
  return lines.length > 1 ? { file, line: line + lines.length - 1, column: (lines.at(-1)?.length ?? 0) + 1 } : frame;
}
