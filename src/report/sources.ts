import { plainPlace } from '../stacks/place.js';
import type { FaultPlace, Origin } from '../stacks/types.js';
import type { ReportedFault } from './types.js';

/** What an origin means, for a reader who has no manual. */
export const ORIGIN_WORDS: Record<Origin, string> = {
  self: 'from your code',
  direct: 'from a dependency or Node that your code uses',
  indirect: 'from deep in your dependencies',
};

/** The project's own line behind a fault, also in a report that has no `from`. */
export function ownLineOf({ from, componentLocation, stack }: ReportedFault): FaultPlace | undefined {
  const place = from ?? componentLocation ?? stack.find(({ kind }) => kind === 'project');
  return place && plainPlace(place);
}
