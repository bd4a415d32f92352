import type { Framework } from '../types.js';
import { componentOf, TRACE } from './component.js';
import { handling, watchErrors } from './thrown.js';

/** Released baselines hold the whole trace, and are matched through this too. */
function withoutAncestors(message: string): string {
  return message.startsWith('[Vue warn]')
    ? message.replace(new RegExp(`\\s*${TRACE.source}[\\s\\S]*`), '\n  at <$1>')
    : message;
}

export const vue: Framework = {
  extension: '.vue',
  componentOf,
  withoutAncestors,
  advice: [
    /\nIf this is a native custom element, make sure to exclude it.*/,
    /\s*For more details, see https:\/\/link\.vuejs\.org\S*/,
  ],
  // Vue throws the error on, or logs it, as soon as it has said this.
  announces: ([first]) =>
    typeof first === 'string' && first.startsWith('[Vue warn]: Unhandled error')
      ? { error: handling.error, madeUnder: 'callWithErrorHandling' }
      : undefined,
  watch: watchErrors,
};
