import { emitsUnhandled, localProcess, realProcess } from '../platform/node.js';
import { isMock, type Method, standIn, unwrapped } from '../platform/patch.js';
import { shared } from '../platform/shared.js';
import { read } from '../values/values.js';
import { unfaked } from './clock.js';

// Node's own code calls `process.nextTick` too, so a wait of this library's under a fake one could do two kinds of harm.
// What arrives meanwhile would be queued on the fake for good, such as the answer to a worker's message. And Vitest, which
// puts the real function there for each message, puts back what it found in a later tick. Run early, that tick would take a
// clock's fake away from the next test, or bring back one whose clock is gone.

/** Absent where tests cannot reach the `process` that Node uses. */
const real = emitsUnhandled && localProcess === realProcess ? realProcess : undefined;

const ticks = shared('ticks', () => ({
  nextTick: (real && unfaked(real, 'nextTick')) as Method,
  waits: 0,
  giveBack(): void {},
}));

export function isFakeTick(fn: unknown): boolean {
  return isMock(fn) || read(fn, 'clock') !== undefined;
}

/** The clocks of sinon and of both runners list what they fake, until they are uninstalled. */
function isLeftOver(fn: unknown): boolean {
  return read(read(read(fn, 'clock'), 'methods'), 'length') === 0;
}

/**
 * Waits, and leaves `process.nextTick` as it would be without that wait. Beside other tests only a fake is borrowed, since
 * sinon cannot spy on an accessor.
 */
export async function sparingTicks(wait: Promise<void>, runningTests: number): Promise<void> {
  if (!real || (runningTests > 1 && !isFakeTick(real.nextTick))) return await wait;
  if (ticks.waits++ === 0) ticks.giveBack = borrow(real);
  await wait;
  if (--ticks.waits === 0) ticks.giveBack();
}

function borrow(process: NodeJS.Process): () => void {
  const descriptor = Object.getOwnPropertyDescriptor(process, 'nextTick');
  if (!descriptor?.configurable || !descriptor.writable) return () => {};
  const { nextTick } = ticks;
  const found: Method = descriptor.value;
  let [current, isAssigned, isDiverted] = [found, false, false];
  let putOff: Method | undefined;

  function get(): Method {
    const fake = current;
    if (!isDiverted || !isFakeTick(fake)) return fake;
    return standIn((...args) => (ticks.waits > 0 ? nextTick : fake)(...args), fake);
  }
  function set(assigned: Method): void {
    [current, isAssigned] = [unwrapped(assigned), true];
  }
  Object.defineProperty(process, 'nextTick', { get, set });
  // This comes after the ticks that were pending, and before any I/O.
  nextTick(() => {
    if (isAssigned && !isLeftOver(found)) [current, putOff] = [found, current];
    isDiverted = true;
  });

  return () => {
    if (Object.getOwnPropertyDescriptor(process, 'nextTick')?.get !== get) return;
    Object.defineProperty(process, 'nextTick', { ...descriptor, value: current });
    if (putOff) nextTick(() => isLeftOver(putOff) || Reflect.set(process, 'nextTick', putOff));
  };
}
