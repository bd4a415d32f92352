import type { JSHandle } from '@playwright/test';
import { quietly } from '../internals.js';
import { inTime } from '../patience.js';
import type { RemoteValue } from './content.js';

// Firefox gives Playwright a logged error without its message.

/** How Firefox writes an object, and the start of an error that follows another. */
const OBJECT = /(?:\w+\(\d+\)|\[object \w+\])/.source;
const ERROR_AHEAD = /(?=\w*(?:Error|Exception)\b)/.source;

/** A console call, as Firefox tells of it over WebDriver BiDi. */
export interface BidiCall {
  args: { type: string; value?: unknown }[];
  text: string;
}

/** Only the text of the whole call has the errors, between the arguments around them. */
export function valuesOfBidiCall({ args, text }: BidiCall): (RemoteValue | undefined)[] {
  if (!args.some(({ type }) => type === 'error')) return [];
  const patterns = args.map(({ type, value }, index) => {
    if (/^(string|number|boolean)$/.test(type)) return String(value).replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
    if (type === 'error') return `${args[index - 1]?.type === 'error' ? ERROR_AHEAD : ''}(?<error${index}>.*?)`;
    return type === 'object' || type === 'array' ? OBJECT : '.+?';
  });
  const found = new RegExp(`^${patterns.join(' ')}$`, 's').exec(text)?.groups;
  return args.map(({ type }, index) => (type === 'error' ? errorFrom(found?.[`error${index}`] ?? text) : undefined));
}

/** Playwright's own build of Firefox keeps a handle, through which the error can be read. */
export async function valueOfHandle(handle: JSHandle): Promise<RemoteValue | undefined> {
  if (!/^(JSHandle@(error|object)|\w*Error)$/.test(String(handle))) return undefined;
  const reading = quietly(() =>
    handle.evaluate((value) => (value instanceof Error && value.message ? `${value.name}: ${value.message}` : '')),
  );
  const text = await inTime(reading, 'short');
  return text ? errorFrom(text) : undefined;
}

function errorFrom(description: string): RemoteValue {
  return { type: 'object', subtype: 'error', description };
}
