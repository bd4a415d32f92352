import type { TrackedFault } from '../fault/fault.js';
import type { Owner } from './owner.js';
import type { TestFile } from './state.js';

const MOST_REMEMBERED = 50;

/** The first few different faults of a test that has ended. They are kept for the hint about sources that warn once. */
export function firstOfEach({ charged, name }: Owner): TestFile['history'] {
  const first = new Map<unknown, TrackedFault>();
  for (const fault of charged) {
    if (first.size === MOST_REMEMBERED) break;
    // Not by the message, since reading that may mean formatting it.
    const key = fault.reading.text ?? fault.args[0];
    if (!first.has(key)) first.set(key, fault);
  }
  return [...first.values()].map((fault) => ({ fault, test: name }));
}
