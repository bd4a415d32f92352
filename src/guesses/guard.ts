import type { Method } from '../platform/patch.js';
import { shared } from '../platform/shared.js';
import { callSitesAbove } from '../stacks/trace.js';
import { during, orUndefined } from '../values/values.js';
import { blanked, codeIn } from './code.js';

// A function that a test's own code puts on the console is not wrapped, so what it keeps back is never seen. It
// keeps nothing back if the first thing that it does is to hand all its arguments to this library's wrapper of the same
// method. Its source shows that it starts with a plain call, and a trial shows whom that call reaches, and with what. The
// wrapper ends the trial at once, so no more of the guard runs.

/** What the user has not written: Istanbul's counters, and what Babel and TypeScript make of `...` for ES5. */
const COUNTER = /\b_*cov_\w+(\(\))?\.[fs]\[\d+\]\+\+[;,]/g;
const SPREAD =
  /(var \w+ =[\s(]*\[\]\)?;\s*)?for \([^{]*arguments\.length[^{]*\{\s*\w+\[[^\]]*\] = arguments\[\w+\];\s*\};?|(\.concat|__spreadArray|__read)\(/g;
const HEAD = /^(?:function\b[^(]*\([^()]*\)\s*\{|(?:\([^()]*\)|\w+)\s*=>\s*\{?)\s*(?:(?:return|void)\s+)?/;
const CALL = /(?!(?:if|while|for|switch|return|void|function)\b)[\w$]+(?:\s*\.\s*(?:call|apply))*\s*\([\w$\s,.[\]]*\)/;
const OPENING = new RegExp(HEAD.source + CALL.source);
const TRIAL_ARGUMENTS = [...'abcdefghijkl'];

/** How a wrapper was called. */
interface Arrival {
  key: string;
  args: unknown[];
  sites: NodeJS.CallSite[];
}

const trial = shared('guards', (): { end?: Arrival | undefined } => ({}));

export function passesCallsOn(guard: unknown, self: unknown, key: string): boolean {
  const code = codeIn(Function.prototype.toString.call(guard));
  const [opening] = OPENING.exec(code.replace(COUNTER, blanked).replace(SPREAD, blanked)) ?? [];
  if (!opening) return false;
  const end: Arrival = { key: '', args: [], sites: [] };
  const tryGuard = (): unknown => (guard as Method).apply(self, TRIAL_ARGUMENTS);
  during(trial, 'end', end, () => orUndefined(tryGuard));
  const [site, outer] = end.sites;
  const hasAll = end.key === key && TRIAL_ARGUMENTS.every((arg) => end.args.includes(arg));
  // A further function between the guard and the wrapper might choose among the calls.
  return hasAll && outer?.getFunctionName() === tryGuard.name && isWithin(site, opening);
}

/** Whether a call stands in this opening of its function's source. */
function isWithin(site: NodeJS.CallSite | undefined, opening: string): boolean {
  const lines = opening.split('\n');
  const below = Number(site?.getLineNumber()) - Number(site?.getEnclosingLineNumber());
  const column = Number(site?.getColumnNumber()) - (below === 0 ? Number(site?.getEnclosingColumnNumber()) : 1);
  return column < (lines[below]?.length ?? 0);
}

/** Called first by each wrapper of the console. */
export function endTrial(wrapper: Method, key: string, args: unknown[]): void {
  if (trial.end) throw Object.assign(trial.end, { key, args, sites: callSitesAbove(wrapper) });
}
