import { count, numeral, totalOf } from '../../text/count.js';
import { groupBy, type Some } from '../../values/values.js';
import type { Group } from '../groups.js';
import type { PageData } from '../page-data.js';
import { disclosure, element, pagedList } from './dom.js';

const fileOf = ({ callers }: Group): string | undefined => callers[0]?.place?.file;

/** All faults, in groups that each lie in one of the project's files. */
export function splitByFile({ groups, parts }: PageData): Group[] {
  return [...groups.filter((group) => group.callers.every(({ place }) => place?.file === fileOf(group))), ...parts];
}

export function filesIn(groups: readonly Group[]): number {
  return new Set(groups.flatMap((group) => fileOf(group) ?? [])).size;
}

/** One row for each file, the one with the most faults first, that opens to its groups. Those without a file are last. */
export function fileRows(groups: readonly Group[], render: (group: Group) => HTMLElement): (() => HTMLElement)[] {
  const weight = (own: Some<Group>): number => (fileOf(own[0]) === undefined ? 0 : totalOf(own));
  const files = groupBy(groups, fileOf).sort((a, b) => weight(b) - weight(a));
  return files.map((own) => () => {
    const summary = [
      element('span', { class: 'times' }, `${numeral(totalOf(own))}×`),
      element('span', { class: 'path' }, fileOf(own[0]) ?? '(no file of the project)'),
      element('small', {}, count(own.length, 'group')),
    ];
    const sorted = own.toSorted((a, b) => b.count - a.count);
    const row = disclosure('file', summary, () => [pagedList(sorted, 100, (group) => [render(group)])]);
    return Object.assign(row, { open: files.length === 1 });
  });
}
