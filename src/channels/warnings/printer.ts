import { nodeFlag, outerGlobal } from '../../platform/node.js';
import type { Method } from '../../platform/patch.js';

const PRINTER = Symbol.for('expect-faults.warning-printer');
const EARLIER_EVENTS: unknown[] = ['newListener', 'removeListener'];

/**
 * Node's own listener for the `warning` event, which prints. Node adds it before any other code runs, so it is the
 * first listener of the first event. It is looked up once in a process, as later code may add and remove listeners.
 */
export function nodePrinter(real: NodeJS.Process): Method | undefined {
  if (!(PRINTER in outerGlobal)) {
    const isOff = nodeFlag('--no-warnings').length > 0 || real.env.NODE_NO_WARNINGS === '1';
    const isFirst = real.eventNames().find((event) => !EARLIER_EVENTS.includes(event)) === 'warning';
    Object.defineProperty(outerGlobal, PRINTER, {
      value: isOff || !isFirst ? undefined : real.listeners('warning')[0],
    });
  }
  return Reflect.get(outerGlobal, PRINTER);
}

/**
 * Emits a warning to every listener but Node's printer. It tells whether the event got as far as the listeners, which a
 * filter around `process.emit` prevents, and gives the printer if that was listening.
 */
export function emitPastPrinter(
  real: NodeJS.Process,
  emit: () => unknown,
): { arrived: boolean; printer?: Method | undefined } {
  const known = nodePrinter(real);
  const printer = known && real.listeners('warning').includes(known) ? known : undefined;
  const result = { arrived: false, printer };
  const witness = (): unknown => Object.assign(result, { arrived: true });
  real.prependListener('warning', witness);
  if (printer) real.off('warning', printer);
  try {
    emit();
  } finally {
    if (printer) real.prependListener('warning', printer);
    real.off('warning', witness);
  }
  return result;
}
