import { styleText } from 'node:util';
import { MODE_VARIABLE, type Mode } from '../baseline/mode.js';
import type { Change } from '../baseline/update.js';
import type { Exemption } from '../data/types.js';
import { labelOf, otherMessages } from '../fault/label.js';
import { withoutAncestors } from '../frameworks/index.js';
import { inRows, wayTo } from '../same/items.js';
import { count, numeral, totalOf } from '../text/count.js';
import { withoutRepeats } from '../text/plain.js';
import { firstFew, indent, oneLine } from '../text/text.js';
import type { Some } from '../values/values.js';
import { blindFilesIn, type Group, type GroupTest, groupsOf, totalsOf } from './groups.js';
import { ORIGIN_WORDS, ownLineOf } from './sources.js';
import type { Report, StaleEntry } from './types.js';
import { labelOfExemption } from './unused.js';

const MOST_GROUPS = 10;
const MOST_TESTS = 3;
const MOST_STALE = 10;
const MOST_FILES = 20;
type Paint = (style: 'bold' | 'dim' | 'red' | 'yellow', text: string) => string;

/** The terminal's summary of a report. It is empty where there is nothing to act on. */
export function summaryOf(report: Report, stream: { isTTY?: boolean }): string {
  const paint: Paint = (style, text) => (hasColours(stream) ? styleText(style, text, { validateStream: false }) : text);
  // What the user has kept from the terminal does not come back here.
  const faults = report.faults.filter(({ hidden }) => !hidden);
  const { failed = 0, printed = 0, baselined = 0 } = totalsOf({ ...report, faults });
  const groups = groupsOf(faults.filter(({ outcome }) => outcome === 'failed' || outcome === 'printed'));
  const split = Object.entries({ failed, printed }).filter(([, number]) => number > 0);
  const { unwatched = [], unused = [] } = report;

  const blind = blindFilesIn(report);
  const sections = [
    split.length > 0 && [
      paint('bold', `${count(failed + printed, 'unclaimed fault')}: `) +
        split.map(([outcome, number]) => `${numeral(number)} ${outcome}`).join(', '),
      ...firstFew(rowsOf(groups), MOST_GROUPS, (row) => rowText(row, paint)).map((text) => indent(text)),
    ],
    baselined > 0 && [paint('dim', `The baseline covers ${count(baselined, 'known fault')}.`)],
    report.stale.length > 0 && [
      `${paint('bold', 'Stale in the baseline:')} ${MODE_VARIABLE}=update drops what no longer occurs.`,
      ...firstFew(report.stale, MOST_STALE, (entry) => staleText(entry, paint)).map((text) => indent(text)),
    ],
    unused.length > 0 && [
      `${paint('bold', 'Unused:')} ${count(unused.length, 'exemption')} matched no unclaimed fault in this whole run.`,
      ...firstFew(unused, MOST_FILES, (each) => unusedText(each, paint)).map((text) => indent(text)),
    ],
    blind.length > 0 && [
      `${paint('bold', 'Strict mode was blind')} to what these console functions did not pass on:`,
      ...firstFew(blind, MOST_FILES, (line) => oneLine(line, 500)).map((text) => indent(text)),
    ],
    unwatched.length > 0 && [
      `${paint('bold', `${count(unwatched.length, 'test file')} ran unwatched:`)} expect-faults has no record of any fault there.`,
      ...firstFew(unwatched, MOST_FILES, (path) => oneLine(path)).map((text) => indent(text)),
    ],
  ];
  return sections.flatMap((lines) => (lines ? lines.join('\n') : [])).join('\n\n');
}

function hasColours({ isTTY }: { isTTY?: boolean }): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR === undefined ? isTTY === true && TERM !== 'dumb' : !['0', 'false'].includes(FORCE_COLOR);
}

function rowsOf(groups: readonly Group[]): Some<Group>[] {
  function lineOf({ first, callers }: Group): string | undefined {
    const lead = ownLineOf(first);
    const outer = first.stack.filter(
      ({ kind, file, line }) => kind === 'project' && (file !== lead?.file || line !== lead.line),
    );
    const way = lead && callers.length === 1 ? wayTo([lead, ...outer], first.testFile) : undefined;
    return way && `${first.outcome} ${labelOf(first)} ${way}`;
  }
  const rank = ([{ first }]: Some<Group>): number => Number(first.outcome !== 'failed');
  return inRows(groups, lineOf).sort((a, b) => rank(a) - rank(b) || totalOf(b) - totalOf(a));
}

function rowText(row: Some<Group>, paint: Paint): string {
  const [{ first, tests, callers }, ...others] = row;
  const { outcome, origin, message } = first;
  const places = firstFew(
    callers,
    MOST_TESTS,
    ({ words: [words], count: each }) =>
      `${oneLine(words, 500) || '(no location)'}${callers.length > 1 && each > 1 ? ` (${numeral(each)})` : ''}`,
  );
  const verdict = `${ORIGIN_WORDS[origin]}, ${outcome}`;
  const where = callers.length > 1 ? [...places, verdict] : [`${places[0]}, ${verdict}`];
  const also = others[0] ? [otherMessages(others.length, others[0].first.message)] : [];
  const details = [...where, ...firstFew(tests, MOST_TESTS, testText), ...also];
  const head = paint(outcome === 'failed' ? 'red' : 'yellow', `${numeral(totalOf(row))}× ${labelOf(first)}:`);
  return [
    `${head} ${oneLine(withoutRepeats(withoutAncestors(message)), 160)}`,
    ...details.map((line) => `    ${paint('dim', line)}`),
  ].join('\n');
}

function testText({ testFile, test, count: times }: GroupTest): string {
  return `in ${oneLine(testFile)}${test ? ` > ${oneLine(test)}` : ', outside its tests'}${times > 1 ? ` (${numeral(times)})` : ''}`;
}

function staleText({ testFile, source, message, count: allowed, seen }: StaleEntry, paint: Paint): string {
  const where = `${oneLine(testFile)}, from ${oneLine(source)}`;
  return `${numeral(allowed)} → ${numeral(seen)}: ${oneLine(message, 160)}\n    ${paint('dim', where)}`;
}

function unusedText(exemption: Exemption, paint: Paint): string {
  const notes = [exemption.reason && `Reason: ${exemption.reason}`, exemption.hindrance].flatMap((note) =>
    note ? `    ${paint('dim', oneLine(note))}` : [],
  );
  return [oneLine(labelOfExemption(exemption), 500), ...notes].join('\n');
}

export function changeText(name: string, { added, dropped, kept, total }: Change, mode: Mode): string {
  const lines = [
    `The baseline ${oneLine(name)} holds ${count(total, 'fault')}: ${numeral(added)} added, ${numeral(dropped)} dropped.`,
  ];
  if (kept > 0)
    lines.push(
      `It keeps ${numeral(kept)} that did not occur${mode === 'add' ? '' : ', since a test that may raise them has not run and passed. For one that is skipped for good, see docs/baseline.md'}.`,
    );
  return lines.join('\n');
}
