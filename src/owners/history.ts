import { groupBy } from '../values/values.js';
import type { Owner } from './owner.js';
import type { TestFile } from './state.js';

const MOST_REMEMBERED = 50;

/** The first few different faults of a test that has ended. They are kept for the hint about sources that warn once. */
export function firstOfEach({ charged, name }: Owner): TestFile['history'] {
  // Not by the message, since reading that may mean formatting it.
  const alike = groupBy(charged, ({ notes, args }) => notes.text ?? args[0]);
  return alike.slice(0, MOST_REMEMBERED).map(([fault]) => ({ fault, test: name }));
}
