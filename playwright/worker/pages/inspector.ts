import type { ConsoleMessage, Page, WebError } from '@playwright/test';
import type { FaultEvent } from '../../../src/fault/fault.js';
import { turn } from '../../../src/time/clock.js';
import { onBidiLog, quietly } from '../internals.js';
import { inTime } from '../patience.js';
import { type Ask, addPreview, type Content, contentOf, type RemoteValue } from './content.js';
import { valueOfHandle, valuesOfBidiCall } from './firefox.js';
import { frameAt, type Position, stackOf } from './frames.js';
import { faultOfIssue } from './issues.js';
import { faultOfLoad } from './loads.js';
import { Pings } from './pings.js';
import { type Listeners, Target } from './target.js';

// Playwright gives one frame of a console call, its arguments as text, and one event for both a rejection and an
// exception. The browser's own protocol has the rest. A fault whose details it misses is recorded all the same.

/** What the protocol knows of a console call or an unhandled error. */
export interface Details {
  stack: string;
  values: (RemoteValue | undefined)[];
  isRejection?: boolean;
  content?: Promise<Content | undefined>;
}

/** What an inspector needs of its context's watch. */
export interface Outlet {
  /** Whether the details of this type of console call will be asked for. */
  isFault(type: string): boolean;
  /** Gets a fault that Playwright does not tell of. */
  onFault(fault: FaultEvent): void;
  onIssue(fault: FaultEvent): void;
}

/** Details, with what finds them among Playwright's events. */
interface Heard extends Details {
  target?: Target;
  /** The type and place of a call, and its time. */
  call?: string;
  time?: number;
  /** That of an error. */
  text?: string;
}

interface Wish {
  fits(heard: Heard): boolean;
  grant(heard: Heard | undefined): void;
}

const MOST_UNTAKEN = 1000;

export class Inspector {
  readonly pings: Pings;
  /** It gives none in a browser other than Chromium. */
  readonly target: Promise<Target | undefined>;
  /** Either kind of event may come first. Both are oldest first. */
  readonly #untaken = new Set<Heard>();
  readonly #wishes = new Set<Wish>();
  #isAsking = false;

  constructor(page: Page, outlet: Outlet) {
    const listeners = this.#listenersFor(outlet);
    const attach = async (): Promise<Target> => Target.ofPage(await page.context().newCDPSession(page), listeners);
    this.target = quietly(attach).catch(() => undefined);
    this.pings = new Pings(page, this.target);
    onBidiLog(page, ({ type, method, timestamp: time, stackTrace, ...entry }) => {
      const kind = method === 'warn' ? 'warning' : method;
      if (type !== 'console' || !outlet.isFault(kind)) return;
      const call = callKey(kind, stackTrace?.callFrames[0]);
      this.#keep({ call, time, stack: stackOf(stackTrace), values: valuesOfBidiCall(entry) });
    });
  }

  /** Resolves once the session hears of what comes, which else a navigation could make the page forget. */
  async ready(): Promise<void> {
    await inTime(this.pings.unlessHeld(this.target.then((target) => target?.ready)), 'long');
  }

  async ofCall(message: ConsoleMessage): Promise<Details | undefined> {
    // Before Playwright 1.59 a call has no time, and the order alone tells two of one place apart.
    const [call, time] = [callKey(message.type(), message.location()), message.timestamp?.()];
    const heard = await this.#take((each) => each.call === call && each.time === (time ?? each.time));
    if (heard || (await this.target)) return heard;
    return { stack: '', values: await Promise.all(message.args().map(valueOfHandle)) };
  }

  ofError(event: WebError): Promise<Details | undefined> {
    const { message, stack } = event.error();
    return this.#take(({ text }) => text !== undefined && (stack ? stack.startsWith(text) : text.endsWith(message)));
  }

  #listenersFor({ isFault, onFault, onIssue }: Outlet): Listeners {
    return {
      'Runtime.consoleAPICalled': ({ type, timestamp: time, args: values, stackTrace }, target) => {
        const call = callKey(type, stackTrace?.callFrames[0]);
        if (isFault(type)) this.#keep({ target, call, time, stack: stackOf(stackTrace), values });
      },
      'Runtime.exceptionThrown': ({ exceptionDetails: { text, exception, stackTrace } }, target) => {
        this.#keep({
          target,
          text: exception ? exception.description || String(exception.value) : text,
          stack: stackOf(stackTrace),
          values: exception ? [exception] : [],
          isRejection: text.includes('(in promise)'),
          content: exception && contentOf(exception, this.#askerOf({ target })),
        });
      },
      // This is where a worker's WebSocket tells of its failure.
      'Log.entryAdded': ({ entry: { source, level, text, url = '' } }, { type }) => {
        if (type === 'worker' && source === 'network' && level === 'error') onFault(faultOfLoad(text, url));
      },
      'Audits.issueAdded': ({ issue }, { type }) => {
        const fault = faultOfIssue(issue, type === 'worker');
        if (fault) onIssue(fault);
      },
    };
  }

  #keep(heard: Heard): void {
    const wish = takeFirst(this.#wishes, ({ fits }) => fits(heard));
    if (wish) wish.grant(heard);
    else if (this.#untaken.add(heard).size > MOST_UNTAKEN) takeFirst(this.#untaken, () => true);
  }

  async #take(fits: Wish['fits']): Promise<Heard | undefined> {
    const heard =
      takeFirst(this.#untaken, fits) ??
      (await new Promise<Heard | undefined>((grant) => {
        this.#wishes.add({ fits, grant });
        void this.#askForWishes();
      }));
    if (heard) await Promise.all(heard.values.map((value) => value && addPreview(value, this.#askerOf(heard))));
    return heard;
  }

  /** What has not come by the time that the page answers will not come. */
  async #askForWishes(): Promise<void> {
    if (this.#isAsking) return;
    this.#isAsking = true;
    for (await turn(); this.#wishes.size > 0; ) {
      const wishes = [...this.#wishes];
      if (await inTime(this.target, 'long')) await this.pings.all('long');
      for (const wish of wishes) if (this.#wishes.delete(wish)) wish.grant(undefined);
    }
    this.#isAsking = false;
  }

  #askerOf({ target }: Pick<Heard, 'target'>): Ask {
    return async (method, params) =>
      target &&
      inTime(this.pings.answerOf(target, target.send(method, params)), target.type === 'worker' ? 'short' : 'long');
  }
}

function takeFirst<T>(items: Set<T>, fits: (item: T) => boolean): T | undefined {
  for (const item of items) if (fits(item) && items.delete(item)) return item;
  return undefined;
}

function callKey(type: string, top: Position | undefined): string {
  return type + frameAt(top && { ...top, functionName: '' });
}
