import { describeFault, listFaults, whereLines } from '../fault/describe.js';
import type { TrackedFault } from '../fault/fault.js';
import { activeFile } from '../owners/state.js';
import type { Query } from '../patterns/compile.js';
import { NESTED_FIELDS } from '../patterns/fields.js';
import { count } from '../text/count.js';
import { chainLines } from '../text/show.js';
import { brief, indent, oneLine } from '../text/text.js';
import { type Evidence, gapsIn } from './certainty.js';
import { belongsTo, type Family, type Reach } from './families.js';

/** Comparing may resolve stacks, so a flood is searched only this far. */
export const MOST_SEARCHED = 2000;

export function recordedSection(faults: readonly TrackedFault[]): string {
  return faults.length > 0
    ? `Recorded ${count(faults.length, 'fault')}:\n${listFaults(faults)}`
    : 'Recorded no faults.';
}

/** The fault that comes closest to matching, and how it differs. */
export function nearestMiss(faults: readonly TrackedFault[], family: Family, query: Query): string | undefined {
  const wanted = new Set(wordsOf(query.text()));
  const [nearest] = faults
    .slice(0, MOST_SEARCHED)
    .map((fault) => ({
      fault,
      differences: [...familyDifferences(fault, family), ...query.differences(fault)],
      likeness: wordsOf(fault.message).filter((word) => wanted.has(word)).length,
    }))
    .filter(({ differences }) => differences.length > 0)
    .sort((a, b) => a.differences.length - b.differences.length || b.likeness - a.likeness);
  if (!nearest) return undefined;

  const { fault, differences } = nearest;
  const chain =
    Object.keys(NESTED_FIELDS).some((key) => key in query.fields) && fault.error !== undefined
      ? chainLines(fault.error)
      : [];
  return `Nearest miss: ${describeFault(fault)}\n${indent([...chain, ...differences].join('\n'))}`;
}

function wordsOf(text: string): string[] {
  return (
    text
      .slice(0, 500)
      .toLowerCase()
      .match(/[\p{L}\d]+/gu) ?? []
  );
}

function familyDifferences(fault: TrackedFault, family: Family): string[] {
  if (belongsTo(fault, family)) return [];
  if (family.onlyDeprecations) return ['deprecation: expected true, got false'];
  return [`level: expected ${family.levels.map(brief).join(' or ')}, got ${brief(fault.level)}`];
}

/** The likely reasons why an expected fault is not there. Each is given only where it applies. */
export function missingHints(evidence: Evidence, reach: Reach, matches: (fault: TrackedFault) => boolean): string[] {
  const unowned = evidence.contents.unowned.filter(matches);
  return [
    ...firedEarlier(evidence, matches),
    ...gapsIn(evidence, reach)
      .slice(0, 1)
      .map(({ problem, solution }) => `Hint: ${problem} ${solution}`),
    ...(unowned.length > 0
      ? [`Hint: it cannot tell whose these are, as they had no async context:\n${listFaults(unowned)}`]
      : []),
  ];
}

function firedEarlier({ contents }: Evidence, matches: (fault: TrackedFault) => boolean): string[] {
  const file = activeFile();
  if (!file || contents.faults.some(matches)) return [];
  const candidates = [
    ...file.owner.charged.map((fault) => ({ fault, test: fault.extras.lateFrom })),
    ...file.history.values(),
    ...[...file.running].flatMap(({ charged, name }) => charged.map((fault) => ({ fault, test: name }))),
  ];
  const earlier = candidates.find(({ fault }) => fault.level !== 'fatal' && matches(fault));
  if (!earlier) return [];
  const when = earlier.test === undefined ? 'outside any test' : `in "${oneLine(earlier.test)}"`;
  return [
    `Hint: a matching fault fired earlier in this file, ${when}:\n  ${whereLines(earlier.fault)[0]}\n` +
      'Its source may warn only once. Assert on it there, or load that module afresh.',
  ];
}
