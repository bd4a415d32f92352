import { currentCaller } from '../../owners/context.js';
import { anythingHolds, state } from '../../owners/state.js';
import { nodeFlag } from '../../platform/node.js';
import type { Raised } from '../../routing/route.js';
import { rejectNatively } from '../../time/clock.js';
import { isAssertionError } from '../../usage/named.js';
import { isObject } from '../../values/values.js';
import { amendUncaught } from '../helpers/amend.js';
import { windowErrorOf } from '../helpers/echoes.js';
import { intercept } from '../helpers/emit.js';
import { muteRejectionWarnings, thrownWarning } from '../warnings/emit-warning.js';
import { Listeners } from './listeners.js';
import { isMarker, isWaitingForMarker, markerLanded, whenDue } from './marker.js';
import { keepFromRunner, markHandledLate, raiseUncaught } from './uncaught.js';

/** A rejection that Node reported early, and that is put off by rejecting another promise with the same reason. */
interface PutOff {
  promise: object;
  proxy: Promise<void>;
  /** Whether it was raised outside any test. It must not be charged to the one that is running when it comes back. */
  isFiles: boolean;
}

/** Node's warnings about such a rejection are dropped. */
function isHeldOrEarly({ held, fault }: Raised): boolean {
  return held || fault?.course.uncaught?.timing !== undefined;
}

/**
 * Takes unhandled rejections and uncaught exceptions by wrapping `process.emit`. A listener would not do: it cannot keep
 * an asserted error from the runner, and its mere presence switches Vitest's own handling off.
 */
export function interceptUnhandled(real: NodeJS.Process): void {
  const onException = new Listeners(real, 'uncaughtException');
  const onRejection = new Listeners(real, 'unhandledRejection');
  const onHandled = new Listeners(real, 'rejectionHandled');
  const rejections = new WeakMap<object, Raised>();
  /** By the promise of the user's, and by its proxy. */
  const putOff = new WeakMap<object, PutOff>();
  /** Under `--unhandled-rejections=strict` Node raises an exception first, which waits here for its promise. */
  let passException: (() => unknown) | undefined;
  /** A rejection that found no listener, which Node raises as an exception next. */
  let unheard: Raised | undefined;

  function isRejectionHandled(): boolean {
    if (!onRejection.isEmpty) return onRejection.areHandling;
    return onException.areHandling || real.hasUncaughtExceptionCaptureCallback();
  }

  /** Gives the error to the listeners that are to hear it now, and tells whether the runner's are among them. */
  function dispatch(raised: Raised, listeners: Listeners, args: unknown[], pass: () => unknown): unknown {
    const { runners, users } = listeners;
    if (listeners.areHandling) return pass();
    function give(): void {
      listeners.callAlone(runners, args);
      if (raised.fault?.handledLate) onHandled.callAlone(onHandled.runners, args.slice(1));
    }
    if (listeners.isRunnerGone || !keepFromRunner(raised, give)) return pass();
    for (const listener of users) listener.apply(real, args);
    return true;
  }

  function takeRejection(reason: unknown, reported: unknown, pass: (args: unknown[]) => unknown): unknown {
    const earlier = isObject(reported) ? putOff.get(reported) : undefined;
    const promise = earlier?.promise ?? (reported as object);
    const { owner } = currentCaller();
    const isFiles = earlier?.isFiles ?? !owner?.test;
    const early = isWaitingForMarker();

    // A marker may bring a rejection forward only to fail the test that is ending, or where faults are wanted anyway.
    const failsTest = (): boolean =>
      !isFiles && owner?.ending === true && !isRejectionHandled() && !state.file?.runner.hasSwitch?.();
    if (early && isObject(promise) && (isAssertionError(reason) || !(anythingHolds() || failsTest()))) {
      const next = { promise, proxy: rejectNatively(reason), isFiles };
      putOff.set(promise, next).set(next.proxy, next);
      muteRejectionWarnings(true);
      return true;
    }
    putOff.delete(promise);

    const raised = earlier?.isFiles && owner?.test ? { held: false } : raiseUncaught('rejection', reason, { early });
    if (isObject(promise)) rejections.set(promise, raised);
    if (early) whenDue(() => amendUncaught(raised.fault, { timing: 'overdue' }));
    muteRejectionWarnings(isHeldOrEarly(raised));
    const passOn = (): unknown => pass([reason, promise]);
    // Where a test has taken the runner's listener away, Node's own way leads on to the test's crash handler.
    const heard =
      state.file && onRejection.isEmpty ? passOn() : dispatch(raised, onRejection, [reason, promise], passOn);
    unheard = heard ? undefined : raised;
    return heard;
  }

  intercept('unhandledRejection', ([reason, promise], pass) => {
    const first = passException;
    passException = undefined;
    if (isMarker(reason)) {
      markerLanded(promise);
      muteRejectionWarnings(true);
      return true;
    }
    return takeRejection(reason, promise, (args) => {
      // With no listener for the exception, Node would have ended the process.
      if (first && !first()) throw reason;
      return pass(args);
    });
  });

  intercept('uncaughtExceptionMonitor', ([error], pass) => isMarker(error) || pass());
  intercept('uncaughtException', (args, pass) => {
    const [error, origin] = args;
    if (origin === 'unhandledRejection') {
      // Node also calls it so where the import of an entry module fails, and then no rejection follows.
      const isStrict = nodeFlag('--unhandled-rejections').at(-1) === 'strict';
      const rejection = unheard;
      unheard = undefined;
      if (rejection && !isStrict) return dispatch(rejection, onException, args, pass);
      if (isStrict && !rejection) passException = pass;
      return passException !== undefined || pass();
    }
    const windowError = windowErrorOf(error);
    if (windowError) windowError.escalated = true;
    const raised = windowError ?? thrownWarning(error) ?? raiseUncaught('exception', error);
    return dispatch(raised, onException, args, pass);
  });

  intercept('rejectionHandled', ([promise], pass) => {
    const waiting = putOff.get(promise as object);
    // The bare runner would never have heard of it.
    if (waiting) return Boolean(waiting.proxy.catch(() => {}));
    const raised = rejections.get(promise as object) ?? { held: false };
    if (raised.fault) markHandledLate(raised.fault);
    muteRejectionWarnings(isHeldOrEarly(raised));
    return pass();
  });
}
