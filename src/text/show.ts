import { causesOf, isError } from '../values/errors.js';
import { isFaultCase, read } from '../values/values.js';
import { inspect } from './inspect.js';
import { plainText } from './plain.js';
import { brief, firstFew, indent, printable, shorten } from './text.js';

/** An error and its causes, one to a line. */
export function chainLines(error: unknown): string[] {
  const chain = causesOf(error);
  const lines = firstFew(chain, 10, (link, depth) => {
    const code = read(link, 'code');
    return `${depth > 0 ? 'caused by ' : ''}${brief(link)}${code === undefined ? '' : ` [code: ${brief(code)}]`}`;
  });
  return chain.includes(read(chain.at(-1), 'cause')) && error !== undefined ? [...lines, 'caused by (a cycle)'] : lines;
}

/** A payload or a thrown value on a few indented lines. An error comes with its causes and its own fields. */
export function showValue(value: unknown): string {
  const inFull = (part: unknown): string => printable(shorten(plainText(inspect(part, { depth: 4 })), 1500));
  if (isFaultCase(value)) return indent(value.fault);
  if (!isError(value)) return indent(inFull(value));
  const keys = Object.keys(value).filter(
    (key) => !['name', 'message', 'stack', 'cause', 'code', 'fault'].includes(key),
  );
  const fields =
    keys.length > 0 ? [`with ${inFull(Object.fromEntries(keys.map((key) => [key, read(value, key)])))}`] : [];
  const [head = '', ...causes] = chainLines(value);
  return indent([head, ...fields, ...causes].join('\n'));
}
