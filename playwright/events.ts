import type { ConsoleMessage, WebError } from '@playwright/test';
import { failedAssertion } from '../src/channels/console.js';
import type { FaultEvent } from '../src/fault/fault.js';
import type { Level } from '../src/fault/types.js';
import { frameText } from '../src/stacks/frames.js';
import { messageIn } from '../src/text/format.js';
import { isError } from '../src/values/errors.js';
import { read } from '../src/values/values.js';
import type { Details, RemoteValue } from './inspector.js';

// Makes faults of Playwright's events. A message comes from those alone, so that it is the same with and without details.

/** Gives a text with its frames mapped. */
export type Mapping = (text: string) => Promise<string>;

export const LEVEL_OF_TYPE: Record<string, Level> = {
  warning: 'warning',
  error: 'error',
  assert: 'error',
  log: 'notice',
  info: 'notice',
  debug: 'notice',
};

export const FAILED_LOAD = /^Failed to load resource\b/;
const ERROR_TEXT = /^(?:([\w$]*(?:Error|Exception))(?:: |$|(?=\n)))?([\s\S]*?)(?:\n {4}at [\s\S]*)?$/;

export async function faultOfCall(
  call: ConsoleMessage,
  level: Level,
  pending: Promise<Details | undefined> | undefined,
  mapped: Mapping,
): Promise<FaultEvent> {
  const { url, lineNumber, columnNumber } = call.location();
  const top = frameAt(url, lineNumber, columnNumber);
  const own = call.args().length > 0;
  const given = own
    ? call.args().map(String)
    : [FAILED_LOAD.test(call.text()) ? `${call.text()}: ${url}` : call.text()];
  const [, texts, details] = await Promise.all([mapped(top), Promise.all(given.map(mapped)), pending]);
  const args = texts.map((text, index) => argumentOf(text, details?.values[index]));
  // Chromium words an assertion without a message itself.
  const printed = call.type() !== 'assert' ? texts : failedAssertion(String(texts) === 'console.assert' ? [] : texts);
  // What follows an error must not stand on the last line of its stack.
  const text = filledIn((printed as string[]).map((each) => each.replace(/\n +at .*$/, '$&\n'))).trimEnd();
  const message = filledIn((printed as string[]).map(messageIn));
  const trace = { stack: await mapped(details?.stack || top) };
  return {
    level,
    channel: 'console',
    message,
    args,
    error: args.find(isError),
    trace,
    notes: { text },
  };
}

export async function faultOfError(
  event: WebError,
  pending: Promise<Details | undefined> | undefined,
  mapped: Mapping,
): Promise<FaultEvent> {
  const { name, message, stack = '' } = event.error();
  // Playwright tells this from 1.60 on.
  const { url = '', line = 0, column = 0 } = event.location?.() ?? {};
  const top = frameAt(url, line, column);
  const [, text, details] = await Promise.all([mapped(top), mapped(stack), pending]);
  const [remote] = details?.values ?? [];
  const isPrimitive = remote !== undefined && 'value' in remote;
  const error = isPrimitive ? remote.value : errorOf({ ...fieldsOf(remote), name, message, stack: text });
  // Playwright takes what stands before the first colon of a thrown text for a name.
  const whole = stack || !name || /^[\w$]*(Error|Exception)$/.test(name) ? message : `${name}: ${message}`;
  return {
    level: 'fatal',
    channel: details?.isRejection ? 'rejection' : 'exception',
    message: messageIn(whole),
    args: [error],
    error,
    trace: /^ +at .*:\d+:\d+/m.test(text) ? error : { stack: await mapped(details?.stack || top) },
    notes: details ? {} : { channelUnknown: true },
  };
}

/** Playwright counts from 0. */
function frameAt(file: string, line: number, column: number): string {
  return file ? frameText({ name: '', file, line: line + 1, column: column + 1 }) : '';
}

/** The browser has converted the arguments of `%s`, `%d`, `%i` and `%f` already. */
function filledIn([first = '', ...rest]: string[]): string {
  if (rest.length === 0) return first;
  const filled = first.replace(/%[sdifoOc%]/g, (directive) => {
    if (directive === '%%') return '%';
    const value = rest.shift();
    return value === undefined ? directive : directive === '%c' ? '' : value;
  });
  return [filled, ...rest].join(' ');
}

/** As much of a value as is known without running code in the page. */
function argumentOf(text: string, remote: RemoteValue | undefined): unknown {
  if (remote && ('value' in remote || remote.type === 'undefined')) return remote.value;
  const [, name, message = ''] = ERROR_TEXT.exec(text) ?? [];
  if (remote ? remote.subtype === 'error' : name && /\n {4}at /.test(text))
    return errorOf({ name: name ?? 'Error', ...fieldsOf(remote), message, stack: text });
  return remote?.preview && !remote.subtype ? fieldsOf(remote) : text;
}

/** The first five fields, of which an object is only named. */
function fieldsOf(remote: RemoteValue | undefined): Record<string, unknown> {
  const fields = (remote?.preview?.properties ?? []).filter(
    ({ name }) => remote?.subtype !== 'error' || name !== 'cause',
  );
  return Object.fromEntries(
    fields.map(({ name, type, value }) => [
      name,
      type === 'number' ? Number(value) : type === 'boolean' ? value === 'true' : value,
    ]),
  );
}

/** It is of Node's class of the same name, so that a pattern can name a built-in class. */
function errorOf({ name, message, stack, ...fields }: { name: string; message: string; stack: string }): Error {
  const type = read(globalThis, name);
  const error = new Error(message);
  if (/^(Eval|Range|Reference|Syntax|Type|URI)Error$/.test(name))
    Object.setPrototypeOf(error, (type as ErrorConstructor).prototype);
  Object.defineProperty(error, 'name', { value: name || 'Error', configurable: true, writable: true });
  return Object.assign(error, fields, { stack: stack || `${error.name}: ${message}` });
}
