import { withoutOwnFrames } from '../stacks/frames.js';
import { captureTrace, type Trace } from '../stacks/trace.js';
import { type Explanation, explain } from '../text/explain.js';
import { read } from '../values/values.js';
import { named, USAGE_ERROR } from './named.js';

/** The error for a misuse of the library, and for an assertion whose answer cannot be known. */
export function usageError(explanation: Explanation, appendix?: string): Error {
  const message = `${explain(explanation)}${appendix ? `\n${appendix}` : ''}`;
  return pointAt(named(USAGE_ERROR, message), captureTrace(usageError));
}

export function isUsageError(value: unknown): value is Error {
  return read(value, 'name') === USAGE_ERROR;
}

/** Gives an error the frames of a trace, less this library's, so that the runner shows the user's line. */
export function pointAt(error: Error, trace: Trace): Error {
  const frames = withoutOwnFrames(String(read(trace, 'stack'))).match(/\n +at .*/g);
  if (frames) error.stack = `${error.name}: ${error.message}${frames.join('')}`;
  return error;
}
