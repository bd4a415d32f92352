import { callsOf, isMock, type Method } from '../../platform/patch.js';
import { shared } from '../../platform/shared.js';
import { callSitesAbove } from '../../stacks/trace.js';

// A mock is never wrapped, since tests assert on that very function. It keeps a list of its calls, and those of them
// that have come on to this library are known.

const passedOn = shared('passed on', () => new WeakSet<object>());

/** Called as a call arrives. It tells whether it has come through this function, as a mock. */
export function notePassedOn(front: unknown): boolean {
  const call = isMock(front) && callSitesAbove(front as Method).length > 0 && callsOf(front).at(-1);
  if (call) passedOn.add(call);
  return Boolean(call);
}

/** The calls that a mock has kept to itself since it was last cleared. */
export function keptByMock(mock: unknown): object[] {
  return callsOf(mock).filter((call) => !passedOn.has(call));
}
