import { react } from './react/index.js';
import type { Framework } from './types.js';
import { zone } from './zone.js';

/** None of them is a dependency. */
export const FRAMEWORKS: readonly Framework[] = [react, zone];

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
