import { LEVELS, type Level } from '../fault/types.js';
import { unrecorded } from '../owners/state.js';
import { consoleMethodOf, consoleOutput } from '../routing/output.js';
import { raise } from '../routing/route.js';
import { captureTrace } from '../stacks/trace.js';
import { messageOf } from '../text/format.js';
import { plainText } from '../text/plain.js';
import {
  ANYTHING,
  BOOLEAN,
  checkOptions,
  checkValue,
  OBJECT,
  oneOf,
  type Shape,
  STRING,
  TEXT,
} from '../usage/input.js';
import { isError, isPlainObject } from '../values/errors.js';
import { holdOutput } from './helpers/relay.js';

/**
 * A fault to {@link record}. What is left out is taken from `error`.
 *
 * @example
 * const fault: FaultInput = { level: 'error', message: 'query failed', context: { table: 'users' } };
 */
export interface FaultInput {
  /** By default `error` where an error is given, and `warning` otherwise. */
  level?: Level | undefined;
  message?: string | undefined;
  name?: string | undefined;
  code?: string | number | undefined;
  context?: Record<string, unknown> | undefined;
  deprecation?: boolean | undefined;
  error?: unknown;
  args?: readonly unknown[] | undefined;
}

const SHAPES: Record<keyof FaultInput, Shape> = {
  level: oneOf(LEVELS),
  message: STRING,
  name: TEXT,
  code: { test: (value) => typeof value === 'string' || typeof value === 'number', wanted: 'a string or a number' },
  context: OBJECT,
  deprecation: BOOLEAN,
  error: ANYTHING,
  args: { test: Array.isArray, wanted: 'an array' },
};

const SUBJECT: Shape = {
  test: (value) =>
    typeof value === 'string' ||
    isError(value) ||
    (isPlainObject(value) && (value.message ?? value.error) !== undefined),
  wanted: 'a message, an Error, or an object with a "message" or an "error"',
};

/**
 * Raises a fault on the `custom` channel: a bridge from any logger, or a simulated fault. Where nothing is recording,
 * it goes to the console.
 *
 * @example
 * record('disk is nearly full');
 * record(new Error('query failed'), { context: { table: 'users' } });
 * record({ level: 'warning', message: 'old option', code: 'OLD', deprecation: true });
 */
export function record(fault: string | Error | FaultInput, details: FaultInput = {}): void {
  const context = 'record(fault, details)';
  checkValue(context, 'The fault', fault, SUBJECT);
  checkValue(context, 'The details argument', details, OBJECT);
  const input = {
    ...(typeof fault === 'string' ? { message: fault } : isError(fault) ? { error: fault } : fault),
    ...details,
  };
  checkOptions(context, input, SHAPES);

  const { error, level = error === undefined ? 'warning' : 'error', args = [fault], deprecation } = input;
  const message = input.message === undefined ? messageOf(error) : plainText(input.message);
  const raised = raise(true, () => {
    const trace = captureTrace(record);
    return { level, channel: 'custom', message, args, error, given: input, trace, reading: { deprecation } };
  });
  if (holdOutput(raised, () => consoleOutput(level))) return;
  unrecorded(() => console[consoleMethodOf(level)](message));
}
