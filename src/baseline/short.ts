import type { TrackedFault } from '../fault/fault.js';
import { withoutAdvice, withoutAncestors } from '../frameworks/index.js';
import { messageIn } from '../text/format.js';
import { inertErrorIn, inertly } from '../text/inert.js';
import { cutAtFrames, withoutStackProperty } from '../text/plain.js';
import { read } from '../values/values.js';

/** The fields that the console prints behind an error: on lines of their own, or on its line where it has no stack. */
const FIELDS = /^(?: \{\n(?: .*\n|\n)*\}|(?<bracket>\]) \{(?:\n(?: .*\n)*| .* )\})/;

/** The message for a new entry: what tells the fault from others, and no more than a reviewer will read. */
export function shortMessageOf({ channel, args }: TrackedFault, message: string): string {
  const errors = channel === 'console' ? args.flatMap((arg) => inertErrorIn([arg]) ?? []) : [];
  return withoutAdvice(withoutAncestors(errors.reduce(withoutFieldsOf, message)));
}

/** The message as released baselines have it, where words that follow a stack make a difference. */
export function cutMessageOf({ message, notes, error, args }: TrackedFault): string | undefined {
  const texts = inertly(() => [notes.text, read(error, 'message'), args[0], read(args[0], 'message')]);
  const text = texts.find((each) => typeof each === 'string' && each !== message && messageIn(each) === message);
  return text === undefined ? undefined : cutAtFrames(withoutStackProperty(text as string));
}

function withoutFieldsOf(text: string, error: Error): string {
  const [name, message] = inertly(() => [read(error, 'name'), read(error, 'message')]);
  // Behind an error without fields of its own stands another argument, unless `%o` shows its hidden ones.
  const hasFields = Object.keys(error).length > 0 || 'cause' in error || 'errors' in error;
  if (!hasFields && !text.includes('[message]: ')) return text;
  const ending =
    String(message || name)
      .trimEnd()
      .split('\n')
      .at(-1) ?? '';
  const [first, ...rest] = ending ? text.split(ending) : [text];
  const at = rest.findIndex((_, index) => FIELDS.test(rest.slice(index).join(ending)));
  if (at < 0) return text;
  // The message may come again among the fields.
  return [first, ...rest.slice(0, at), rest.slice(at).join(ending).replace(FIELDS, '$<bracket>')].join(ending);
}
