import { sourceOf } from '../platform/files.js';
import { angular } from './angular/index.js';
import { react } from './react/index.js';
import { svelte } from './svelte.js';
import type { Framework, Spot } from './types.js';
import { vue } from './vue/index.js';
import { zone } from './zone.js';

/** None of them is a dependency. */
export const FRAMEWORKS: readonly Framework[] = [react, vue, svelte, angular, zone];

/** The first answer that a framework has. */
export function askFrameworks<T>(question: (framework: Framework) => T | undefined): T | undefined {
  for (const framework of FRAMEWORKS) {
    const answer = question(framework);
    if (answer !== undefined) return answer;
  }
  return undefined;
}

/** A method as it was before any framework replaced it. */
export function unpatched(target: object, key: string): unknown {
  return askFrameworks((framework) => framework.unpatched?.(target, key)) ?? Reflect.get(target, key);
}

export function withoutAncestors(message: string): string {
  return FRAMEWORKS.reduce((text, framework) => framework.withoutAncestors?.(text) ?? text, message);
}

export function withoutAdvice(message: string): string {
  return FRAMEWORKS.flatMap(({ advice = [] }) => advice).reduce((text, pattern) => text.replace(pattern, ''), message);
}

export function withoutData(message: string): string {
  const parts = FRAMEWORKS.flatMap(({ data }) => (data?.of.test(message) ? data.parts : []));
  return parts.reduce((text, pattern) => text.replace(pattern, ''), message);
}

export function isComponentFile(path: string): boolean {
  return FRAMEWORKS.some(({ extension }) => extension !== undefined && path.endsWith(extension));
}

/**
 * Whether a frame's line is not the source's. Where a map has no entry, the runner keeps the place in the compiled code.
 * A mapped place is at the edge of a word or sign of the source, and one that is not mapped only by chance.
 */
export function isMisplaced({ file, line, column = 1, raw }: Spot): boolean {
  if (raw === undefined || line === undefined || !isComponentFile(file) || !sourceOf(file)) return false;
  const text = ` ${sourceOf(file).split('\n')[line - 1] ?? ''}`;
  return /^(\w\w|\s\s|\s?$)/.test(text.slice(column - 1));
}
