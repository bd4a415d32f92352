import { sourceOf } from '../platform/files.js';
import type { Spot } from './types.js';

// What the frameworks with templates share: finding a place by its text, where no stack has it.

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

/** The opening tags of an element in a file. */
export function tagsIn(file: string, name: string): Found[] {
  return findIn(file, new RegExp(`<${anySpelling(name)}(?=[\\s/>])(?:"[^"]*"|'[^']*'|[^>"'])*`, 'gi'));
}

/** A file's name without its folder and its ending. */
export function stemOf(file: string): string {
  return file.replace(/^.*\/|\.\w+$/g, '');
}
