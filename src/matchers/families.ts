import { CHANNELS, type Channel, type Fault, LEVELS, type Level } from '../fault/types.js';
import type { Query } from '../patterns/compile.js';
import { isAsymmetric } from '../patterns/equality.js';
import { usageError } from '../usage/errors.js';

/** The faults that a matcher looks at. */
export interface Family {
  noun: string;
  levels: readonly Level[];
  onlyDeprecations?: boolean;
}

export const FAMILIES = {
  Warning: { noun: 'warning', levels: ['warning'] },
  Deprecation: { noun: 'deprecation', levels: LEVELS, onlyDeprecations: true },
  Error: { noun: 'error', levels: ['error', 'fatal'] },
  Fault: { noun: 'fault', levels: LEVELS },
} as const satisfies Record<string, Family>;

export function belongsTo(fault: Fault, { levels, onlyDeprecations }: Family): boolean {
  return levels.includes(fault.level) && (!onlyDeprecations || fault.deprecation);
}

/** Where the faults that an assertion is about can come from. */
export interface Reach {
  levels: readonly Level[];
  channels: readonly Channel[];
  deprecations: boolean;
}

export const EVERYTHING: Reach = { levels: LEVELS, channels: CHANNELS, deprecations: true };

/** A pattern that contradicts its matcher is refused: under `.not` it would pass whatever happened. */
export function reachOf(family: Family, { fields }: Query, context: string): Reach {
  const allowed =
    (wanted: unknown) =>
    (value: string): boolean =>
      wanted === undefined || (isAsymmetric(wanted) ? wanted.asymmetricMatch(value) : [wanted].flat().includes(value));
  const reach = {
    levels: family.levels.filter(allowed(fields.level)),
    channels: CHANNELS.filter(allowed(fields.channel)),
    deprecations: fields.deprecation !== false,
  };
  if (reach.levels.length > 0 && (reach.deprecations || !family.onlyDeprecations)) return reach;
  throw usageError({
    context,
    problem: `No ${family.noun} can match this pattern's "${reach.levels.length > 0 ? 'deprecation' : 'level'}".`,
    solution: 'Remove that key, or use toHaveFault or toEmitFault, which look at every fault.',
  });
}
