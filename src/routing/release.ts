import { openGroups, type TrackedFault } from '../fault/fault.js';
import { labelOf } from '../fault/label.js';
import type { Output, Route } from '../fault/parts.js';
import { placeLines } from '../fault/places.js';
import { wholeText } from '../fault/whole.js';
import { unrecorded } from '../owners/state.js';
import { OuterError } from '../platform/node.js';
import { indent, oneLine } from '../text/text.js';
import { printOnConsole } from './output.js';

/** Adds to a fault's output, if that is held. */
export function addHeld(
  { route }: { route: Route },
  outputs: readonly Output[],
  where: 'first' | 'last' = 'last',
): void {
  route.held &&= where === 'last' ? route.held.concat(outputs) : outputs.concat(route.held);
}

/** Ends the holding of a fault, and gives the output that it had. */
export function takeHeld({ route }: { route: Route }): readonly Output[] {
  const { held = [] } = route;
  route.held = undefined;
  return held;
}

/** Whether a fault's output is still held, and nothing has accounted for it. */
export function awaitsRelease({ route, course, claimed, silenced }: TrackedFault): boolean {
  return route.held !== undefined && !claimed && !silenced && !course.switchedOff;
}

interface ReleaseOptions {
  /** The name of the test that raised the faults. */
  test?: string | undefined;
  /** Takes each text in place of the function that it was held back from. */
  write?: ((text: string) => void) | undefined;
}

/** Lets held faults go on: one call for each, with the text that would have been printed, and then its location. */
export function release(faults: readonly TrackedFault[], { test, write }: ReleaseOptions = {}): void {
  const { stackTraceLimit } = OuterError;
  for (const fault of faults) {
    const outputs = takeHeld(fault);
    if (outputs.length === 0) continue;
    const texts = outputs.map(({ text }) => text ?? wholeText(fault));
    texts.push(`${texts.pop()}\n${indent(footer(fault, test))}`);

    // Jest adds its caller's stack and code to all console output, which here would point into this library.
    Reflect.set(OuterError, 'stackTraceLimit', 0);
    try {
      const titles = write ? [] : groupsToReopen(fault);
      for (const title of titles) printOnConsole('group', ...(title ? [title] : []));
      for (const [index, { send }] of outputs.entries()) unrecorded(() => (write ?? send)(texts[index] ?? ''));
      for (const _ of titles) printOnConsole('groupEnd');
    } finally {
      Reflect.set(OuterError, 'stackTraceLimit', stackTraceLimit);
    }
  }
}

function footer(fault: TrackedFault, test: string | undefined): string {
  const [place, ...more] = placeLines(fault);
  const inTest = test && !fault.late ? [`in "${oneLine(test)}"`] : [];
  return [`${labelOf(fault)} at ${place}`, ...more, ...inTest].join('\n');
}

/** Node's warnings and stream lines are never indented by a group, so they need none. */
function groupsToReopen({ group, channel }: TrackedFault): readonly string[] {
  const firstClosed = group.findIndex((title, depth) => title !== openGroups.titles[depth]);
  return firstClosed < 0 || channel === 'process' || channel === 'stream' ? [] : group.slice(firstClosed);
}
