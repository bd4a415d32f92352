import { CHANNELS, type Channel, type Fault, LEVELS, type Level, STREAM_LEVELS } from '../fault/types.js';
import { activeFile } from '../owners/state.js';
import type { Query } from '../patterns/compile.js';
import { isAsymmetric } from '../patterns/equality.js';
import { realProcess } from '../platform/node.js';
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
  if (fields.channel !== undefined && !isAsymmetric(fields.channel) && reach.channels.includes('stream'))
    requireStreams(reach, context);
  if (reach.levels.length > 0 && (reach.deprecations || !family.onlyDeprecations)) return reach;
  throw usageError({
    context,
    problem: `No ${family.noun} can match this pattern's "${reach.levels.length > 0 ? 'deprecation' : 'level'}".`,
    solution: 'Remove that key, or use toHaveFault or toEmitFault, which look at every fault.',
  });
}

/** A pattern that names the channel `stream` needs a stream that is recorded, and whose lines have a level in reach. */
function requireStreams({ levels, channels }: Reach, context: string): void {
  const on = realProcess ? (activeFile()?.options?.streams ?? []) : [];
  if (on.some((name) => levels.includes(STREAM_LEVELS[name]) || channels.length > 1)) return;
  throw usageError({
    context,
    problem:
      on.length > 0
        ? `No line of ${on.join(' or ')} has the level that this asks for.`
        : 'The channel "stream" is off.',
    solution:
      "In Node, set the option streams: ['stderr', 'stdout']. A line of stderr is a warning, and one of stdout a notice.",
  });
}
