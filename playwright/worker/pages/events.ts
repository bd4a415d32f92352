import type { ConsoleMessage, Page, WebError } from '@playwright/test';
import { failedAssertion } from '../../../src/channels/console/methods.js';
import type { FaultEvent } from '../../../src/fault/fault.js';
import { UNREAD } from '../../../src/fault/parts.js';
import type { Level } from '../../../src/fault/types.js';
import { messageIn } from '../../../src/text/format.js';
import { isError } from '../../../src/values/errors.js';
import { read } from '../../../src/values/values.js';
import { fieldsOf, isPrimitive, type RemoteValue } from './content.js';
import { frameAt } from './frames.js';
import type { Details } from './inspector.js';
import { failedLoadIn } from './loads.js';

// Makes faults of Playwright's events. Their `trace` is the page's own stack, which the caller has yet to map.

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

const NOT_WHOLE =
  'The page did not give all of this object. Match it by what is shown, or await faults.settled() before the page is left.';
const ERROR_TEXT = /^(?:([\w$]*(?:Error|Exception))(?:: |$|(?=\n)))?([\s\S]*?)(?:\n {4}at [\s\S]*)?$/;

export async function faultOfCall(
  call: ConsoleMessage,
  level: Level,
  pending: Promise<Details | undefined> | undefined,
  mapped: Mapping,
): Promise<FaultEvent> {
  const top = frameAt(call.location());
  const given = call.args().length > 0 ? call.args().map(String) : [failedLoadIn(call) ?? call.text()];
  // The maps are asked for at once, since the test may close the page at any moment.
  const [, told, details] = await Promise.all([mapped(top), Promise.all(given.map(mapped)), pending]);
  const values = details?.values ?? [];
  const texts = told.map((text, index) => {
    const { subtype, description = '' } = values[index] ?? {};
    return subtype === 'error' && description !== given[index] ? description : text;
  });
  const args = texts.map((text, index) => argumentOf(text, values[index]));
  // Chromium words an assertion without a message itself.
  const printed = (all: string[]): string[] =>
    call.type() !== 'assert' ? all : (failedAssertion(String(all) === 'console.assert' ? [] : all) as string[]);
  // What follows an error must not stand on the last line of its stack.
  const text = filledIn(printed(texts).map((each) => each.replace(/\n +at .*$/, '$&\n'))).trimEnd();
  const [message = '', asTold = ''] = [texts, told].map((all) => filledIn(printed(all).map(messageIn)));
  return {
    level,
    channel: 'console',
    message,
    args,
    error: args.find(isError),
    trace: { stack: details?.stack || top },
    reading: { text, ...(asTold !== message && { otherMessages: [asTold] }) },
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
  const top = frameAt({ url, lineNumber: line, columnNumber: column });
  const [, text, details] = await Promise.all([mapped(top), mapped(stack), pending]);
  const [[remote] = [], content] = [details?.values, await details?.content];
  const error =
    remote && isPrimitive(remote)
      ? remote.value
      : (content?.value ?? errorOf({ ...fieldsOf(remote), name, message, stack: text }));
  // Playwright takes what stands before the first colon of a thrown text for a name. Of an object it gives only the class.
  const asTold = messageIn(stack || !name || /^[\w$]*(Error|Exception)$/.test(name) ? message : `${name}: ${message}`);
  const ownMessage = read(content?.value, 'message');
  const partlyRead = content ? content.partlyRead : !stack && message === 'Object' && UNREAD;
  const hasStack = /^ +at .*:\d+:\d+/m.test(stack);
  return {
    level: 'fatal',
    channel: details?.isRejection ? 'rejection' : 'exception',
    message: content?.text ?? asTold,
    args: [error],
    error,
    trace: hasStack ? { stack, message } : { stack: details?.stack || top },
    reading: {
      ...(!details && { unsureOf: 'channel' }),
      ...(content && {
        otherMessages: [asTold, content.glimpse, ...(typeof ownMessage === 'string' ? [ownMessage] : [])],
      }),
      ...(partlyRead && { partlyRead, detail: NOT_WHOLE }),
    },
  };
}

export function faultOfCrash(page: Page): FaultEvent {
  const message = 'The page has crashed.';
  const reading = { detail: `It was at ${page.url()}` };
  return { level: 'fatal', channel: 'exception', message, args: [], given: { code: 'PAGE_CRASHED' }, reading };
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
  if (remote && isPrimitive(remote)) return remote.value;
  const [, name, message = ''] = ERROR_TEXT.exec(text) ?? [];
  if (remote ? remote.subtype === 'error' : name && /\n {4}at /.test(text))
    return errorOf({ name: name ?? 'Error', ...fieldsOf(remote), message, stack: text });
  return remote?.preview && !remote.subtype ? fieldsOf(remote) : text;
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
