import { createProject, IMPORT, SAVE } from './project.mjs';
import { interleave, median, ratio } from './sample.mjs';

const source = `${SAVE}
  const size = Number(process.env.SIZE);
  const v8 = process.getBuiltinModule('v8');
  v8.setFlagsFromString('--expose-gc');
  const collect = process.getBuiltinModule('vm').runInNewContext('gc');
  const heap = () => { collect(); return v8.getHeapStatistics().used_heap_size; };
  const timed = (fn) => { const start = performance.now(); fn(); return performance.now() - start; };
  const result = {};

  test('many', () => {
    const before = heap();
    result.many = timed(() => {
      for (let i = 0; i < size; i++) console.warn('item ' + i + ' is old');
      expect(faults).toHaveWarning({ message: /is old$/, times: size });
    });
    result.bytes = (heap() - before) / size;
  }, 120_000);

  test('unordered', () => {
    const messages = Array.from({ length: size / 100 }, (_, i) => 'item ' + i + ' is old');
    result.unordered = timed(() => {
      for (const message of messages) console.warn(message);
      expect(faults).toHaveExactFaults([...messages].reverse(), { ordered: false });
    });
    save(result);
  }, 120_000);`;

export const title = 'Recording and asserting many faults';

export function measure(runner, rounds) {
  const run = createProject(runner, 'line', { 'a.test.js': IMPORT[runner] + source });
  const at = (size) => () => run({ env: { SIZE: String(size) } }).result();
  const { full, tenth } = interleave({ full: at(100_000), tenth: at(10_000) }, rounds);
  const of = (results, key) => results.map((result) => result[key]);
  return {
    '100,000 faults': `${median(of(full, 'many')).toFixed(0)} ms`,
    'ratio to 10,000': ratio(of(full, 'many'), of(tenth, 'many'), 1),
    'an unordered exact list of 1,000': `${median(of(full, 'unordered')).toFixed(0)} ms`,
    'ratio to one of 100': ratio(of(full, 'unordered'), of(tenth, 'unordered'), 1),
    'kept for each of 100,000': `${median(of(full, 'bytes')).toFixed(0)} bytes`,
    'kept for each of 10,000': `${median(of(tenth, 'bytes')).toFixed(0)} bytes`,
  };
}
