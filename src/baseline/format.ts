import { outerGlobal } from '../platform/node.js';
import { brief } from '../text/text.js';
import { usageError } from '../usage/errors.js';
import { checkOptions, checkValue, listOf, OBJECT, STRING, wholeNumber } from '../usage/input.js';
import { readStored } from '../usage/stored.js';
import { groupBy, read } from '../values/values.js';
import { entryKey } from './key.js';

const VERSION = 1;

/** How often one source file may raise one message in a test file. */
export interface Entry {
  source: string;
  message: string;
  count: number;
  reason?: string | undefined;
}

/** The entries of one test file, by `entryKey`, and the tests that had no part in them, since they were skipped. */
export type Section = Map<string, Entry> & { skipped?: readonly string[] };

/** The sections, by test file. */
export type Baseline = Map<string, Section>;

/** Reads a baseline, or just the section of one test file. A missing file gives `undefined`. */
export function readBaseline(path: string, onlyTestFile?: string): Baseline | undefined {
  const context = `Reading the baseline ${path}`;
  const remedy = 'Repair it, or restore it from git.';
  const parse = onlyTestFile === undefined ? undefined : parseOnce;
  const stored = readStored(path, { context, newestVersion: VERSION, remedy, parse });
  if (!stored) return undefined;
  const { data, text } = stored;
  checkOptions(context, data, { version: wholeNumber(1), files: OBJECT, skipped: OBJECT });
  checkValue(context, '"files"', data.files, OBJECT);
  if (onlyTestFile === undefined) rejectRepeatedKeys(context, text);
  const files = data.files as Record<string, unknown>;
  const wanted = onlyTestFile === undefined ? Object.keys(files) : [onlyTestFile];
  const baseline: Baseline = new Map();
  for (const file of wanted.filter((each) => Object.hasOwn(files, each))) {
    const skipped = (read(data.skipped, file) ?? []) as string[];
    checkValue(context, `"skipped" > ${brief(file)}`, skipped, listOf(STRING));
    baseline.set(file, Object.assign(readSection(`${context}, under ${brief(file)}`, files[file]), { skipped }));
  }
  return baseline;
}

const LAST_TEXT = Symbol.for('expect-faults.baseline-text');
const LAST_DATA = Symbol.for('expect-faults.baseline-data');

/** A worker parses the same text once for all its files. What it keeps is made outside their sandboxes, to let those go. */
function parseOnce(text: string): unknown {
  if (read(outerGlobal, LAST_TEXT) !== text) {
    const data = (outerGlobal === globalThis ? JSON : outerGlobal.JSON).parse(text);
    Object.defineProperty(outerGlobal, LAST_DATA, { value: data, configurable: true });
    Object.defineProperty(outerGlobal, LAST_TEXT, { value: text, configurable: true });
  }
  return read(outerGlobal, LAST_DATA);
}

function readSection(context: string, sources: unknown): Section {
  checkValue(context, 'The value', sources, OBJECT);
  const section: Section = new Map();
  for (const [source, messages] of Object.entries(sources as object)) {
    checkValue(context, brief(source), messages, OBJECT);
    for (const [message, fields] of Object.entries<Pick<Entry, 'count' | 'reason'>>(messages)) {
      const place = `${context} > ${brief(source)} > ${brief(message)}`;
      checkValue(place, 'The entry', fields, { ...OBJECT, wanted: 'an object such as { "count": 1 }' });
      checkOptions(place, fields, { count: wholeNumber(0), reason: STRING });
      checkValue(place, '"count"', fields.count, wholeNumber(0));
      section.set(entryKey({ source, message }), { source, message, ...fields });
    }
  }
  return section;
}

/** A merge that keeps both sides can repeat a key. `JSON.parse` would take the last, and an update would lose the rest. */
function rejectRepeatedKeys(context: string, json: string): void {
  const open: Set<string>[] = [];
  for (const [token, text, colon] of json.matchAll(/("(?:[^"\\]|\\.)*")(\s*:)?|[{}]/g)) {
    if (token === '{') open.push(new Set());
    else if (token === '}') open.pop();
    if (!text || !colon) continue;
    if (open.at(-1)?.has(text)) {
      throw usageError({
        context,
        problem: `The key ${brief(JSON.parse(text))} stands twice in one object.`,
        solution: 'Join the two by hand.',
      });
    }
    open.at(-1)?.add(text);
  }
}

/** Sorted, with one line for each entry, so that it diffs and merges well. */
export function formatBaseline(baseline: Baseline): string {
  const files = [...baseline].filter(([, section]) => section.size > 0);
  const sections = files.map(([file, section]): [string, string] => [file, formatSection(section)]);
  const skips = files.flatMap(([file, { skipped = [] }]): [string, string][] =>
    skipped.length > 0 ? [[file, JSON.stringify(skipped.toSorted(), null, 2).replaceAll('\n', '\n    ')]] : [],
  );
  return `{\n  "version": ${VERSION},\n  "files": ${block(1, sections)}${skips.length > 0 ? `,\n  "skipped": ${block(1, skips)}` : ''}\n}\n`;
}

function formatSection(section: Section): string {
  const lineOf = ({ message, count, reason }: Entry): [string, string] => [
    message,
    `{ "count": ${count}${reason ? `, "reason": ${JSON.stringify(reason)}` : ''} }`,
  ];
  const sources = groupBy([...section.values()], ({ source }) => source);
  return block(
    2,
    sources.map((entries) => [entries[0].source, block(3, entries.map(lineOf))]),
  );
}

/** The order is that of code units, which no locale changes. */
function block(depth: number, members: [key: string, value: string][]): string {
  const margin = '  '.repeat(depth);
  const lines = members
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, value]) => `${margin}  ${JSON.stringify(key)}: ${value}`);
  return lines.length > 0 ? `{\n${lines.join(',\n')}\n${margin}}` : '{}';
}
