import { inertErrorIn, inertly } from '../text/inert.js';
import { read } from '../values/values.js';

/** The fields that the console prints behind an error: on lines of their own, or on its line where it has no stack. */
const FIELDS = /^(?: \{\n(?: .*\n|\n)*\}|(?<bracket>\]) \{(?:\n(?: .*\n)*| .* )\})/;

/** The text of a console call without the fields and causes of the errors among its arguments. */
export function withoutErrorFields(text: string, args: readonly unknown[]): string {
  return args.flatMap((arg) => inertErrorIn([arg]) ?? []).reduce(withoutFieldsOf, text);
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
