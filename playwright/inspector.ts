import type { ConsoleMessage, Page, WebError } from '@playwright/test';
import { frameText } from '../src/stacks/frames.js';
import { turn } from '../src/time/clock.js';
import { quietly } from './internals.js';
import { inTime } from './patience.js';
import { Pings } from './pings.js';
import { type Listeners, Target } from './target.js';

// Playwright gives one frame of a console call, its arguments as text, and one event for both a rejection and an
// exception. Chromium's own protocol has the rest. It only adds to Playwright's events: a fault that it misses is recorded
// all the same.

/** A value of the page, as the protocol describes it. */
export interface RemoteValue {
  type: string;
  subtype?: string;
  value?: unknown;
  description?: string;
  objectId?: string;
  preview?: { properties: { name: string; type: string; value?: string }[] } | undefined;
}

/** What the protocol knows of a console call or an unhandled error. */
export interface Details {
  stack: string;
  values: RemoteValue[];
  isRejection?: boolean;
}

interface Position {
  url: string;
  lineNumber: number;
  columnNumber: number;
}

interface Trace {
  callFrames: (Position & { functionName: string })[];
}

/** Details, with what finds them among Playwright's events. */
interface Heard extends Details {
  target: Target;
  /** The type and place of a call. An error has none. */
  call?: string;
  time?: number;
  text?: string;
}

interface Wish {
  fits(heard: Heard): boolean;
  grant(heard: Heard | undefined): void;
}

const DEPTH = 32;
const MOST_UNTAKEN = 1000;

export class Inspector {
  readonly pings: Pings;
  readonly #target: Promise<Target | undefined>;
  /** Either kind of event may come first. Both are oldest first. */
  readonly #untaken = new Set<Heard>();
  readonly #wishes = new Set<Wish>();
  #isAsking = false;

  /** `isFault` tells the types of console call whose details will be asked for. */
  constructor(page: Page, isFault: (type: string) => boolean) {
    const listeners: Listeners = {
      'Runtime.consoleAPICalled': ({ type, timestamp: time, args: values, stackTrace }, target) => {
        const call = callKey(type, stackTrace?.callFrames[0]);
        if (isFault(type)) this.#keep({ target, call, time, stack: textOf(stackTrace), values });
      },
      'Runtime.exceptionThrown': ({ exceptionDetails: { text, exception, stackTrace } }, target) => {
        this.#keep({
          target,
          text: exception ? exception.description || String(exception.value) : text,
          stack: textOf(stackTrace),
          values: exception ? [exception] : [],
          isRejection: text.includes('(in promise)'),
        });
      },
    };
    const attach = async (): Promise<Target> => Target.ofPage(await page.context().newCDPSession(page), listeners);
    // Any other browser refuses.
    this.#target = quietly(attach).catch(() => undefined);
    this.pings = new Pings(page, this.#target);
  }

  /** Resolves once the session hears of what comes, which else a navigation could make the page forget. */
  async ready(): Promise<void> {
    await inTime(this.pings.unlessHeld(this.#target.then((target) => target?.ready)), 'long');
  }

  ofCall(message: ConsoleMessage): Promise<Details | undefined> {
    // Before Playwright 1.59 a call has no time, and the order alone tells two of one place apart.
    const [call, time] = [callKey(message.type(), message.location()), message.timestamp?.()];
    return this.#take((heard) => heard.call === call && heard.time === (time ?? heard.time));
  }

  ofError(event: WebError): Promise<Details | undefined> {
    const { message, stack } = event.error();
    return this.#take(({ text }) => text !== undefined && (stack ? stack.startsWith(text) : text.endsWith(message)));
  }

  #keep(heard: Heard): void {
    const wish = first(this.#wishes, ({ fits }) => fits(heard));
    if (wish) wish.grant(heard);
    else if (this.#untaken.add(heard).size > MOST_UNTAKEN) first(this.#untaken, () => true);
  }

  async #take(fits: Wish['fits']): Promise<Details | undefined> {
    const heard =
      first(this.#untaken, fits) ??
      (await new Promise<Heard | undefined>((grant) => {
        this.#wishes.add({ fits, grant });
        void this.#askForWishes();
      }));
    await Promise.all(heard?.values.map((value) => this.#complete(value, heard.target)) ?? []);
    return heard;
  }

  /** What has not come by the time that the page answers will not come. */
  async #askForWishes(): Promise<void> {
    if (this.#isAsking) return;
    this.#isAsking = true;
    for (await turn(); this.#wishes.size > 0; ) {
      const wishes = [...this.#wishes];
      if (await inTime(this.#target, 'long')) await this.pings.all('long');
      for (const wish of wishes) if (this.#wishes.delete(wish)) wish.grant(undefined);
    }
    this.#isAsking = false;
  }

  /** What was logged before the session began comes without its fields. Asking for them calls no getter. */
  async #complete(remote: RemoteValue, target: Target): Promise<void> {
    const { objectId, preview, type, subtype = 'error' } = remote;
    if (!objectId || preview || type !== 'object' || subtype !== 'error') return;
    const itself = { objectId, functionDeclaration: 'function () { return this; }', generatePreview: true };
    const answer = this.pings.unlessHeld(target.send('Runtime.callFunctionOn', itself));
    remote.preview = (await inTime(answer, target.type === 'worker' ? 'short' : 'long'))?.result.preview;
  }
}

/** Takes the first item that fits out of a set. */
function first<T>(items: Set<T>, fits: (item: T) => boolean): T | undefined {
  for (const item of items) if (fits(item) && items.delete(item)) return item;
  return undefined;
}

function callKey(type: string, place: Position | undefined): string {
  return `${type} ${place?.url ?? ''}:${place?.lineNumber ?? 0}:${place?.columnNumber ?? 0}`;
}

function textOf(trace: Trace | undefined): string {
  const frames = (trace?.callFrames ?? []).filter(({ url }) => url).slice(0, DEPTH);
  return frames
    .map(({ functionName: name, url: file, lineNumber, columnNumber }) =>
      frameText({ name, file, line: lineNumber + 1, column: columnNumber + 1 }),
    )
    .join('\n');
}
