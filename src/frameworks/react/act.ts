import { isPlainObject } from '../../values/errors.js';
import { read } from '../../values/values.js';

/**
 * Whether this is what React's `act` gives for a sync callback, whose work is done. Its `then` only flushes what comes
 * later, where that of an async `act` waits for the callback's promise. Should React change, it has to be awaited.
 */
export function isFinishedAct(value: unknown): boolean {
  const then = isPlainObject(value) && read(value, 'then');
  const source = typeof then === 'function' ? Function.prototype.toString.call(then) : '';
  return source.includes('recursivelyFlushAsyncActWork') && !source.includes('.then(');
}
