import { listFaults } from '../fault/describe.js';
import type { TrackedFault } from '../fault/fault.js';
import { compileOptional, matching } from '../patterns/compile.js';
import { rangeOf, rangeText } from '../patterns/counts.js';
import { COUNT_KEYS, RECORDED_ONLY } from '../patterns/fields.js';
import { thrownView } from '../patterns/thrown.js';
import type { Call } from './call.js';
import { requireCertainty, requirePlaces } from './certainty.js';
import type { Expectation } from './expectation.js';
import { nearestMiss, recordedSection } from './explain-miss.js';
import { belongsTo, FAMILIES, type Family, reachOf } from './families.js';
import { missingHints } from './hints.js';

/** That a certain number of one family's faults match a pattern. */
export function expectCount(call: Call, args: unknown[], family: Family): Expectation {
  const query = compileOptional(args, { ...call, extraKeys: COUNT_KEYS });
  const range = rangeOf(query, call.context);
  const reach = reachOf(family, query, call.context);
  const concerns = (fault: TrackedFault): boolean => belongsTo(fault, family) && query.test(fault);
  const isUnbounded = range.max === Number.POSITIVE_INFINITY;

  /** `toEmitFault()` alone is too wide to say that a thrown error was meant. */
  const looksForErrors = family === FAMILIES.Error || (family === FAMILIES.Fault && !query.isEmpty);
  const fitsThrown =
    !call.isNot && range.min > 0 && looksForErrors && !RECORDED_ONLY.some((key) => key in query.fields);

  function expected(): string {
    const amount = rangeText(range, family.noun);
    const negated = isUnbounded && range.min === 1 ? `no ${family.noun}` : `anything but ${amount}`;
    return matching(call.isNot ? negated : amount, query);
  }

  return {
    concerns,
    meansThrown: (error) => fitsThrown && query.test(thrownView(error)),
    judge(evidence) {
      const faults = [...evidence.contents.faults];
      if (call.isNot || !isUnbounded) {
        requireCertainty(evidence, reach, concerns, call.context);
        requirePlaces(
          faults.filter((fault) => belongsTo(fault, family)),
          query,
          call.context,
        );
      }
      const matched = faults.filter(concerns);
      const tooFew = matched.length < range.min;
      const verdict = call.verdict(!tooFew && matched.length <= range.max, () => [
        `Expected: ${expected()}\nMatched:  ${matched.length}`,
        !tooFew && matched.length > 0 && matched.length < faults.length && `Matching:\n${listFaults(matched)}`,
        recordedSection(faults),
        ...(tooFew ? [nearestMiss(faults, family, query), ...missingHints(evidence, reach, query, concerns)] : []),
      ]);
      return { verdict: { ...verdict, isFinal: isUnbounded ? !tooFew : matched.length > range.max }, matched };
    },
  };
}
