import { sourceOf } from '../../platform/files.js';
import { anySpelling, type Found, findIn, tagsIn } from '../markup.js';
import type { Spot } from '../types.js';

/** A bound value that needs no code to be known. */
const LITERAL = /^\s*(?:'([^'\\]*)'|(-?\d+(?:\.\d+)?|true|false|null))\s*$/;

/** The line of a vnode whose file is known and whose stack is not: that of the one tag there which can have made it. */
export function tagOf(file: string, names: readonly string[], warning: string): Found | undefined {
  if (names.length === 0 && !warning.includes(' prop')) return undefined;
  const tags = tagsIn(file, [...names.map(anySpelling), 'component', '\\w+\\.[\\w.]+'].join('|'));
  const [tag, other] = tags.filter((each) => fits(each, warning));
  return other ? undefined : tag;
}

/**
 * The frame of a JSX tag has the place of the last expression before it, so the tag stands between that and the next
 * one. A directive's expression is moved behind the children, and tells nothing.
 */
export function jsxTagAfter({ file, line = 0, column = 1 }: Spot, [element = '']: readonly string[]): Spot | undefined {
  const before = sourceOf(file).split('\n')[line - 1]?.slice(0, column);
  if (before === undefined || /\sv[-A-Z][\w:-]*=\{[^}]*\}?$/.test(before)) return undefined;
  const parts = findIn(file, /<[\w.-]+|="[^"]*"|\{\/\*[\s\S]*?\*\/\}|\{/g).filter(
    (part) => ((part.line ?? 0) - line || (part.column ?? 0) - column) >= 0,
  );
  const end = parts.findIndex(({ text }) => text === '{');
  const [tag, other] = parts
    .slice(0, end < 0 ? undefined : end)
    .filter(({ text }) => (/^[a-z]/.test(element) ? text === `<${element}` : /^<([A-Z]|\w+[.-])/.test(text)));
  return other ? undefined : tag;
}

/** Whether a tag can be the one that a warning about a prop speaks of, by what it passes and what Vue's trace shows. */
function fits({ text }: Found, warning: string): boolean {
  if (warning.includes('Duplicate keys')) return /\s(:|v-bind:)?key\b|\sv-bind=/.test(text);
  const [, isMissing, prop] = /(Missing required )?prop:? "([^"]+)"/.exec(warning) ?? [];
  if (prop === undefined || /\s(v-bind=|v-model|:\[)/.test(text)) return true;
  const attributes = [...text.matchAll(/\s(:|v-bind:)?([\w-]+)(?:=(?:"([^"]*)"|'([^']*)'))?/g)];
  const [given, isBound, , double, single] =
    attributes.find(([, , key = '']) => new RegExp(`^${anySpelling(prop)}$`, 'i').test(key)) ?? [];
  if (isMissing || !given) return Boolean(isMissing) === !given;

  const value = double ?? single;
  const [isLiteral, quoted, plain] = value === undefined ? [] : isBound ? (LITERAL.exec(value) ?? []) : [true, value];
  // The trace has a component's first three props.
  const [, shown] =
    new RegExp(`\\n +at <[^\\n]*? ${anySpelling(prop)}=("(?:[^"\\\\]|\\\\.)*"|\\S+)`, 'i').exec(
      warning.split(/(?=\n +at <)/)[1] ?? '',
    ) ?? [];
  return !isLiteral || shown === undefined || shown === (plain ?? JSON.stringify(quoted));
}
