import { describeFault, listWhole } from '../fault/describe.js';
import type { TrackedFault } from '../fault/fault.js';
import type { Query } from '../patterns/compile.js';
import { NESTED_FIELDS } from '../patterns/fields.js';
import { thrownView } from '../patterns/thrown.js';
import { count } from '../text/count.js';
import { chainLines, showValue } from '../text/show.js';
import { brief, indent } from '../text/text.js';
import { orUndefined } from '../values/values.js';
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
  const hint = hintAtNested(query, fault.error);
  const isNested = hint !== undefined || Object.keys(NESTED_FIELDS).some((key) => key in query.fields);
  const chain = isNested && fault.error !== undefined ? chainLines(fault.error) : [];
  return `Nearest miss: ${describeFault(fault)}\n${indent([...chain, ...differences, ...(hint ? [hint] : [])].join('\n'))}`;
}

/** A thrown or returned error that does not match, and how it differs. */
export function mismatchSections(query: Query, error: unknown): string[] {
  const differences = query.differences(thrownView(error)).join('\n');
  const hint = hintAtNested(query, error);
  return [`Received:\n${showValue(error)}`, `It differs in:\n${indent(differences)}`, ...(hint ? [hint] : [])];
}

function hintAtNested(query: Query, error: unknown): string | undefined {
  const fits = (each: unknown): unknown => orUndefined(() => query.test(thrownView(each)));
  const key = ['cause', 'suppressed'].find((each) => NESTED_FIELDS[each]?.(error).some(fits));
  if (!key || fits(error)) return undefined;
  return `Hint: ${key === 'cause' ? 'one of its causes' : 'an error inside it'} matches. For that, write { ${key}: ${query.text()} }.`;
}

function wordsOf(text: string): string[] {
  const start = text.slice(0, 500).toLowerCase();
  return start.match(/[\p{L}\d]+/gu) ?? [];
}

function familyDifferences(fault: TrackedFault, family: Family): string[] {
  if (belongsTo(fault, family)) return [];
  if (family.onlyDeprecations) return ['deprecation: expected true, got false'];
  return [`level: expected ${family.levels.map(brief).join(' or ')}, got ${brief(fault.level)}`];
}
