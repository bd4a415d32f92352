import { LEVELS } from '../../fault/types.js';
import { OUTCOMES } from '../../policy/types.js';
import { ORIGINS, type Origin } from '../../stacks/types.js';
import { numeral } from '../../text/count.js';
import { kept } from '../../values/values.js';
import type { Group } from '../groups.js';
import { ORIGIN_WORDS } from '../sources.js';
import { element } from './dom.js';

const FACETS = [
  { key: 'outcome', title: 'Outcome', values: OUTCOMES },
  { key: 'level', title: 'Level', values: LEVELS },
  { key: 'origin', title: 'Origin', values: ORIGINS },
] as const;

/** What the reader wants to see. */
export interface Choice {
  matches(group: Group): boolean;
  byFile: boolean;
}

/** The search box, the filters and the choice of a view. A filter with nothing ticked lets everything through. */
export function createFilters(groups: readonly Group[], onChange: (choice: Choice) => void): HTMLElement {
  const search = element('input', {
    type: 'search',
    'aria-label': 'Search',
    placeholder: 'Search messages, codes, files and tests (press /)',
  });
  const fieldsets = FACETS.map(({ key, title, values }) => {
    const boxes = values.flatMap((value) => {
      const total = groups.reduce((sum, { first, count }) => sum + (first[key] === value ? count : 0), 0);
      const words = key === 'origin' ? ORIGIN_WORDS[value as Origin] : value;
      const box = element('input', { type: 'checkbox', name: key, value });
      return total > 0 ? element('label', {}, box, `${words} `, element('small', {}, numeral(total))) : [];
    });
    return element('fieldset', {}, element('legend', {}, title), ...boxes);
  });
  const byFile = element('input', { type: 'checkbox', name: 'byFile' });
  const view = element('fieldset', {}, element('legend', {}, 'View'), element('label', {}, byFile, 'group by file'));
  const form = element('form', { role: 'search' }, search, ...fieldsets, view);
  const texts = new Map<Group, string>();

  form.addEventListener('submit', (event) => event.preventDefault());
  form.addEventListener('input', () => {
    const words = search.value.toLowerCase().split(/\s+/);
    const ticked = FACETS.map(({ key }) => ({ key, values: new FormData(form).getAll(key) }));
    const matches = (group: Group): boolean =>
      ticked.every(({ key, values }) => values.length === 0 || values.includes(group.first[key])) &&
      words.every((word) => kept(texts, group, searchedText).includes(word));
    onChange({ matches, byFile: byFile.checked });
  });
  document.addEventListener('keydown', (event) => {
    if (event.key !== '/' || document.activeElement?.matches('[type=search], [type=text]')) return;
    event.preventDefault();
    search.focus();
  });
  return form;
}

function searchedText({ first, tests, callers }: Group): string {
  const names = tests.flatMap(({ testFile, test }) => [testFile, test]);
  const { message, name, code, channel, reason } = first;
  return [message, name, code, channel, first.location?.file, ...callers.map(({ words }) => words[1]), reason, ...names]
    .join('\n')
    .toLowerCase();
}
