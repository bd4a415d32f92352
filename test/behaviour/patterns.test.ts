import { readFileSync } from 'node:fs';
import { capture } from 'expect-faults';

class Outage extends Error {}
const root = Object.assign(new RangeError('socket closed'), { code: 'ECONNRESET' });
const error = Object.assign(new Outage('sync failed (a.b)', { cause: new Error('request failed', { cause: root }) }), {
  code: 503,
  context: { job: { id: 7, tags: new Set(['a']) }, tries: 2 },
  errors: [new SyntaxError('bad row')],
});

const CASES = [
  ['sync failed', 'other'],
  ['(a.b)', 'a..'],
  [/SYNC/gi, /^sync/],
  [Outage, TypeError],
  [expect.stringContaining('sync'), expect.stringContaining('other')],
  [expect.not.stringMatching(/other/), expect.not.stringMatching(/sync/)],
  [expect.any(Outage), expect.any(TypeError)],
  [expect.objectContaining({ level: 'error' }), expect.objectContaining({ level: 'warning' })],
  [
    { message: /failed/, code: 503 },
    { message: /failed/, code: '503' },
  ],
  [{ level: ['warning', 'error'] }, { level: 'warning' }],
  [{ channel: 'console' }, { channel: ['process', 'custom'] }],
  [{ origin: 'self' }, { origin: ['direct', 'indirect'] }],
  [{ deprecation: false }, { deprecation: true }],
  [{ name: 'Error' }, { name: 'Err' }],
  [{ code: /^5/ }, { code: 50 }],
  [{ code: expect.any(Number) }, { code: expect.any(String) }],
  [{ is: Error }, { is: RangeError }],
  [{ context: { job: { id: 7 } } }, { context: { job: { id: 8 } } }],
  [{ context: { job: { tags: new Set(['a']) } } }, { context: { job: { tags: new Set(['b']) } } }],
  [{ context: { tries: expect.any(Number) } }, { context: { missing: expect.anything() } }],
  [{ args: ['oops:', expect.any(Outage)] }, { args: ['oops:'] }],
  [{ file: 'behaviour/patterns.test.ts' }, { file: 'elsewhere.ts' }],
  [{ file: /^test\// }, { file: /^src\// }],
  [{ cause: 'request' }, { cause: 'sync' }],
  [{ cause: { code: 'ECONNRESET' } }, { cause: { code: 503 } }],
  [{ rootCause: RangeError }, { rootCause: 'request' }],
  [{ suppressed: SyntaxError }, { suppressed: RangeError }],
  [{ where: (fault) => fault.args.length === 2 }, { where: (fault) => fault.args.length === 1 }],
];

test.each(CASES)('pattern %# means the same in a matcher and in a log', (hit, miss) => {
  const { faults } = capture(() => console.error('oops:', error));
  expect(faults).toHaveFault(hit);
  expect(faults).toHaveFault(hit);
  expect(faults).not.toHaveFault(miss);
  expect([faults.filter(hit).length, faults.filter(miss).length]).toEqual([1, 0]);
});

test('a class that is no Error is a pattern, also as Babel compiles it for ES5', () => {
  function problem() {}
  Object.defineProperty(problem, 'prototype', { writable: false });
  class Other {}
  expect(new problem()).toBeFault(problem);
  expect(new problem()).not.toBeFault(Other);
});

test('a built-in class matches an error from Node core, and only its own', () => {
  function log() {
    try {
      readFileSync({});
    } catch (thrown) {
      console.error(thrown);
    }
  }
  const { faults } = capture(log);
  expect(faults).toHaveError(TypeError);
  expect(faults).toHaveError(Error);
  expect(faults).not.toHaveError(RangeError);
  expect(faults).not.toHaveError(Object.defineProperty(class extends Error {}, 'name', { value: 'TypeError' }));
});
