import { messageIn } from '../text/format.js';
import { inertErrorIn, inertText } from '../text/inert.js';
import { TrackedFault } from './fault.js';

/** The fault that a call of `console.log` would have been with the option `notices`. */
export function noticeOf(args: readonly unknown[]): TrackedFault {
  const message = (): string => messageIn(inertText(args));
  return new TrackedFault({ level: 'notice', channel: 'console', args, error: inertErrorIn(args), message });
}
