import type { TrackedFault } from '../fault/fault.js';
import { placeOf } from '../fault/places.js';
import { isProject } from '../stacks/frames.js';
import { resolveTrace } from '../stacks/site.js';
import { firstFew, indent, oneLine, printable } from '../text/text.js';
import { groupBy } from '../values/values.js';
import type { Entry } from './format.js';
import { nearMiss } from './near.js';

// What a failure says of a fault that the baseline does not admit. Each text follows the baseline's name.

const MOST_USERS = 30;

/** What is kept of a fault that has used an entry. */
export interface Use {
  test: TrackedFault['route']['test'];
  callers: string;
}

export function exceeded(allowed: number, uses: readonly Use[], testFile: string): string {
  const lastTries = new Map(uses.map(({ test }) => [test?.identity, test]));
  function labelOf({ test, callers }: Use): string {
    const own = resolveTrace({ stack: callers }).frames.filter(isProject);
    const places = [own.find(({ file }) => file === testFile), own[0]].flatMap((frame) =>
      frame ? placeOf(frame) : [],
    );
    const way = [...new Set(places)].map((place, index) => (index > 0 ? `through ${place}` : place));
    return [test ? `"${oneLine(test.name)}"` : 'outside the tests', ...way].join(', ');
  }
  const labels = uses.filter((use) => lastTries.get(use.test?.identity) === use.test).map(labelOf);
  const list = listUses(groupBy(labels, String).map((same) => [same[0], same.length]));
  return `allows ${allowed} of this message in this test file, and there are more now. It counts by file, so the new one may be any of these:\n${list}`;
}

/** Those that have used an entry, and how often each has. */
export function listUses(uses: [label: string, times: number][]): string {
  const lines = firstFew(uses, MOST_USERS, ([label, times]) => `- ${label}${times > 1 ? ` (${times}×)` : ''}`);
  return indent(lines.join('\n'));
}

/** For the entry that comes closest to one of the forms of a fault's message. */
export function nearlyMatched(forms: readonly string[], entries: readonly Entry[]): string | undefined {
  const misses = entries.flatMap((entry) => forms.flatMap((form) => nearMiss(form, entry.message) ?? []));
  const [best] = misses.sort((a, b) => b.likeness - a.likeness);
  if (!best) return undefined;
  const lines = [
    'has no entry for this message, but one that is nearly the same:',
    `  entry: ${best.shown[0]}`,
    `  now:   ${best.shown[1]}`,
  ];
  const advice = [
    'If that part changes from run to run, an update will not hold. This option joins the two:',
    printable(`  normalize: [${best.steps.join(', ')}]`),
  ];
  return [...lines, ...(best.steps.length > 0 ? advice : [])].join('\n');
}

export const REORDERED =
  '\nThese tests are filtered or shuffled. A warning that comes only once may have moved here from an earlier test, which takes it with a spy or an assertion when the whole file runs in order. Then an update will not hold: allow it here, or give it a rule.';

export function movedFrom(testFile: string): string {
  return `\nIt has one under ${oneLine(testFile)}, and test files share their modules here. A warning that comes only once may have moved with the order of those files. Then an update will not hold: give it a rule.`;
}
