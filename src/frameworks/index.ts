import { orUndefined } from '../values/values.js';
import { angular } from './angular/index.js';
import { react } from './react/index.js';
import { svelte } from './svelte.js';
import type { Component, Evidence, Framework, Loaded } from './types.js';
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

/** What a framework can learn of a console call only while that is being made, as text. */
export function clueNow(args: readonly unknown[], loaded: Loaded): string | undefined {
  const clues = FRAMEWORKS.map((framework) => orUndefined(() => framework.clueNow?.(args, loaded)));
  return clues.some(Boolean) ? JSON.stringify(clues) : undefined;
}

export function componentOf(evidence: Omit<Evidence<never>, 'clue'>, clue: string | undefined): Component | undefined {
  const clues: unknown[] = clue ? JSON.parse(clue) : [];
  return askFrameworks((framework) =>
    framework.componentOf?.({ ...evidence, clue: (clues[FRAMEWORKS.indexOf(framework)] ?? undefined) as never }),
  );
}

/** A method as it was before any framework replaced it. */
export function unpatched(target: object, key: string): unknown {
  return askFrameworks((framework) => framework.unpatched?.(target, key)) ?? Reflect.get(target, key);
}

export function withoutAncestors(message: string, asReleased = false): string {
  return FRAMEWORKS.reduce((text, framework) => framework.withoutAncestors?.(text, asReleased) ?? text, message);
}

export function abridged(whole: string, args: readonly unknown[]): string {
  return FRAMEWORKS.reduce((text, framework) => framework.abridged?.(text, args) ?? text, whole);
}

export function withoutAdvice(message: string): string {
  return FRAMEWORKS.flatMap(({ advice = [] }) => advice).reduce((text, pattern) => text.replace(pattern, ''), message);
}

export function withoutData(message: string): string {
  const parts = FRAMEWORKS.flatMap(({ data }) => (data?.of.test(message) ? data.parts : []));
  return parts.reduce((text, pattern) => text.replace(pattern, ''), message);
}
