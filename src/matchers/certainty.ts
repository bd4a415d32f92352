import { listFaults } from '../fault/describe.js';
import type { TrackedFault } from '../fault/fault.js';
import { trailOf } from '../fault/trail.js';
import type { LogContents } from '../owners/owner.js';
import type { BlindSpot } from '../owners/runner.js';
import { activeFile, currentBlindSpots } from '../owners/state.js';
import type { Query } from '../patterns/compile.js';
import { usageError } from '../usage/errors.js';
import type { Reach } from './families.js';

/** The faults that an assertion is judged on. */
export interface Evidence {
  contents: LogContents;
  /** They come from a function that gave no promise, so that nothing waited for background errors. */
  sync: boolean;
  /** Whether that function started a promise which was still pending when it returned. */
  leftPromise?: boolean;
}

type Gap = Pick<BlindSpot, 'problem' | 'solution'>;

const GAPS = {
  notices: {
    problem: 'console.log, info and debug are not recorded by default.',
    solution: 'Set the option notices: true.',
  },
  level: {
    problem:
      'A console method that was bound before the setup ran has been called, and this Node does not tell warn from error there.',
    solution: 'Put the setup of expect-faults first, use Node 22 or later, or assert on faults of any level.',
  },
  channel: {
    problem: 'An error was left unhandled in a place for which Playwright does not tell a rejection from an exception.',
    solution: "Write level: 'fatal' in place of the channel.",
  },
  page: {
    problem: 'A page has no channel "process", and Node\'s warnings are not recorded here.',
    solution: 'Remove that key.',
  },
  unnoted: {
    problem: 'Before the log was loaded, more faults were raised than are kept.',
    solution: "Import 'expect-faults' at the top of the test file.",
  },
  sync: {
    problem: 'A rejection is reported only after a synchronous function has returned.',
    solution: 'Pass an async function, and await the assertion.',
  },
};

/** The reasons why faults within `reach` may have gone unrecorded. */
export function gapsIn({ contents, sync }: Evidence, { levels, channels, deprecations }: Reach): Gap[] {
  const isInReach = (spot: BlindSpot): boolean =>
    spot.channels.some((channel) => channels.includes(channel)) &&
    spot.levels.some((level) => levels.includes(level)) &&
    (deprecations || !spot.onlyDeprecations);
  const isOnly = <T>(reached: readonly T[], one: T): boolean => reached.every((each) => each === one);
  const parts = <T>(reached: readonly T[], one: T, other: T): boolean =>
    reached.includes(one) && !reached.includes(other);
  const isUnsureOf = (field: 'level' | 'channel'): boolean =>
    contents.faults.some(({ reading }) => reading.unsureOf === field);
  const file = activeFile();
  return [
    ...(contents.blindSpots ?? currentBlindSpots()).filter((spot) => isInReach(spot) && !spot.isClosed?.()),
    channels.includes('console') && isOnly(levels, 'notice') && !file?.options?.notices && GAPS.notices,
    channels.includes('console') && parts(levels, 'error', 'warning') && isUnsureOf('level') && GAPS.level,
    parts(channels, 'rejection', 'exception') && isUnsureOf('channel') && GAPS.channel,
    isOnly(channels, 'process') && file?.runner.arrivals && GAPS.page,
    contents.owner?.unnoted && GAPS.unnoted,
    isOnly(channels, 'rejection') && sync && GAPS.sync,
  ].flatMap((gap) => gap || []);
}

/** Refuses to vouch for an absence or an upper count when a fault that would overturn it may have been missed. */
export function requireCertainty(
  evidence: Evidence,
  reach: Reach,
  matters: (fault: TrackedFault) => boolean,
  context: string,
): void {
  const [gap] = gapsIn(evidence, reach);
  if (gap) throw usageError({ context, problem: `It cannot tell. ${gap.problem}`, solution: gap.solution });

  const unowned = evidence.contents.unowned.filter(matters);
  if (unowned.length === 0) return;
  const problem =
    'It cannot tell. A matching fault was raised while several tests or scopes ran, in the async context of none.';
  const solution = 'Run this one on its own, not concurrently, or start the work that raises the fault inside it.';
  throw usageError({ context, problem, solution }, `Of unknown owner:\n${listFaults(unowned)}`);
}

/** Refuses the same by `from` or `component`, where a fault fits the rest of the pattern and lacks what is asked for. */
export function requirePlaces(faults: readonly TrackedFault[], query: Query, context: string): void {
  if (!('from' in query.fields || 'component' in query.fields)) return;
  const unplaced = faults.filter((fault) => {
    const { isVague, component } = trailOf(fault);
    const unknown = isVague ? ['from', ...(component === undefined ? ['component'] : [])] : [];
    if (!unknown.some((key) => key in query.fields) || query.test(fault)) return false;
    return query.part((key) => key !== 'where' && !unknown.includes(key)).test(fault);
  });
  if (unplaced.length === 0) return;
  const problem =
    'It cannot tell. A fault fits the rest of the pattern, and its framework does not tell where it is from.';
  const solution = 'Ask by its message, or by its component if one is shown.';
  throw usageError({ context, problem, solution }, `Of unknown place:\n${listFaults(unplaced)}`);
}
