import type { Notes } from '../fault/notes.js';
import type { Level } from '../fault/types.js';
import { askFrameworks } from '../frameworks/index.js';
import { currentCaller } from '../owners/context.js';
import { state } from '../owners/state.js';
import { scopesAround } from '../owners/visibility.js';
import type { Method } from '../platform/patch.js';
import { type Raised, raise } from '../routing/route.js';
import { isRunnersWork } from '../stacks/site.js';
import { captureTrace } from '../stacks/trace.js';
import { consoleText, messageIn } from '../text/format.js';
import { portableMessage } from '../text/portable.js';
import { isError } from '../values/errors.js';
import { isObject } from '../values/values.js';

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
}

export function raiseConsoleCall(call: ConsoleCall): Raised {
  const { level, args, printed = args, callee, front } = call;
  if (state.muted > 0 || (call.isShared && isRunnersWork(captureTrace(callee)))) return { held: false };

  return raise(true, (held) => {
    const notes: Notes = call.levelUnknown ? { levelUnknown: true } : {};
    let trace = captureTrace(callee);
    if (typeof front === 'function') {
      notes.innerTrace = trace;
      trace = captureTrace(front);
    }
    const isPlain = args.length === 1 && typeof args[0] === 'string';
    const willBeRead = held || state.file?.runner.reporter.present === true;
    const load = willBeRead && state.file?.runner.loadedPackage;
    if (load) notes.clue = askFrameworks(({ needs, clueNow }) => clueNow?.(needs && load(needs)));

    function message(): string {
      notes.text = consoleText(printed);
      // The second form runs the user's hooks again, so it is not made for a report alone.
      if (((held || !now) && hasTwoForms(printed)) || (!isPlain && state.file?.options?.baseline))
        notes.portableMessage = portableMessage(printed);
      return messageIn(notes.text);
    }
    // Formatting runs the user's inspect hooks, which must not run a second time for a fault that nobody reads.
    const now = willBeRead || isPlain;
    return {
      level,
      channel: 'console',
      message: now ? message() : message,
      args,
      trace,
      error: args.find(isError),
      notes,
    };
  });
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
