import type { CDPSession, ConsoleMessage, Page, WebError } from '@playwright/test';
import { frameText } from '../src/stacks/frames.js';
import { inTime } from './patience.js';

// Playwright gives one frame of a console call, its arguments as text, and one event for both a rejection and an
// exception. Chromium's own protocol has the rest, for a page and the frames in its process. It only adds to Playwright's
// events: a fault that it misses is recorded all the same.

/** A value of the page, as the protocol describes it. */
export interface RemoteValue {
  type: string;
  subtype?: string;
  value?: unknown;
  objectId?: string;
  preview?: { properties: { name: string; type: string; value?: string }[] };
}

/** What the protocol knows of a console call or an unhandled error. */
export interface Details {
  stack: string;
  values: RemoteValue[];
  isRejection?: boolean;
}

interface Position {
  lineNumber: number;
  columnNumber: number;
}

interface Trace {
  callFrames: (Position & { functionName: string; url: string })[];
}

const DEPTH = 32;
const MOST_UNTAKEN = 10_000;

export class Inspector {
  readonly #session: Promise<CDPSession | undefined>;
  /** Oldest first, with what finds each among Playwright's events. */
  readonly #untaken: { key: string; details: Details }[] = [];
  #asked: Promise<unknown> | undefined;

  hasCrashed = false;

  constructor(page: Page) {
    page.once('crash', () => {
      this.hasCrashed = true;
    });
    const isChromium = (page.context().browser()?.browserType().name() ?? 'chromium') === 'chromium';
    this.#session = isChromium ? this.#attach(page).catch(() => undefined) : Promise.resolve(undefined);
  }

  /** Resolves once the session hears of what comes, which else a navigation could make the page forget. */
  async ready(): Promise<void> {
    await inTime(this.#session);
  }

  ofCall(message: ConsoleMessage): Promise<Details | undefined> {
    const { lineNumber, columnNumber } = message.location();
    return this.#take(`${message.type()} ${message.timestamp()} ${lineNumber}:${columnNumber}`);
  }

  ofError(event: WebError): Promise<Details | undefined> {
    const { url, line, column } = event.location();
    return this.#take(`${url} ${line}:${column}`);
  }

  /** Resolves once the page has run what was due, and tells whether it could be asked this way. */
  async ping(): Promise<boolean> {
    const session = await this.#session;
    await session?.send('Runtime.evaluate', { expression: '0', silent: true });
    return session !== undefined;
  }

  async #take(key: string): Promise<Details | undefined> {
    const find = (): number => this.#untaken.findIndex((each) => each.key === key);
    // A question that was under way already may have been answered before this event.
    for (let round = 0; round < 2 && find() < 0; round++) {
      this.#asked ??= inTime(this.ping()).finally(() => {
        this.#asked = undefined;
      });
      if (!(await this.#asked)) break;
    }
    const index = find();
    const details = index < 0 ? undefined : this.#untaken.splice(index, 1)[0]?.details;
    await Promise.all(details?.values.map((value) => this.#complete(value)) ?? []);
    return details;
  }

  /** What was logged before the session began comes without its fields. Asking for them calls no getter. */
  async #complete(remote: RemoteValue): Promise<void> {
    const [session, { objectId, preview, type, subtype = 'error' }] = [await this.#session, remote];
    if (!session || !objectId || preview || type !== 'object' || subtype !== 'error') return;
    const { result = [] } =
      (await inTime(session.send('Runtime.getProperties', { objectId, ownProperties: true }))) ?? {};
    const properties = result.flatMap(({ name, value, enumerable }) =>
      value && enumerable ? { name, type: value.type, value: String(value.description ?? value.value) } : [],
    );
    remote.preview = { properties };
  }

  async #attach(page: Page): Promise<CDPSession> {
    const session = await page.context().newCDPSession(page);
    session.on('Runtime.consoleAPICalled', ({ type, timestamp, args, stackTrace }) => {
      const { lineNumber = 0, columnNumber = 0 } = stackTrace?.callFrames[0] ?? {};
      this.#keep(`${type} ${timestamp} ${lineNumber}:${columnNumber}`, { stack: textOf(stackTrace), values: args });
    });
    session.on('Runtime.exceptionThrown', ({ exceptionDetails: { text, exception, stackTrace, ...place } }) => {
      const { url = '', lineNumber, columnNumber } = stackTrace?.callFrames[0] ?? place;
      const details = { stack: textOf(stackTrace), values: exception ? [exception] : [] };
      this.#keep(`${url} ${lineNumber}:${columnNumber}`, { ...details, isRejection: text.includes('(in promise)') });
    });
    // This also tells of all that the current document has raised before.
    await session.send('Runtime.enable');
    return session;
  }

  #keep(key: string, details: Details): void {
    if (this.#untaken.push({ key, details }) > MOST_UNTAKEN) this.#untaken.shift();
  }
}

function textOf(trace: Trace | undefined): string {
  const frames = (trace?.callFrames ?? []).filter(({ url }) => url).slice(0, DEPTH);
  return frames
    .map(({ functionName: name, url: file, lineNumber, columnNumber }) =>
      frameText({ name, file, line: lineNumber + 1, column: columnNumber + 1 }),
    )
    .join('\n');
}
