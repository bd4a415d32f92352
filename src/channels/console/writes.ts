import { LEVELS } from '../../fault/types.js';
import type { BlindSpot, Tap } from '../../owners/runner.js';
import { state } from '../../owners/state.js';
import { localProcess } from '../../platform/node.js';
import { type Method, Patches } from '../../platform/patch.js';
import { home } from '../../routing/output.js';
import { callSitesAbove } from '../../stacks/trace.js';
import { read } from '../../values/values.js';
import { echoOf } from '../helpers/echoes.js';
import { currentRelay, holdOutput, markLogged, noteWritten, passOn } from '../helpers/relay.js';
import { raiseConsoleCall } from './call.js';
import { isSharedConsole, isUsersMethod } from './methods.js';

// A logger may have bound `console.warn` before the setup ran, and so never calls a wrapper. Its calls are seen one
// step further down, where the console has made the text and is about to write it.

/** One write by a console, which no wrapper of its methods has accounted for. */
interface Write {
  target: Console;
  /** The methods that may have been called. */
  keys: readonly string[];
  text: string;
  callee: Method;
  send(text: string): unknown;
}

/** Records a write, and lets it go on by `pass` unless it is held. */
export function takeWrite(write: Write, pass: () => unknown): void {
  if (holdsWrite(write)) return;
  pass();
  // Last, since one of Jest's consoles writes the text once more, with a heading.
  noteWritten(write.text);
}

function holdsWrite({ target, keys, text, callee, send }: Write): boolean {
  if (state.muted) return false;
  const relayed = currentRelay();
  const isNotice = !keys.some((key) => ['warn', 'error', 'assert'].includes(key));
  if (isNotice && !(state.file?.options?.notices && ['log', 'info', 'debug'].includes(keys[0] ?? ''))) {
    if (relayed) relayed.printed = true;
    return false;
  }
  const repeated = relayed ?? (keys.includes('error') ? echoOf('error', [text]) : undefined);
  if (repeated) {
    markLogged(repeated, target);
    return holdOutput(repeated, () => ({ text, send }));
  }

  // A filter of the user's that is running tells which method was called.
  const filtered = keys.find(
    (key) => isUsersMethod(read(target, key), key) && callSitesAbove(read(target, key) as Method).length > 0,
  );
  const [key, other] = filtered ? [filtered] : keys;
  const raised = raiseConsoleCall({
    level: isNotice ? 'notice' : key === 'warn' ? 'warning' : 'error',
    args: [text],
    callee,
    front: filtered && read(target, filtered),
    isShared: isSharedConsole(target),
    levelUnknown: other !== undefined,
  });
  return holdOutput(raised, () => ({ text, send }));
}

const NODE_CHANGED: BlindSpot = {
  channels: ['console'],
  levels: LEVELS,
  failsStrict: 'CONSOLE_CHANGED',
  problem: `The console of Node ${localProcess?.version} has changed inside, so a method that was bound early goes unrecorded.`,
  solution: 'Upgrade expect-faults, or use an earlier Node.',
};

/** Every method of Node's Console ends in one private method, which has the stream and the text. */
export function tapNodeConsole(nodeConsole: Console): Tap {
  const { prototype } = nodeConsole.Console;
  const key = Object.getOwnPropertySymbols(prototype).find((symbol) => symbol.description === 'kWriteToConsole');
  if (!key) return { blindSpots: () => [NODE_CHANGED] };

  const wrap = (original: Method): Method =>
    function writeToConsole(...args) {
      const target = this as Console;
      if (target !== globalThis.console && target !== home.console && target !== nodeConsole)
        return original.apply(this, args);
      const [stream, text] = args as [symbol, string];
      const isFault = !state.muted && stream.description === 'kUseStderr';
      const keys = isFault ? stderrMethods(writeToConsole) : ['log'];
      const send = (held: string): unknown => original.call(target, stream, held);
      return takeWrite({ target, keys, text, callee: writeToConsole, send }, () => passOn(original, this, args));
    };

  function stderrMethods(callee: Method): string[] {
    if (prototype.warn === prototype.error) return ['warn', 'error'];
    return [callSitesAbove(callee)[0]?.getFunctionName() === 'warn' ? 'warn' : 'error'];
  }

  const patches = new Patches();
  // The global console has copies of the prototype's methods.
  for (const owner of [prototype, nodeConsole]) patches.wrap(owner, key, wrap);
  return { remove: () => patches.restore() };
}
