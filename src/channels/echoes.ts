import type { TrackedFault } from '../fault/fault.js';
import { afterThisRun } from '../platform/clock.js';
import { formatMessage, messageOf } from '../text/format.js';
import { read } from '../values/values.js';

/** An error that was just reported to the window, and what became of it. */
export interface WindowError {
  error: unknown;
  event: Event;
  /** Whether it was kept from the environment. Its echoes then are too. */
  taken: boolean;
  fault: TrackedFault | undefined;
  /** Whether it has reached the runner's handling of uncaught errors. */
  escalated?: boolean;
  /** Whether React has logged its summary of it. */
  summarised?: boolean;
}

/** DOM environments and React repeat a window error on other channels, within the same synchronous run. */
export class Echoes {
  #recent: WindowError[] = [];

  remember(windowError: WindowError): void {
    if (this.#recent.length === 0) afterThisRun(() => this.#recent.splice(0));
    this.#recent.push(windowError);
  }

  /** The window error that the environment is passing on as an uncaught exception. */
  ofException(error: unknown): WindowError | undefined {
    return this.#recent.findLast((seen) => !seen.escalated && Object.is(seen.error, error));
  }

  /** React 18 reports an error while it catches it, then again when it renders once more or rethrows it. */
  ofWindowError(error: unknown): WindowError | undefined {
    const last = this.#recent.at(-1);
    const stack = String(read(last?.error, 'stack'));
    if (!last || last.escalated || !stack.includes('react-dom')) return undefined;
    const isReplay = !last.summarised && /renderWithHooks|beginWork|finishClassComponent/.test(stack);
    return last.error === error || (isReplay && messageOf(last.error) === messageOf(error)) ? last : undefined;
  }

  /** The window error that a call of `console.error` merely repeats. */
  ofConsoleError(args: readonly unknown[]): WindowError | undefined {
    const last = this.#recent.at(-1);
    if (!last) return undefined;
    const [first] = args;
    if (typeof first === 'string' && first.startsWith('The above error occurred in ')) {
      last.summarised = true;
      last.fault?.mark({ detail: formatMessage(args) });
      return last;
    }
    // While the event is in dispatch, it is a listener of the user's that logs.
    if (last.event.eventPhase !== 0 || args.length !== 1) return undefined;
    const isJsdomReport = /^unhandled.exception$/.test(String(read(first, 'type')));
    return isJsdomReport || (first === last.error && !last.event.isTrusted) ? last : undefined;
  }
}
