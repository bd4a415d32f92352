import type { FaultEvent } from '../../fault/fault.js';
import type { Reading } from '../../fault/parts.js';
import type { Level } from '../../fault/types.js';
import { clueNow } from '../../frameworks/index.js';
import { currentCaller } from '../../owners/context.js';
import { anythingHolds, state } from '../../owners/state.js';
import { scopesAround } from '../../owners/visibility.js';
import type { Method } from '../../platform/patch.js';
import { type Raised, raise } from '../../routing/route.js';
import { callersIn, isRunnersWork } from '../../stacks/site.js';
import { captureTrace, type Trace } from '../../stacks/trace.js';
import { consoleText, messageIn } from '../../text/format.js';
import { inertErrorIn, inertText } from '../../text/inert.js';
import { portableMessage } from '../../text/portable.js';
import { errorAmong, isError } from '../../values/errors.js';
import { isObject } from '../../values/values.js';
import { announcedBy, joinAnnouncement, noteAnnouncement } from '../helpers/announcements.js';

/** One call of a console method. */
export interface ConsoleCall {
  level: Level;
  args: unknown[];
  /** The arguments that make its text, where they differ. */
  printed?: unknown[];
  /** The function that is running for it. The fault's stack starts above that. */
  callee: Method;
  /** A function of the user's that stands in front of `callee`, and so may have passed the call on. */
  front?: unknown;
  /** Whether the runner's own code may be calling, as through Node's console under Jest. */
  isShared?: boolean;
  levelUnknown?: boolean;
  isSpied?: boolean;
}

/** The reading is there also for a call that was formatted and then not recorded. */
export function raiseConsoleCall(call: ConsoleCall): Raised & { reading: Reading } {
  const { level, args, printed = args, callee, front } = call;
  const reading: Reading = call.levelUnknown ? { unsureOf: 'level' } : {};
  if (state.muted || (call.isShared && isRunnersWork(captureTrace(callee)))) return { held: false, reading };

  const announced = announcedBy(args, () => callersIn(captureTrace(callee)));
  const course = { spied: call.isSpied === true, announces: announced !== undefined };
  // Each frame that a capture has to skip costs as much as one that it keeps.
  const own = anythingHolds() ? captureTrace(callee) : undefined;
  const { fault, held } = raise(true, (isWanted) => {
    let trace: Trace = own ?? captureTrace(callee);
    if (typeof front === 'function') {
      reading.innerTrace = trace;
      trace = captureTrace(front);
    }
    if (isWanted || state.file?.runner.reporter.present) reading.clue = clueNow(args, state.file?.runner ?? {});
    // Spreading an object is slow enough to show here.
    const event = (message: FaultEvent['message'], error?: unknown): FaultEvent => ({
      level,
      channel: 'console',
      message,
      args,
      trace,
      error,
      course,
      reading,
    });
    if (args.length === 1 && typeof args[0] === 'string' && printed === args) {
      reading.text = args[0];
      return event(messageIn(args[0]));
    }
    if (!isWanted) return event(() => unwantedMessage(printed, reading), inertErrorIn(args));
    reading.text = consoleText(printed);
    if (state.file?.options?.baseline || hasTwoForms(printed))
      reading.portableMessage = portableMessage(printed, false);
    return event(messageIn(reading.text), errorAmong(args));
  });
  if (fault && announced) noteAnnouncement(fault, announced);
  else joinAnnouncement({ fault, held });
  return { fault, held, reading };
}

/** The console formats a call that nothing wants, and so runs the user's hooks. As a rule its text has been kept. */
function unwantedMessage(args: readonly unknown[], reading: Reading): string {
  reading.text ??= inertText(args);
  if (inertErrorIn(args)) reading.portableMessage = messageIn(inertText(args));
  return messageIn(reading.text);
}

/** Whether the portable formatter may give another text: it leaves out an error's fields, and `%s` goes deeper. */
function hasTwoForms(args: readonly unknown[]): boolean {
  return args.some(isError) || (typeof args[0] === 'string' && args[0].includes('%s') && args.some(isObject));
}

const MOST_LOGGED = 20;

/** Keeps a notice that is not recorded, so that a failed assertion can tell why it did not see it. */
export function rememberNotice(args: unknown[]): void {
  const caller = currentCaller();
  for (const each of [caller.logOwner, ...scopesAround(caller).seeing]) {
    if (each) each.contents.logged = [...(each.contents.logged ?? []).slice(1 - MOST_LOGGED), args];
  }
}
