import { createProject } from './project.mjs';
import { interleave, median, ratio } from './sample.mjs';

const FILES = 50;
const numbers = (length) => Array.from({ length }, (_, index) => index);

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
  const { bare, peer, line, plugin } = interleave(Object.fromEntries(timers), rounds);
  return {
    'the bare runner': `${median(bare).toFixed(2)} s`,
    'fail-on-console, ratio to bare': ratio(peer, bare, 3),
    'the setup line, ratio to bare': ratio(line, bare, 3),
    'strict mode, ratio to bare': ratio(plugin, bare, 3),
    'strict mode, ratio to fail-on-console': ratio(plugin, peer, 3),
    'strict mode, added to each file': `${(median(plugin.map((time, round) => time - bare[round])) * (1000 / FILES)).toFixed(1)} ms`,
  };
}
