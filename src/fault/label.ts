import { oneLine } from '../text/text.js';
import type { Fault } from './types.js';

type Labelled = Pick<Fault, 'level' | 'channel' | 'message'> & Partial<Pick<Fault, 'name' | 'code' | 'handledLate'>>;

/** The kind of a fault in a few words, such as `warning (process) DeprecationWarning [DEP0005]`. */
export function labelOf(fault: Labelled): string {
  const { level, channel, name, code } = fault;
  const way = fault.handledLate ? `${channel}, handled late` : channel;
  const ownName = name && !fault.message.startsWith(name) ? name : undefined;
  return oneLine([`${level} (${way})`, ownName, code !== undefined && `[${code}]`].filter(Boolean).join(' '));
}
