import type { Method } from '../platform/patch.js';
import { shared } from '../platform/shared.js';
import { callSitesAbove } from '../stacks/trace.js';
import { sourceOf } from './filters.js';

// A function that a test or its `beforeEach` puts on the console is not wrapped, so what it keeps back is never seen. It
// keeps nothing back if the first thing that it does is to call a wrapper of this library's. Its source shows that there
// is such a call, and a trial shows whom it reaches. The wrapper ends that trial at once, so no more of the guard runs.

const PARAMETERS = /^(?:function\b[^(]*)?(?:\(([^()]*)\)|(\w+))\s*(?:=>)?\s*\{?\s*/;
const FIRST_CALL = /^(?:return |void )?(?!if\b|while\b|for\b|switch\b)[\w$]+(?:\.call|\.apply)?\(([^()]*)\)/;

const trial = shared('guards', (): { end?: { isDirect: boolean } | undefined } => ({}));

export function passesCallsOn(guard: unknown, self: unknown): boolean {
  const source = sourceOf(guard) ?? '';
  const [head = '', list, single] = PARAMETERS.exec(source) ?? [];
  const [, given] = (head && FIRST_CALL.exec(source.slice(head.length))) || [];
  const names: string[] = given?.match(/[\w$]+/g) ?? [];
  const parameters = (list ?? single ?? '').match(/[\w$]+/g) ?? ['arguments'];
  return parameters.every((name) => names.includes(name)) && tryGuard(guard as Method, self);
}

function tryGuard(guard: Method, self: unknown): boolean {
  const end = { isDirect: false };
  trial.end = end;
  try {
    guard.call(self, '');
  } catch {
    // That is how a wrapper ends the trial.
  } finally {
    trial.end = undefined;
  }
  return end.isDirect;
}

/** Called first by each wrapper of the console. A further function between the guard and it might choose among the calls. */
export function endTrial(wrapper: Method): void {
  if (!trial.end) return;
  trial.end.isDirect = callSitesAbove(wrapper)[1]?.getFunctionName() === tryGuard.name;
  throw trial.end;
}
