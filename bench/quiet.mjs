import { createProject, IMPORT } from './project.mjs';
import { interleave, median, ratio } from './sample.mjs';

const FILES = 50;
const numbers = (length) => Array.from({ length }, (_, index) => index);

/** One test in four awaits 200 times. The others do next to nothing, which is the worst case for a setup file. */
const testAt = (index) =>
  index % 4 === 0
    ? `test('awaits ${index}', async () => { let sum = 0; for (let i = 0; i < 200; i++) sum += await Promise.resolve(1); expect(sum).toBe(200); });`
    : `test('adds ${index}', () => { expect({ sum: ${index} + 1 }).toEqual({ sum: ${index + 1} }); });`;
const filesWith = (header) =>
  Object.fromEntries(
    numbers(FILES).map((file) => [`${file}.test.js`, [header, ...numbers(20).map(testAt)].join('\n')]),
  );

export const title = `A quiet suite: ${FILES} files of 20 tests`;

export function measure(runner, rounds) {
  function timer(setup, header = '') {
    const run = createProject(runner, setup, filesWith(header));
    return () => run().seconds;
  }
  const timers = {
    bare: timer('bare'),
    ours: timer('ours'),
    peer: timer('peer'),
    importing: timer('ours', IMPORT[runner]),
  };
  const { bare, ours, peer, importing } = interleave(timers, rounds);
  return {
    'bare runner': `${median(bare).toFixed(2)} s`,
    'expect-faults, ratio to bare': ratio(ours, bare, 3),
    'fail-on-console, ratio to bare': ratio(peer, bare, 3),
    'expect-faults, ratio to fail-on-console': ratio(ours, peer, 3),
    'every file importing faults, ratio to bare': ratio(importing, bare, 3),
    'expect-faults, added to each file': `${(median(ours.map((time, round) => time - bare[round])) * (1000 / FILES)).toFixed(1)} ms`,
  };
}
