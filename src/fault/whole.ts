import { abridged } from '../frameworks/index.js';
import { project, withoutFolder } from '../platform/paths.js';
import { messageOf } from '../text/format.js';
import { inspect } from '../text/inspect.js';
import { inV8Form, withoutColours, withoutRepeats, withoutStackProperty } from '../text/plain.js';
import { printable } from '../text/text.js';
import { causesOf, isError } from '../values/errors.js';
import type { TrackedFault } from './fault.js';
import { withFoldedFrames } from './fold.js';

/** Deep enough for a chain of causes, which the console cuts short. */
const ERROR_DEPTH = 6;

/** All that there is to read of a fault: its text, its errors with their stacks and causes, and a framework's summary. */
export function wholeText(fault: TrackedFault): string {
  const { channel, message, error, args, reading } = fault;
  const parts = [reading.text ?? message];
  if (reading.text === undefined && channel !== 'process' && isError(error)) {
    const inspected = inspect(error, { depth: ERROR_DEPTH });
    // A framework may have added to the message since the stack was made.
    const hasGrown = !inspected.includes(message) && inspected.includes(message.split('\n', 1)[0] as string);
    if (inspected.includes(message)) parts.pop();
    parts.push(hasGrown ? (/^ +at [\s\S]*/m.exec(inspected)?.[0] ?? '') : inspected);
  }
  const causes =
    channel === 'process'
      ? []
      : [...new Set([error, ...args])].filter(isError).flatMap((each) => causesOf(each).slice(1, 20));
  for (const cause of causes) {
    if (!parts.some((part) => part.includes(messageOf(cause)))) parts.push(`caused by ${inspect(cause, { depth: 0 })}`);
  }
  if (reading.detail) parts.push(reading.detail);
  const text = withFoldedFrames(
    withoutRepeats(
      withoutStackProperty(
        parts.map((part, index) => abridged(inV8Form(withoutColours(part)), index === 0 ? args : [])).join('\n'),
      ),
    ),
  );
  return printable(text.replace(/^ +at .*/gm, (frame) => withoutFolder(frame, project.root))).trimEnd();
}
