import type { Method } from '../platform/patch.js';
import { shared } from '../platform/shared.js';
import { callSitesAbove } from '../stacks/trace.js';
import { codeIn } from './code.js';

// A function that a test's own code puts on the console is not wrapped, so what it keeps back is never seen. It
// keeps nothing back if the first thing that it does is to hand all its arguments to this library's wrapper of the same
// method. Its source shows that there is such a call, and a trial shows whom that call reaches. The wrapper ends the trial
// at once, so no more of the guard runs.

const PARAMETERS = /^(?:function\b[^(]*)?(?:\(([^()]*)\)|(\w+))\s*(?:=>)?\s*\{?\s*/;
const FIRST_CALL = /^(?:return |void )?(?!if\b|while\b|for\b|switch\b)[\w$]+(?:\.(call|apply))?\(([^()]*)\)/;

/** Where a wrapper was called from. */
interface Arrival {
  key: string;
  sites: NodeJS.CallSite[];
}

const trial = shared('guards', (): { end?: Partial<Arrival> | undefined } => ({}));

export function passesCallsOn(guard: unknown, self: unknown, key: string): boolean {
  const source = codeIn(Function.prototype.toString.call(guard));
  const [head = '', list, single] = PARAMETERS.exec(source) ?? [];
  const [call, way, given = ''] = (head && FIRST_CALL.exec(source.slice(head.length))) || [];
  if (!call || !forwardsAll(itemsIn(list ?? single ?? ''), way, itemsIn(given))) return false;
  const { key: reached, sites: [site, outer] = [] } = tryGuard(guard as Method, self);
  // A further function between the guard and the wrapper might choose among the calls.
  return reached === key && outer?.getFunctionName() === tryGuard.name && isWithin(site, head + call);
}

function itemsIn(list: string): string[] {
  return list.match(/[^\s,]+/g) ?? [];
}

function forwardsAll(parameters: string[], way: string | undefined, given: string[]): boolean {
  const passed = String(way === 'apply' ? `...${given.slice(1)}` : given.slice(way ? 1 : 0));
  return passed === '...arguments' || (passed === String(parameters) && /^([\w$]+,)*\.\.\.[\w$]+$/.test(passed));
}

/** Whether a call stands in this opening of its function's source. */
function isWithin(site: NodeJS.CallSite | undefined, opening: string): boolean {
  const lines = opening.split('\n');
  const below = Number(site?.getLineNumber()) - Number(site?.getEnclosingLineNumber());
  const column = Number(site?.getColumnNumber()) - (below === 0 ? Number(site?.getEnclosingColumnNumber()) : 1);
  return column < (lines[below]?.length ?? 0);
}

function tryGuard(guard: Method, self: unknown): Partial<Arrival> {
  const end = {};
  trial.end = end;
  try {
    guard.call(self, '');
  } catch {
    // That is how a wrapper ends the trial.
  } finally {
    trial.end = undefined;
  }
  return end;
}

/** Called first by each wrapper of the console. */
export function endTrial(wrapper: Method, key: string): void {
  if (trial.end) throw Object.assign(trial.end, { key, sites: callSitesAbove(wrapper) });
}
