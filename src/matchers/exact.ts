import { listFaults } from '../fault/describe.js';
import type { TrackedFault } from '../fault/fault.js';
import { compile, type Query } from '../patterns/compile.js';
import { rangeOf } from '../patterns/counts.js';
import { pairUp } from '../patterns/pairing.js';
import { count } from '../text/count.js';
import { firstFew, indent } from '../text/text.js';
import { BOOLEAN, checkOptions, checkValue } from '../usage/input.js';
import type { Call } from './call.js';
import { type Evidence, requireCertainty } from './certainty.js';
import type { Expectation } from './expectation.js';
import { MOST_SEARCHED, nearestMiss, recordedSection } from './explain-miss.js';
import { EVERYTHING, FAMILIES, reachOf } from './families.js';
import { missingHints } from './hints.js';

const MOST_LISTED = 8;

/** That the faults are those of a list, and no others. */
export function expectExactly(call: Call, [patterns, options = {}]: unknown[]): Expectation {
  const { context } = call;
  checkValue(context, 'The first argument', patterns, { test: Array.isArray, wanted: 'an array of patterns' });
  checkOptions(context, options, { ordered: BOOLEAN });
  const { ordered = true } = options as { ordered?: boolean };
  const queries = Array.from(patterns as unknown[]).flatMap((pattern, index) => {
    const item = `${context}, item ${index + 1}`;
    const query = compile(pattern, { ...call, context: item, extraKeys: ['times'] });
    if ([query.fields.channel].flat().includes('stream')) reachOf(FAMILIES.Fault, query, item);
    return new Array<Query>(rangeOf(query, item).min).fill(query);
  });

  function holds(faults: TrackedFault[]): boolean {
    if (faults.length !== queries.length) return false;
    if (!ordered) return !pairUp(queries, faults).includes(undefined);
    return faults.every((fault, index) => queries[index]?.test(fault));
  }

  function expected(): string {
    const order = queries.length > 1 ? (ordered ? ', in this order' : ', in any order') : '';
    const head = `Expected: ${call.isNot ? 'anything but ' : ''}exactly ${count(queries.length, 'fault')}${order}`;
    return [head, ...listQueries(queries)].join('\n');
  }

  return {
    concerns: (fault) => queries.some((query) => query.test(fault)),
    judge(evidence) {
      requireCertainty(evidence, EVERYTHING, () => true, context);
      const matched = [...evidence.contents.faults];
      const pass = holds(matched);
      const sections = (): (string | undefined)[] => [
        expected(),
        recordedSection(matched),
        ...(pass ? [] : explainMismatch(queries, matched, evidence)),
      ];
      return { verdict: { ...call.verdict(pass, sections), isFinal: matched.length > queries.length }, matched };
    },
  };
}

function listQueries(queries: Query[]): string[] {
  return firstFew(queries, MOST_LISTED, (query) => `- ${query.text()}`).map((line) => indent(line));
}

function explainMismatch(queries: Query[], faults: TrackedFault[], evidence: Evidence): (string | undefined)[] {
  const searched = faults.slice(0, queries.length + MOST_SEARCHED);
  const pairs = pairUp(queries, searched);
  const paired = new Set(pairs);
  const missing = queries.filter((_, index) => pairs[index] === undefined);
  const unexpected = faults.filter((_, index) => !paired.has(index));
  const [firstMissing] = missing;

  if (!firstMissing && unexpected.length === 0) {
    const index = faults.findIndex((fault, at) => !queries[at]?.test(fault));
    const differences = queries[index]?.differences(faults[index] as TrackedFault) ?? [];
    return [
      `They match in another order. Fault ${index + 1} is the first out of place:\n${indent(differences.join('\n'))}`,
      'Hint: pass { ordered: false } if the order does not matter.',
    ];
  }
  return [
    firstMissing && ['Missing:', ...listQueries(missing)].join('\n'),
    unexpected.length > 0 ? `Unexpected:\n${listFaults(unexpected)}` : undefined,
    firstMissing && nearestMiss(unexpected, FAMILIES.Fault, firstMissing),
    ...(firstMissing ? missingHints(evidence, EVERYTHING, firstMissing, firstMissing.test) : []),
  ];
}
