import type { Framework } from '../types.js';
import { clueOf } from './clue.js';
import { componentOf, TRACE } from './component.js';
import { PREFIX, restated } from './handler.js';
import { followApps } from './instances.js';
import { handling, watchErrors } from './thrown.js';

/** Released baselines hold the whole trace, and are matched through this too. */
function withoutAncestors(message: string): string {
  return message.startsWith('[Vue warn]')
    ? message.replace(new RegExp(`\\s*${TRACE.source}[\\s\\S]*`), '\n  at <$1>')
    : message;
}

/** An object as the console prints it: on one line, on many, or up to where an entry of a baseline was cut. */
const DUMP =
  / +(?:<ref \*\d+> )?(?:\[Object: null prototype\] |[A-Z]\w*(?:\(\d+\))? |Proxy\()?[{[](?:[}\]]| .* [}\]]|\n[\s\S]*?(?:\n[}\]]|$))\)?/g;

const LONGEST_DUMP = 120;

/** Long dumps go, and of the trace only the first entry keeps its props. */
function abridged(text: string, args: readonly unknown[]): string {
  const handled = restated(args);
  if (handled !== undefined) return abridged(handled, []).slice(PREFIX.length);
  return text.replace(/^\[Vue warn\][\s\S]*/m, (warning) => {
    const [message = '', own, ...outer] = warning.split(/ *\n +(?=at <)/);
    const names = outer.map((entry) => `in <${/^at <([^\s>]+)/.exec(entry)?.[1]}>`).join(' ');
    const short = (part: string): string => part.replace(DUMP, (dump) => (dump.length > LONGEST_DUMP ? ' {…}' : dump));
    return [short(message), own && `  ${short(own).replace(/\s+/g, ' ')} ${names}`.trimEnd()]
      .filter(Boolean)
      .join('\n');
  });
}

export const vue: Framework = {
  follow: followApps,
  clueNow: clueOf,
  componentOf,
  withoutAncestors,
  abridged,
  restated,
  advice: [
    /\nIf this is a native custom element, make sure to exclude it.*/,
    /\s*For more details, see https:\/\/link\.vuejs\.org\S*/,
  ],
  data: {
    of: /^\[Vue warn\]/,
    parts: [
      DUMP,
      / with value (?:"[\s\S]*?"|[^\s,]+?)(?=, got |\.\s*$)/gm,
      /(?<=Duplicate keys found during update): .* Make sure keys are unique/,
    ],
  },
  // Vue throws the error on, or logs it, as soon as it has said this.
  announces: ([first]) =>
    typeof first === 'string' && first.startsWith('[Vue warn]: Unhandled error')
      ? { error: handling.error, madeUnder: 'callWithErrorHandling' }
      : undefined,
  watch: watchErrors,
};
