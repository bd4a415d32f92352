import type { Exemption, Totals } from '../../data/types.js';
import { OUTCOMES } from '../../policy/types.js';
import { count, numeral, totalOf } from '../../text/count.js';
import type { Group } from '../groups.js';
import type { PageData } from '../page-data.js';
import type { StaleEntry } from '../types.js';
import { labelOfExemption } from '../unused.js';
import { type Child, element, pagedList } from './dom.js';
import { EditorLinks } from './editor.js';
import { GroupView } from './fault.js';
import { fileRows, filesIn, splitByFile } from './files.js';
import { type Choice, createFilters } from './filters.js';

const data: PageData = JSON.parse(document.getElementById('data')?.textContent ?? '');
const links = new EditorLinks(data.root);
const view = new GroupView(data.previews, links);
const { groups } = data;
const status = element('p', { role: 'status' });
const results = element('div', { id: 'groups' });

const sumOf = (totals: Totals): number => Object.values(totals).reduce((sum, number) => sum + number, 0);

function show({ matches, byFile }: Choice): void {
  const matching = (byFile ? splitByFile(data) : groups).filter(matches);
  const render = (group: Group): HTMLElement => view.render(group);
  const rows = byFile ? fileRows(matching, render) : matching.map((group) => () => render(group));
  const found = `${count(totalOf(matching), 'fault')} in ${byFile ? count(filesIn(matching), 'file') : count(rows.length, 'group')}`;
  const none = groups.length > 0 ? 'No fault matches.' : 'No faults were recorded.';
  status.textContent = rows.length > 0 ? found : none;
  results.replaceChildren(pagedList(rows, 100, (row) => [row()]));
}

function staleRow({ message, testFile, source, count: allowed, seen }: StaleEntry): Child[] {
  return [
    element('span', { class: 'times' }, `${numeral(allowed)} → ${numeral(seen)}`),
    element('span', { class: 'headline' }, message),
    element('span', { class: 'facts' }, `${testFile}, from ${source}`),
  ];
}

function unusedRow(exemption: Exemption): Child[] {
  const facts = [exemption.reason, exemption.hindrance].filter(Boolean).join(' · ');
  return [element('div', {}, labelOfExemption(exemption)), element('span', { class: 'facts' }, facts)];
}

function listSection<T>(
  id: string,
  title: string,
  text: string,
  items: readonly T[],
  row: (item: T) => Child[],
): Child {
  return (
    items.length > 0 &&
    element('section', { id }, element('h2', {}, title), element('p', {}, text), pagedList(items, 100, row))
  );
}

const tiles = OUTCOMES.map((outcome) => {
  const total = data.totals[outcome] ?? 0;
  const figure = element('dd', {}, numeral(total));
  return element('div', { class: total > 0 ? outcome : 'none' }, element('dt', {}, outcome), figure);
});
const omitted = sumOf(data.omitted);

document.body.append(
  element(
    'header',
    {},
    element('h1', {}, `${count(sumOf(data.totals), 'fault')} in ${count(data.testFiles, 'test file')}`),
    element('dl', { class: 'totals' }, ...tiles),
    omitted > 0 && element('p', {}, `Counted here but not listed below: ${count(omitted, 'fault')}.`),
  ),
  element(
    'main',
    {},
    listSection(
      'unwatched',
      'Unwatched test files',
      'These ran without the setup, so there is no record of any fault in them.',
      data.unwatched,
      (path) => [path],
    ),
    listSection(
      'blind',
      'Where strict mode was blind',
      'These console functions kept calls to themselves, which therefore failed nothing.',
      data.blind,
      (line) => [line],
    ),
    groups.length > 0 && createFilters(groups, show),
    status,
    results,
    listSection(
      'stale',
      'Stale in the baseline',
      'These entries allow more than this run raised. The next update lowers or drops them.',
      data.stale,
      staleRow,
    ),
    listSection(
      'unused',
      'Unused exemptions',
      'These matched no unclaimed fault in this whole run.',
      data.unused,
      unusedRow,
    ),
  ),
  element('footer', {}, links.controls),
);
show({ matches: () => true, byFile: false });
