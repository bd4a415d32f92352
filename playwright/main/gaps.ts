import { relative } from '../../src/platform/paths.js';
import { firstFew, indent, oneLine } from '../../src/text/text.js';
import type { Gap } from '../shared/link.js';
import { fileOf, nameOf, sentBy, type TestRun } from './runs.js';

const MOST_TESTS = 20;

const HEADS: Record<Gap, string> = {
  blocked: 'A page did not answer as these tests ended, so its last faults may have gone unseen:',
  unwatched: 'These tests have a fixture page or context that is not watched. Pass it to faults.watch(…):',
  hidden:
    'The run fails by the faults of a hook or a worker fixture. These tests hide them, since they are expected to fail:',
};

/** One text for each kind of gap that the run had, with its tests. */
export function gapsIn(runs: readonly TestRun[], root: string): string[] {
  return Object.entries(HEADS).flatMap(([gap, head]) => {
    const own = runs.filter((run) => sentBy([run]).some(({ gaps = [] }) => gaps.includes(gap as Gap)));
    const names = [...new Set(own.map(({ test }) => oneLine(`${relative(root, fileOf(test))} > ${nameOf(test)}`)))];
    return names.length > 0
      ? [head, ...firstFew(names, MOST_TESTS, String).map((name) => indent(name))].join('\n')
      : [];
  });
}
