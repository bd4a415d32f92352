import { createProject } from './project.mjs';
import { interleave, median, ratio } from './sample.mjs';

const numbers = (length) => Array.from({ length }, (_, index) => index);

/** One test in four awaits 200 times. The others do next to nothing, which is the worst case for a setup file. */
const testAt = (index) =>
  index % 4 === 0
    ? `test('awaits ${index}', async () => { let sum = 0; for (let i = 0; i < 200; i++) sum += await Promise.resolve(1); expect(sum).toBe(200); });`
    : `test('adds ${index}', () => { expect({ sum: ${index} + 1 }).toEqual({ sum: ${index + 1} }); });`;
const FILES = Object.fromEntries(numbers(100).map((file) => [`${file}.test.js`, numbers(20).map(testAt).join('\n')]));

export const title = 'A quiet suite: 100 files of 20 tests';

export function measure(runner, rounds) {
  const timers = ['bare', 'ours', 'peer', 'context'].map((setup) => {
    const run = createProject(runner, setup, FILES);
    return [setup, () => run().seconds];
  });
  const { bare, ours, peer, context } = interleave(Object.fromEntries(timers), rounds);
  return {
    'bare runner': `${median(bare).toFixed(2)} s`,
    'expect-faults, ratio to bare': ratio(ours, bare, 3),
    'fail-on-console, ratio to bare': ratio(peer, bare, 3),
    'an AsyncLocalStorage alone, ratio to bare': ratio(context, bare, 3),
    'expect-faults, added to each file': `${(median(ours.map((time, round) => time - bare[round])) * 10).toFixed(1)} ms`,
  };
}
