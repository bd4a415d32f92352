import { causeOf, innerErrorsOf, isErrorLike } from '../values/errors.js';
import { isFaultCase, read } from '../values/values.js';
import { count } from './count.js';
import { inspect } from './inspect.js';
import { plainText } from './plain.js';
import { brief, indent, printable, shorten } from './text.js';

const MOST_LINES = 30;
const [CAUSED, INNER] = ['caused by ', 'holds '];

/** An error, its causes and the errors inside each, one to a line. */
export function chainLines(error: unknown): string[] {
  const lines: string[] = [];
  const seen = new Set<unknown>();

  function add(link: unknown, margin: string, label: string): void {
    const isRepeat = isErrorLike(link) && seen.has(link);
    const code = read(link, 'code');
    const text = `${brief(link)}${code === undefined ? '' : ` [code: ${brief(code)}]`}`;
    lines.push(`${margin}${label}${isRepeat && label === CAUSED ? '(a cycle)' : text}`);
    if (isRepeat) return;
    seen.add(link);
    const under = label === INNER ? `${margin}  ` : margin;
    const inner = innerErrorsOf(link);
    for (const [index, each] of inner.entries()) {
      if (lines.length < MOST_LINES) add(each, `${under}  `, INNER);
      else return void lines.push(`${under}  … and ${count(inner.length - index, 'other')}`);
    }
    const cause = causeOf(link);
    if (cause === undefined) return;
    if (lines.length < MOST_LINES) add(cause, under, CAUSED);
    else lines.push(`${under}… and further causes`);
  }

  add(error, '', '');
  return lines;
}

/** A payload or a thrown value on a few indented lines. An error comes with its causes, its inner errors and its own fields. */
export function showValue(value: unknown): string {
  const inFull = (part: unknown): string => printable(shorten(plainText(inspect(part, { depth: 4 })), 1500));
  if (isFaultCase(value)) return indent(value.fault);
  if (!isErrorLike(value)) return indent(inFull(value));
  const keys = Object.keys(value).filter(
    (key) => !['name', 'message', 'stack', 'cause', 'code', 'fault'].includes(key),
  );
  const fields =
    keys.length > 0 ? [`with ${inFull(Object.fromEntries(keys.map((key) => [key, read(value, key)])))}`] : [];
  const [head = '', ...causes] = chainLines(value);
  return indent([head, ...fields, ...causes].join('\n'));
}
