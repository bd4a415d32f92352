import { type FaultEvent, openGroups, TrackedFault } from '../../../src/fault/fault.js';
import { wholeText } from '../../../src/fault/whole.js';
import { runInContext } from '../../../src/owners/context.js';
import type { Owner } from '../../../src/owners/owner.js';
import { activeFile } from '../../../src/owners/state.js';
import { consoleOutput } from '../../../src/routing/output.js';
import { raise } from '../../../src/routing/route.js';

// A fault is recorded only once its stack is mapped, since rules and patterns ask for its place. That takes some time, and
// here the faults wait for it in their order.

let last: Promise<void> = Promise.resolve();
/** How many have come, and up to which of them nobody who reads the log is too early. */
const counts = { come: 0, answered: 0 };
/** Those that came between two tests, from a context that outlives them. */
const strays: (() => void)[] = [];
const listeners = new Set<() => void>();

/** What is known of a fault as it comes. */
export interface Origin {
  /** Those of the open `console.group`s. */
  titles?: readonly string[];
  /** It is of a kind that counts only with the option `browserIssues`. Otherwise the reports list it as ignored. */
  isIssue?: boolean;
  /** Gets the fault, and the file that is running. */
  onRecorded(fault: TrackedFault, file: Owner): void;
}

export function enqueue(
  described: Promise<FaultEvent | undefined>,
  { titles = [], isIssue, onRecorded }: Origin,
): void {
  function record(event: FaultEvent): void {
    const file = activeFile();
    if (!file) return void strays.push(() => record(event));
    if (isIssue && !file.options?.browserIssues) {
      const [owner = file.owner] = file.running;
      const fault = new TrackedFault({ ...event, course: { switchedOff: true } });
      owner.charged.push(fault);
      return void onRecorded(fault, file.owner);
    }
    const outer = openGroups.titles;
    openGroups.titles = titles;
    // The async context of an event is that of whoever first listened, and says nothing.
    const { fault, held } = runInContext({}, () => raise(false, () => event));
    openGroups.titles = outer;
    if (fault) onRecorded(fault, file.owner);
    if (fault && !held && file.options?.echo) consoleOutput(fault.level).send(wholeText(fault));
    for (const listener of listeners) listener();
  }
  const number = ++counts.come;
  last = Promise.all([described, last])
    .then(([event]) => event && record(event))
    // An error of ours must not lose a fault in silence.
    .catch((error) => void activeFile()?.owner.problems.push(error))
    .finally(() => {
      counts.answered = Math.max(counts.answered, number);
    });
}

export function recordStrays(): void {
  for (const record of strays.splice(0)) record();
}

/** Resolves once the faults that have come so far are recorded. */
export async function recorded(): Promise<void> {
  await last;
  // Nobody could have waited for those that have come meanwhile.
  counts.answered = counts.come;
}

/** Whether a fault has come that is in no log yet, and that a wait would have brought there. */
export function isBehind(): boolean {
  return counts.answered < counts.come;
}

/** Calls `listener` after each fault, until the function that this gives is called. */
export function onFault(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}
