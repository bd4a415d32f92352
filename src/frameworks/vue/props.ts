import { anySpelling, type Found } from '../markup.js';

/** A bound value that needs no code to be known. */
const LITERAL = /^\s*(?:'([^'\\]*)'|(-?\d+(?:\.\d+)?|true|false|null))\s*$/;

/** Whether a tag can be the one that a warning about a prop speaks of, by what it passes and what Vue's trace shows. */
export function fitOf({ text }: Found, warning: string): 'exact' | 'maybe' | 'no' {
  const [, isMissing, prop] = /(Missing required )?prop:? "([^"]+)"/.exec(warning) ?? [];
  if (prop === undefined || /\s(v-bind=|v-model|:\[)/.test(text)) return 'maybe';
  const attributes = [...text.matchAll(/\s(:|v-bind:)?([\w-]+)(?:=(?:"([^"]*)"|'([^']*)'))?/g)];
  const [given, isBound, , double, single] =
    attributes.find(([, , key = '']) => new RegExp(`^${anySpelling(prop)}$`, 'i').test(key)) ?? [];
  if (isMissing || !given) return Boolean(isMissing) === !given ? 'maybe' : 'no';

  const value = double ?? single;
  const [isLiteral, quoted, plain] = value === undefined ? [] : isBound ? (LITERAL.exec(value) ?? []) : [true, value];
  // The trace has a component's first three props.
  const [, shown] =
    new RegExp(`\\n +at <[^\\n]*? ${anySpelling(prop)}=("(?:[^"\\\\]|\\\\.)*"|\\S+)`, 'i').exec(
      warning.split(/(?=\n +at <)/)[1] ?? '',
    ) ?? [];
  if (!isLiteral || shown === undefined) return 'maybe';
  return shown === (plain ?? JSON.stringify(quoted)) ? 'exact' : 'no';
}
