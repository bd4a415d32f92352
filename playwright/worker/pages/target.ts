import type { CDPSession } from '@playwright/test';
import { quietly } from '../internals.js';

// biome-ignore lint/suspicious/noExplicitAny: each user names the few fields of the protocol that it reads
type Message = any;

/** What to do on the protocol's events, by their names. A domain is switched on if one of its events is named. */
export type Listeners = Record<string, (params: Message, target: Target) => void>;

const OWN_EVENTS = ['Target.attachedToTarget', 'Target.receivedMessageFromTarget', 'Target.detachedFromTarget'];

/**
 * A page, a frame of another site or a worker, as Chromium's protocol reaches it. Playwright gives a session only for the
 * first, so the messages of the others travel inside those of their parent.
 */
export class Target {
  readonly children = new Map<string, Target>();
  /** Resolves once it tells of what comes. It then also has told of all that its current document has raised before. */
  readonly ready: Promise<unknown>;
  readonly #listeners: Listeners;
  /** Who waits for the answer of a child, by the id of the question. */
  readonly #questions = new Map<number, { sessionId: string; answer(message: Message): void }>();
  #lastId = 0;

  private constructor(
    readonly type: 'page' | 'iframe' | 'worker',
    readonly send: (method: string, params?: object) => Promise<Message>,
    listeners: Listeners,
  ) {
    this.#listeners = listeners;
    const domains = new Set(Object.keys(listeners).map((name) => name.split('.')[0]));
    // None of them is held up for us.
    const attaching = { autoAttach: true, waitForDebuggerOnStart: false, flatten: false };
    this.ready = Promise.allSettled([
      ...[...domains].map((domain) => send(`${domain}.enable`)),
      send('Target.setAutoAttach', { ...attaching, filter: [{ type: 'iframe' }, { type: 'worker' }] }),
    ]);
  }

  static ofPage(session: CDPSession, listeners: Listeners): Target {
    const send: Target['send'] = (method, params) => quietly(() => session.send(method as never, params as never));
    const target = new Target('page', send, listeners);
    for (const name of [...OWN_EVENTS, ...Object.keys(listeners)])
      session.on(name as never, (params: Message) => target.#hear(name, params));
    return target;
  }

  #hear(name: string, params: Message): void {
    const { sessionId } = params ?? {};
    if (name === 'Target.attachedToTarget') {
      const send: Target['send'] = (method, given) => this.#ask(sessionId, method, given);
      this.children.set(sessionId, new Target(params.targetInfo.type, send, this.#listeners));
    } else if (name === 'Target.receivedMessageFromTarget') {
      const [message, child] = [JSON.parse(params.message), this.children.get(sessionId)];
      if (message.id) this.#questions.get(message.id)?.answer(message);
      else if (child) child.#hear(message.method, message.params);
    } else if (name === 'Target.detachedFromTarget') this.#lose(sessionId);
    else this.#listeners[name]?.(params, this);
  }

  #ask(sessionId: string, method: string, params: object | undefined): Promise<Message> {
    const id = ++this.#lastId;
    return new Promise((resolve, reject) => {
      const answer = ({ result, error }: Message): void => (error ? reject(error) : resolve(result));
      this.#questions.set(id, { sessionId, answer });
      const message = JSON.stringify({ id, method, params });
      this.send('Target.sendMessageToTarget', { sessionId, message }).catch(reject);
    }).finally(() => this.#questions.delete(id));
  }

  #lose(sessionId: string): void {
    const child = this.children.get(sessionId);
    this.children.delete(sessionId);
    if (child) for (const inner of child.children.keys()) child.#lose(inner);
    for (const each of this.#questions.values())
      if (each.sessionId === sessionId) each.answer({ error: 'It is gone.' });
  }
}
