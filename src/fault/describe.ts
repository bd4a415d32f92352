import { projectRoot, relative } from '../platform/paths.js';
import type { FaultLocation } from '../stacks/types.js';
import { count } from '../text/count.js';
import { indent, oneLine } from '../text/text.js';
import type { TrackedFault } from './fault.js';
import type { Fault } from './types.js';

const MOST_LISTED = 12;
/** Telling faults apart by place means resolving their stacks, so a flood is only counted past this. */
const MOST_GROUPED = 1000;

export function placeOf({ file, line, column }: FaultLocation): string {
  return oneLine(`${relative(projectRoot(), file)}:${line}:${column}`, 500);
}

type Labelled = Pick<Fault, 'level' | 'channel' | 'message'> & Partial<Pick<Fault, 'name' | 'code' | 'handledLate'>>;

/** The kind of a fault in a few words, such as `warning (process) DeprecationWarning [DEP0005]`. */
export function labelOf(fault: Labelled): string {
  const { level, channel, name, code } = fault;
  const way = fault.handledLate ? `${channel}, handled late` : channel;
  const ownName = name && !fault.message.startsWith(name) ? name : undefined;
  return oneLine([`${level} (${way})`, ownName, code !== undefined && `[${code}]`].filter(Boolean).join(' '));
}

/** Where a fault was raised, and the line of the project that led there. No line starts with "at": runners would take it for a frame. */
export function whereLines(fault: TrackedFault): string[] {
  const { frames } = fault.site;
  const [top] = frames;
  // Behind a dependency it is the call into it; behind project code it is the outermost line, as a rule the test's.
  const own = frames.filter((frame) => frame.kind === 'project').at(top?.kind === 'project' ? -1 : 0);
  const caller = own?.file === top?.file ? undefined : own;
  const lines = [top ? `${placeOf(top)}${caller ? `, called from ${placeOf(caller)}` : ''}` : '(no location)'];
  const { lateFrom } = fault.extras;
  return lateFrom === undefined
    ? lines
    : [...lines, `late: raised by "${oneLine(lateFrom)}" after that test had ended`];
}

export function describeFault(fault: TrackedFault, times = 1): string {
  const head = `${labelOf(fault)}${times > 1 ? ` ×${times}` : ''}: ${oneLine(fault.message)}`;
  return [head, ...whereLines(fault).map((line) => indent(line))].join('\n');
}

/** Gathers the faults that would read the same, in the order of their first. */
export function groupAlike(faults: readonly TrackedFault[]): { fault: TrackedFault; times: number }[] {
  const groups = new Map<string, { fault: TrackedFault; times: number }>();
  for (const fault of faults) {
    const key = [labelOf(fault), fault.message, ...whereLines(fault)].join('\n');
    const group = groups.get(key) ?? { fault, times: 0 };
    group.times++;
    groups.set(key, group);
  }
  return [...groups.values()];
}

/** A list of faults with their places that stays about a screen long. */
export function listFaults(faults: readonly TrackedFault[]): string {
  const groups = groupAlike(faults.slice(0, MOST_GROUPED)).slice(0, MOST_LISTED);
  const rest = faults.length - groups.reduce((sum, { times }) => sum + times, 0);
  const lines = groups.map(({ fault, times }) => `- ${describeFault(fault, times)}`);
  return indent([...lines, ...(rest > 0 ? [`… and ${count(rest, 'more fault')}`] : [])].join('\n'));
}
