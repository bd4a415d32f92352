import { count } from '../text/count.js';
import { withoutRepeats } from '../text/plain.js';
import { indent, oneLine, printable, shorten } from '../text/text.js';
import type { Some } from '../values/values.js';
import { groupBy } from '../values/values.js';
import type { TrackedFault } from './fault.js';
import { labelOf } from './label.js';
import { placeLines } from './places.js';
import { wholeText } from './whole.js';

/** Up to this many different faults are each shown. Any more are a flood, of which only the first few are. */
const MOST_SHOWN = 50;
const FIRST_OF_FLOOD = 12;
/** Telling faults apart by place means resolving their stacks, so a flood is only counted past this. */
const MOST_GROUPED = 1000;
const LONGEST_TEXT = 50_000;

type Alike = Some<TrackedFault>;

function headOf(fault: TrackedFault, times: number): string {
  return `${labelOf(fault)}${times > 1 ? ` ×${times}` : ''}`;
}

/** A fault on two lines, for where it has been shown whole already. */
export function describeFault(fault: TrackedFault, times = 1): string {
  return `${headOf(fault, times)}: ${oneLine(withoutRepeats(fault.message))}\n${indent(placeLines(fault)[0] ?? '')}`;
}

/** A text of several lines stands below the places, so that these are among the first lines of any failure. */
function describeWhole(fault: TrackedFault, times: number): string {
  const message = printable(withoutRepeats(fault.message).trim());
  const whole = shorten(wholeText(fault), LONGEST_TEXT);
  const [firstLine = '', ...further] = whole.trimStart().split('\n');
  const isShort = !message.includes('\n') && message.length <= LONGEST_TEXT && firstLine.includes(message);
  // A line that starts with "at" would be taken for a frame of the failure itself.
  const text = (isShort ? further.join('\n') : whole).replace(/^( *)at /gm, '$1· at ');
  const head = `${headOf(fault, times)}:${isShort ? ` ${message}` : ''}`;
  return [head, indent([...placeLines(fault), ...(text ? [text] : [])].join('\n'))].join('\n');
}

/** Gathers the faults that would read the same, in the order of their first. */
function groupAlike(faults: readonly TrackedFault[]): Alike[] {
  return groupBy(faults.slice(0, MOST_GROUPED), (fault) =>
    [labelOf(fault), fault.message, fault.notes.text, ...placeLines(fault)].join('\n'),
  );
}

function list(faults: readonly TrackedFault[], groups: Alike[], describe: (group: Alike) => string): string {
  const rest = faults.length - groups.reduce((sum, { length }) => sum + length, 0);
  const lines = groups.map((group) => `- ${describe(group)}`);
  return indent([...lines, ...(rest > 0 ? [`… and ${count(rest, 'more fault')}`] : [])].join('\n'));
}

/** A short list of faults with their places. */
export function listFaults(faults: readonly TrackedFault[]): string {
  return list(faults, groupAlike(faults).slice(0, FIRST_OF_FLOOD), (group) => describeFault(group[0], group.length));
}

/** A list of faults that shows each whole. It notes their entries, so that they need not be shown a second time. */
export function listWhole(
  faults: readonly TrackedFault[],
  noteOn?: (fault: TrackedFault) => string | undefined,
): string {
  const groups = groupAlike(faults);
  if (groups.length > MOST_SHOWN) return listFaults(faults);
  return list(faults, groups, (group) => {
    const text = describeWhole(group[0], group.length);
    for (const { notes } of group) notes.listedAs = indent(text).trim();
    const note = noteOn?.(group[0]);
    return note ? `${text}\n${indent(note)}` : text;
  });
}
