import { describeFault, listWhole } from '../fault/describe.js';
import type { TrackedFault } from '../fault/fault.js';
import type { Query } from '../patterns/compile.js';
import { NESTED_FIELDS } from '../patterns/fields.js';
import { count } from '../text/count.js';
import { chainLines } from '../text/show.js';
import { brief, indent } from '../text/text.js';
import { belongsTo, type Family } from './families.js';

/** Comparing may resolve stacks, so a flood is searched only this far. */
export const MOST_SEARCHED = 2000;

export function recordedSection(faults: readonly TrackedFault[]): string {
  return faults.length > 0 ? `Recorded ${count(faults.length, 'fault')}:\n${listWhole(faults)}` : 'Recorded no faults.';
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
