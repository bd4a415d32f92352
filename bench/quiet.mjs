import { createProject } from './project.mjs';
import { interleave, numbers, ratio, suiteRows } from './sample.mjs';

const FILES = 50;

/** One test in four awaits 200 times. The others do next to nothing, which is the worst case for a setup file. */
const testAt = (index) =>
  index % 4 === 0
    ? `test('awaits ${index}', async () => { let sum = 0; for (let i = 0; i < 200; i++) sum += await Promise.resolve(1); expect(sum).toBe(200); });`
    : `test('adds ${index}', () => { expect({ sum: ${index} + 1 }).toEqual({ sum: ${index + 1} }); });`;
const files = Object.fromEntries(numbers(FILES).map((file) => [`${file}.test.js`, numbers(20).map(testAt).join('\n')]));

function timerOf(runner, setup) {
  const run = createProject(runner, setup, files);
  return () => run().seconds;
}

export const title = `A quiet suite: ${FILES} files of 20 tests`;

export function measure(runner, rounds) {
  const timers = ['bare', 'peer', 'line', 'plugin'].map((setup) => [setup, timerOf(runner, setup)]);
  const samples = interleave(Object.fromEntries(timers), rounds);
  return { ...suiteRows(samples, FILES), 'the setup line, ratio to bare': ratio(samples.line, samples.bare, 3) };
}
