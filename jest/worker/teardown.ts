import { jest } from '@jest/globals';
import { outerGlobal } from '../../src/platform/node.js';
import { Session } from '../../src/session/session.js';
import { realClock } from '../../src/time/clock.js';

/**
 * No hook or event tells of a file that throws as it loads, nor in Jest 29 of one whose tests are all skipped. So the
 * sandbox is watched while this is the file's session, or until the function that this gives is called.
 */
export function onTeardown(session: Session, abandon: () => void): () => void {
  const { setImmediate, setTimeout } = realClock;
  let watching = true;
  let timer: NodeJS.Timeout | undefined;

  function check(): void {
    if (!watching || Session.current() !== session) return;
    if (jest.isEnvironmentTornDown()) abandon();
    else timer = setTimeout(check, 5).unref();
  }

  setImmediate(check);
  return () => {
    watching = false;
    outerGlobal.clearTimeout(timer);
  };
}
