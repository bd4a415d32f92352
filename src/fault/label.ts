import { packageNameOf } from '../platform/packages.js';
import type { FaultPlace } from '../stacks/types.js';
import { count } from '../text/count.js';
import { oneLine } from '../text/text.js';
import type { Fault } from './types.js';

type Labelled = Pick<Fault, 'level' | 'channel' | 'message'> & Partial<Pick<Fault, 'name' | 'code' | 'handledLate'>>;

/** The kind of a fault in a few words, such as `warning (process) DeprecationWarning [DEP0005]`. */
export function labelOf(fault: Labelled): string {
  const { level, channel, name, code } = fault;
  const way = fault.handledLate ? `${channel}, handled late` : channel;
  const ownName = name && !fault.message.startsWith(name) && !fault.message.includes(` ${name}: `) ? name : undefined;
  return oneLine([`${level} (${way})`, ownName, code !== undefined && `[${code}]`].filter(Boolean).join(' '));
}

/** What is known of where a fault comes from. */
interface Source {
  /** The project's own line. */
  own: FaultPlace | undefined;
  /** The first frame of its stack. */
  top: (FaultPlace & { kind: string; package?: string | undefined }) | undefined;
  component: string | undefined;
}

/** The project's line, the component and the package that raised it. Without the first two, the package's line. */
export function sourceWords({ own, top, component }: Source, show: (place: FaultPlace) => string): string[] {
  const place = own ?? (component ? undefined : top);
  const packageName = top?.kind === 'dependency' && place !== top && (top.package ?? packageNameOf(top.file));
  const words = [place && show(place), component && `in <${component}>`, packageName && `raised by ${packageName}`];
  return words.flatMap((word) => word || []);
}

/** For a line that has many messages, below the first of them. */
export function otherMessages(number: number, next: string): string {
  return `with ${count(number, 'other message')} from this line, such as: ${oneLine(next, 160)}`;
}
