import { project } from '../platform/paths.js';
import { shared } from '../platform/shared.js';
import { inRows, keyOf, wayTo } from '../same/items.js';
import { count } from '../text/count.js';
import { withoutRepeats } from '../text/plain.js';
import { firstFew, indent, oneLine, printable, shorten } from '../text/text.js';
import { groupBy, type Some } from '../values/values.js';
import type { TrackedFault } from './fault.js';
import { labelOf, otherMessages } from './label.js';
import { placeLines } from './places.js';
import { trailOf } from './trail.js';
import { wholeText } from './whole.js';

/** Up to this many different faults are each shown. Any more are a flood, of which only the first few are. */
const MOST_SHOWN = 50;
const FIRST_OF_FLOOD = 12;
/** Telling faults apart by place means resolving their stacks, so a flood is only counted past this. */
const MOST_GROUPED = 1000;
const LONGEST_TEXT = 50_000;

const MOST_PLACES = 5;

/** The occurrences of one fault. */
type Item = Some<TrackedFault>;
/** What is listed as one: an item, or all those of a line with many messages. */
type Row = Some<Item>;

function headOf(fault: TrackedFault, times: number): string {
  return `${labelOf(fault)}${times > 1 ? ` ×${times}` : ''}`;
}

/** A fault on two lines, for where it has been shown whole already. */
export function describeFault(fault: TrackedFault, times = 1): string {
  return `${headOf(fault, times)}: ${oneLine(withoutRepeats(fault.message))}\n${indent(placeLines(fault)[0] ?? '')}`;
}

/** A text of several lines stands below the places, so that these are among the first lines of any failure. */
function describeWhole(row: Row): string {
  const [[fault]] = row;
  const message = printable(withoutRepeats(fault.message).trim());
  const whole = shorten(wholeText(fault), LONGEST_TEXT);
  const [firstLine = '', ...further] = whole.trimStart().split('\n');
  const isShort = !message.includes('\n') && message.length <= LONGEST_TEXT && firstLine.includes(message);
  // A line that starts with "at" would be taken for a frame of the failure itself.
  const text = (isShort ? further.join('\n') : whole).replace(/^( *)at /gm, '$1· at ');
  const head = `${headOf(fault, row.flat().length)}:${isShort ? ` ${message}` : ''}`;
  return [head, indent([...placeLines(fault), ...otherLines(row), ...(text ? [text] : [])].join('\n'))].join('\n');
}

/** What a row has beside its first fault: other places, and other messages. */
function otherLines([item, ...others]: Row): string[] {
  const [, ...places] = new Set(item.map((fault) => placeLines(fault)[0]));
  return [
    ...firstFew(places, MOST_PLACES, (place) => `also ${place}`),
    ...(others[0] ? [otherMessages(others.length, others[0][0].message)] : []),
  ];
}

function itemKey(fault: TrackedFault): string {
  const { level, channel, name, code, gist, site, route } = fault;
  const { isPointed, places } = trailOf(fault);
  const isOwn = isPointed || (site.frames[0]?.kind !== 'dependency' && fault.origin === 'self');
  return keyOf({ level, channel, name, code, gist, place: isOwn ? places[0] : undefined }) + route.lateFrom;
}

/** In the order of their first faults. */
function rowsOf(faults: readonly TrackedFault[]): Row[] {
  return inRows(groupBy(faults.slice(0, MOST_GROUPED), itemKey), ([fault]) => {
    const way = wayTo(trailOf(fault).places, project.testFile);
    return way && `${labelOf(fault)} ${way}`;
  });
}

function list(faults: readonly TrackedFault[], rows: Row[], describe: (row: Row) => string): string {
  const rest = faults.length - rows.flat(2).length;
  const lines = rows.map((row) => `- ${describe(row)}`);
  return indent([...lines, ...(rest > 0 ? [`… and ${count(rest, 'more fault')}`] : [])].join('\n'));
}

/** A short list of faults with their places. */
export function listFaults(faults: readonly TrackedFault[]): string {
  return listShort(faults, rowsOf(faults));
}

function listShort(faults: readonly TrackedFault[], rows: Row[]): string {
  return list(faults, rows.slice(0, FIRST_OF_FLOOD), (row) =>
    [describeFault(row[0][0], row.flat().length), ...otherLines(row).map((line) => indent(line))].join('\n'),
  );
}

const entries = shared('listed', () => new WeakMap<TrackedFault, string>());

/** Whether a text has the entry that `listWhole` last made for this fault. */
export function isListedIn(text: string, fault: TrackedFault): boolean {
  const entry = entries.get(fault);
  return entry !== undefined && text.includes(entry);
}

/** A list of faults that shows each whole. It notes their entries, so that they need not be shown a second time. */
export function listWhole(
  faults: readonly TrackedFault[],
  noteOn?: (fault: TrackedFault) => string | undefined,
): string {
  const rows = rowsOf(faults);
  if (rows.length > MOST_SHOWN) return listShort(faults, rows);
  return list(faults, rows, (row) => {
    const text = describeWhole(row);
    for (const fault of row.flat()) entries.set(fault, indent(text).trim());
    const note = noteOn?.(row[0][0]);
    return note ? `${text}\n${indent(note)}` : text;
  });
}
