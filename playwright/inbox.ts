import { type FaultEvent, openGroups } from '../src/fault/fault.js';
import { wholeText } from '../src/fault/whole.js';
import { runInContext } from '../src/owners/context.js';
import { activeFile } from '../src/owners/state.js';
import { consoleOutput } from '../src/routing/output.js';
import { raise } from '../src/routing/route.js';

// A fault is recorded only once its stack is mapped, since rules and patterns ask for its place. That takes some time, and
// here the faults wait for it in their order.

let last: Promise<void> = Promise.resolve();
let waiting = 0;
/** Those that came between two tests, from a context that outlives them. */
const strays: (() => void)[] = [];
const listeners = new Set<() => void>();

export function enqueue(described: Promise<FaultEvent>, titles: readonly string[]): void {
  function record(event: FaultEvent): void {
    if (!activeFile()) return void strays.push(() => record(event));
    const outer = openGroups.titles;
    openGroups.titles = titles;
    // The async context of an event is that of whoever first listened, and says nothing.
    const { fault, held } = runInContext({}, () => raise(false, () => event));
    openGroups.titles = outer;
    if (fault && !held && activeFile()?.options?.echo) consoleOutput(fault.level).send(wholeText(fault));
    for (const listener of listeners) listener();
  }
  waiting++;
  last = Promise.all([described, last])
    .then(([event]) => record(event))
    // An error of ours must not lose a fault in silence.
    .catch((error) => void activeFile()?.owner.problems.push(error))
    .finally(() => waiting--);
}

export function wantsNotices(): boolean {
  return activeFile()?.options?.notices === true;
}

export function recordStrays(): void {
  for (const record of strays.splice(0)) record();
}

/** Resolves once the faults that have come so far are recorded. */
export function recorded(): Promise<void> {
  return last;
}

/** Whether a fault has come that is in no log yet. */
export function isBehind(): boolean {
  return waiting > 0;
}

/** Calls `listener` after each fault, until the function that this gives is called. */
export function onFault(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}
