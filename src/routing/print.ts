import { groupAlike, labelOf, whereLines } from '../fault/describe.js';
import type { TrackedFault } from '../fault/fault.js';
import { state } from '../owners/state.js';
import { withoutToolFrames } from '../stacks/frames.js';
import { inspect } from '../text/inspect.js';
import { indent, oneLine, printable } from '../text/text.js';
import { isError } from '../values/errors.js';

/** Prints the faults that were not shown yet, in full, each once with its count. */
export function printFaults(faults: readonly TrackedFault[], ownerName?: string): void {
  const unseen = faults.filter((fault) => !fault.extras.shown);
  for (const { fault, times } of groupAlike(unseen)) {
    const { detail, lateFrom } = fault.extras;
    const notes = [
      ...(detail ? [printable(detail.trim())] : []),
      ...whereLines(fault),
      ...(ownerName && lateFrom === undefined ? [`in "${oneLine(ownerName)}"`] : []),
      ...errorLines(fault),
    ];
    const head = `${labelOf(fault)}${times > 1 ? ` ×${times}` : ''}: ${printable(fault.message.trimEnd())}`;
    state().print?.(fault.level, `${head}\n${indent(notes.join('\n'))}`);
  }
}

/** A logged error keeps the stack, fields and causes that the console would have shown. */
function errorLines({ error, channel }: TrackedFault): string[] {
  return isError(error) && channel !== 'process' ? [printable(withoutToolFrames(inspect(error)))] : [];
}
