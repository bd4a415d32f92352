import type { Frame } from '../../stacks/frames.js';

// An app's `warnHandler` gets a warning in parts, and most log them as they are. Some libraries install one.

export const PREFIX = '[Vue warn]: ';

/** The text that Vue itself would have logged for the message and the trace among these arguments. */
export function restated(args: readonly unknown[]): string | undefined {
  const [trace, message] = args.filter((arg) => typeof arg === 'string').reverse();
  if (message === undefined || !/^at <[A-Z][\s\S]*>$/.test(trace ?? '')) return undefined;
  return `${PREFIX}${message}${`\n${trace}`.replaceAll('\nat <', '\n  at <')}`;
}

/** Where Vue has called a handler, the frames from its own `warn` outward. */
export function framesPastHandler(frames: readonly Frame[]): readonly Frame[] | undefined {
  const at = frames.findIndex(
    ({ name }, index) => /^warn(\$\d)?$/.test(name) && frames[index - 1]?.name === 'callWithErrorHandling',
  );
  return at < 0 ? undefined : frames.slice(at);
}
