import type { BlindSpot, Tap } from '../../owners/runner.js';
import { anythingHolds, unrecorded } from '../../owners/state.js';
import { processes, realProcess } from '../../platform/node.js';
import { isMock, type Method, Patches, replace } from '../../platform/patch.js';
import { type Raised, raise } from '../../routing/route.js';
import { captureTrace } from '../../stacks/trace.js';
import { messageOf } from '../../text/format.js';
import { withoutColours } from '../../text/plain.js';
import { afterThisRun } from '../../time/clock.js';
import { read } from '../../values/values.js';
import { holdOutput } from '../helpers/relay.js';

// depd, which Express uses, emits the process event `deprecation` if that has a listener, and else writes to stderr.
// So there is a listener only while faults are wanted. Otherwise depd writes by itself, and that write is noted.

const REMOVED: BlindSpot = {
  channels: ['process'],
  levels: ['warning'],
  onlyDeprecations: true,
  problem: 'The listeners for the process event "deprecation" were removed, so depd goes unrecorded.',
  solution: 'Remove only your own listener, with process.off.',
};

/** A line of depd's: the time, the namespace, the message, and the caller's place or stack. */
const LINE = /^(?:.* GMT )?(\S+) deprecated ([\s\S]*?)(?: (?:at )?\S+:\d+:\d+|(?:\n {4}at .*)+)?\n$/;

export function tapDepd(): Tap {
  const emitters: NodeJS.EventEmitter[] = processes;
  const patches = new Patches();
  for (const each of emitters) patches.wrap(each, 'listenerCount', wrapListenerCount);

  function listener(this: NodeJS.EventEmitter & NodeJS.Process, error: unknown): void {
    const namespace = String(read(error, 'namespace'));
    const muted = this.env.NO_DEPRECATION?.toLowerCase().split(/[ ,]+/) ?? [];
    const switchedOff =
      this.noDeprecation === true || muted.some((name) => name === '*' || name === namespace.toLowerCase());
    const raised = raiseDeprecation({ namespace, message: messageOf(error), error, switchedOff }, listener as Method);
    if (switchedOff || this.listenerCount('deprecation') > 1) return;
    const text = `${namespace} deprecated ${messageOf(error)}`;
    const send = (whole: string): unknown => unrecorded(() => this.stderr.write(`${whole}\n`));
    if (!holdOutput(raised, () => ({ text, send }))) send(text);
  }

  const isDeaf = (emitter: NodeJS.EventEmitter): boolean => !emitter.listeners('deprecation').includes(listener);
  function stopListening(): void {
    for (const each of emitters) each.off('deprecation', listener);
  }
  return {
    blindSpots: () => (anythingHolds() && emitters.some(isDeaf) ? [REMOVED] : []),
    update() {
      if (!anythingHolds()) stopListening();
      else for (const each of emitters.filter(isDeaf)) each.on('deprecation', listener);
    },
    remove() {
      stopListening();
      patches.restore();
    },
  };
}

type Deprecation = { namespace: string; message: string; error?: unknown; switchedOff?: boolean };

function raiseDeprecation({ namespace, message, error, switchedOff = false }: Deprecation, callee: Method): Raised {
  const given = { name: 'DeprecationError', context: { namespace } };
  const event = { level: 'warning', channel: 'process', message, args: [error ?? message], error, given } as const;
  return raise(true, () => ({ ...event, trace: captureTrace(callee), course: { switchedOff } }));
}

/** depd counts the listeners just before it writes, so only then is stderr watched. */
function wrapListenerCount(original: Method): Method {
  return function (...args) {
    const found = original.apply(this, args);
    if (args[0] === 'deprecation' && found === 0 && realProcess) noteNextWrite(realProcess.stderr);
    return found;
  };
}

function noteNextWrite(stderr: NodeJS.WriteStream): void {
  const write = stderr.write as Method;
  if (isMock(write)) return;
  const restore = replace(stderr, 'write', function watcher(...args) {
    restore();
    const [, namespace, message] = LINE.exec(withoutColours(String(args[0]))) ?? [];
    if (!namespace || !message) return write.apply(this, args);
    raiseDeprecation({ namespace, message }, watcher);
    return unrecorded(() => write.apply(this, args));
  });
  void afterThisRun(restore);
}
