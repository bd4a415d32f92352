import type { JSHandle } from '@playwright/test';
import type { RemoteValue } from './content.js';
import { quietly } from './internals.js';
import { inTime } from './patience.js';

// Firefox gives Playwright a logged error without its message.

/** A console call, as Firefox tells of it over WebDriver BiDi. */
export interface BidiCall {
  args: { type: string; value?: unknown }[];
  text: string;
}

/** Only the text of the whole call has the errors, between the arguments around them. */
export function valuesOfBidiCall({ args, text }: BidiCall): (RemoteValue | undefined)[] {
  if (!args.some(({ type }) => type === 'error')) return [];
  const patterns = args.map(({ type, value }, index) => {
    if (type === 'string') return String(value).replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
    const start = args[index - 1]?.type === 'error' ? '(?=\\S*(?:Error|Exception)\\b)' : '';
    return type === 'error' ? `${start}(?<error${index}>.*)` : '\\S*?(?: \\S*?)??';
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
