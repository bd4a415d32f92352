import type { ReportedError, ReportedFrame } from '../../data/types.js';
import type { FaultPlace } from '../../stacks/types.js';
import { numeral } from '../../text/count.js';
import { withoutRepeats } from '../../text/plain.js';
import type { Group, GroupCaller, GroupTest } from '../groups.js';
import { type PageData, previewedPlaces, previewKey } from '../page-data.js';
import { ORIGIN_WORDS } from '../sources.js';
import { type Child, disclosure, element, pagedList } from './dom.js';
import type { EditorLinks } from './editor.js';

const LONGEST_SHOWN = 160;

/** Draws groups of faults. */
export class GroupView {
  readonly #previews: PageData['previews'];
  readonly #links: EditorLinks;

  constructor(previews: PageData['previews'], links: EditorLinks) {
    this.#previews = previews;
    this.#links = links;
  }

  render(group: Group): HTMLElement {
    const { outcome, level, channel, origin, message, name, code } = group.first;
    const { callers } = group;
    const where = callers.length > 1 ? `${numeral(callers.length)} places` : callers[0]?.words[1] || undefined;
    const facts = [level, channel, name, code, ORIGIN_WORDS[origin], where].filter((fact) => fact !== undefined);
    const summary = [
      element('span', { class: 'times' }, `${numeral(group.count)}×`),
      element('span', { class: `outcome ${outcome}` }, outcome),
      element('span', { class: 'headline' }, message.trim().split('\n', 1)[0]?.replace(/ \{$/, '') || '(no message)'),
      element('span', { class: 'facts' }, facts.join(' · ')),
    ];
    return disclosure('group', summary, () => this.#body(group));
  }

  #body({ first, count, tests, callers }: Group): Child[] {
    const { reason, args, errorStack } = first;
    const message = withoutRepeats(first.message);
    const onlyRepeatsMessage = args.length === 1 && args[0] === message;
    return [
      ...section('Message', (message.length > 80 || message.includes('\n')) && element('pre', {}, message)),
      ...section('Reason', reason && element('p', {}, reason)),
      ...section('Places', callers.length > 1 && pagedList(callers, 10, (caller) => this.#caller(caller))),
      ...section(
        callers.length > 1 ? 'Source of the first' : 'Source',
        ...previewedPlaces(first).map((place) => this.#preview(place)),
      ),
      ...section(
        'Raised by',
        pagedList(tests, 10, (groupTest) => this.#test(groupTest)),
      ),
      ...section(count > 1 ? 'Stack of the first' : 'Stack', this.#stack(first.stack)),
      ...section('Stack of the logged error', errorStack && this.#stack(errorStack)),
      ...section('Arguments', ...(onlyRepeatsMessage ? [] : args.filter((arg) => arg.trim()).map(shortened))),
      ...this.#holdings(first),
    ];
  }

  #holdings({ context, cause, suppressed = [] }: ReportedError): Child[] {
    return [
      ...section('Context', context !== undefined && element('pre', {}, JSON.stringify(context, null, 2))),
      ...section('Caused by', cause && this.#error(cause)),
      ...section('Suppressed', ...suppressed.map((error) => this.#error(error))),
    ];
  }

  #error(error: ReportedError): HTMLElement {
    const label = [error.name, error.code !== undefined && `[${error.code}]`].filter(Boolean).join(' ');
    const text = element('pre', {}, label ? `${label}: ${error.message}` : error.message);
    return element('div', { class: 'inner' }, text, this.#stack(error.stack), ...this.#holdings(error));
  }

  #caller({ place, words: [words], count }: GroupCaller): Child[] {
    return [place ? this.#links.to(place, words) : words || '(no location)', count > 1 && ` (${numeral(count)}×)`];
  }

  #test({ testFile, test, count, place }: GroupTest): Child[] {
    const link = this.#links.to(place ?? { file: testFile, line: 1, column: 1 }, testFile);
    return [link, test ? ` › ${test}` : ', outside its tests', count > 1 && ` (${numeral(count)}×)`];
  }

  /** The project's frames stand out, and each run of frames in dependencies is folded away. */
  #stack(frames: ReportedFrame[]): Child {
    const line = (frame: ReportedFrame): HTMLElement =>
      element('div', { class: `frame ${frame.kind}` }, frame.name && `${frame.name} `, this.#links.to(frame));
    const runs: ReportedFrame[][] = [];
    for (const frame of frames) {
      const last = runs.at(-1);
      if (last?.[0]?.kind === frame.kind) last.push(frame);
      else runs.push([frame]);
    }
    const parts = runs.flatMap((run) => {
      const title = run.length === 1 ? '1 frame in a dependency' : `${run.length} frames in dependencies`;
      return run[0]?.kind === 'project' ? run.map(line) : [disclosure('folded', [title], () => run.map(line))];
    });
    return parts.length > 0 && element('div', { class: 'stack' }, ...parts);
  }

  #preview(place: FaultPlace): HTMLElement {
    const { firstLine = 0, lines = [] } = this.#previews[previewKey(place)] ?? {};
    const rows = lines.map((text, index) => {
      const number = element('span', { class: 'number' }, String(firstLine + index));
      return element(firstLine + index === place.line ? 'mark' : 'span', { class: 'line' }, number, text);
    });
    const caption = element('figcaption', {}, this.#links.to(place));
    return element('figure', {}, caption, rows.length > 0 && element('pre', { class: 'source' }, ...rows));
  }
}

function section(title: string, ...content: Child[]): Child[] {
  return content.some(Boolean) ? [element('h3', {}, title), ...content] : [];
}

function shortened(text: string): HTMLElement {
  if (text.length <= LONGEST_SHOWN) return element('pre', {}, text);
  return disclosure('long', [`${text.slice(0, LONGEST_SHOWN)}…`], () => [element('pre', {}, text)]);
}
