import { deprecate } from 'node:util';
import { runInThisContext } from 'node:vm';
import { capture, faults } from 'expect-faults';
import { claimLeftovers, failureOf, misuseOf, mocker, thisLine } from './support';

claimLeftovers();
const load = async () => (typeof vi === 'undefined' ? require('expect-faults/jest') : import('expect-faults/vitest'));
const realProcess = runInThisContext('process');
const hintOf = (assertion) => failureOf(assertion).split('Hint: ')[1];

describe("oncePer: 'test'", () => {
  const plain = deprecate((a, b) => a + b, 'add is old');
  const [coded, sibling] = [0, 1].map(() => deprecate(() => {}, 'coded is old', 'ONCE_CODED'));
  const thrown = deprecate(() => {}, 'thrown is old', 'ONCE_THROWN');
  const spied = deprecate(() => {}, 'spied is old');
  class Base {
    static kind = 'base';
    id = 1;
  }
  const Old = deprecate(Base, 'Base is old');

  let undo;
  beforeAll(async () => {
    undo = (await load()).setup({ oncePer: 'test' });
  });
  afterAll(() => undo());

  describe.each([1, 2, 3])('test %i', () => {
    test('has each warning once, as Node gives it', () => {
      const [sums, line] = [[plain(1, 2), plain(3, 4)], thisLine()];
      for (const each of [coded, sibling, coded]) each();
      expect([sums, new Old() instanceof Base, Old.kind]).toEqual([[3, 7], true, 'base']);
      expect(faults).toHaveExactFaults([
        { message: 'add is old', name: 'DeprecationWarning', origin: 'direct', channel: 'process' },
        { code: 'ONCE_CODED' },
        'Base is old',
      ]);
      expect([faults.first.location.line, faults.first.from.line]).toEqual([line, line]);
      expect(faults.first.error.stack.split('\n')[1]).toContain('once.test.ts');
      expect(hintOf(() => expect(plain).toEmitDeprecation('add'))).toContain('once in each test');
    });

    test('can throw it', () => expect(() => capture(thrown, { throw: true })).toThrow('thrown is old'));

    test('gives it to a mock once', () => {
      const spy = mocker.spyOn(realProcess, 'emitWarning').mockImplementation(() => {});
      spied();
      const { length } = spy.mock.calls;
      spy.mockRestore();
      expect(length).toBe(1);
    });
  });

  test('takes no other value', async () => {
    const { setup } = await load();
    expect(misuseOf(() => setup({ oncePer: 'file' }))).toContain('one of "process", "test"');
  });
});

describe('by default', () => {
  const stackOf = () => new Error().stack;
  const old = deprecate(stackOf, 'once is old', 'ONCE_DEFAULT');
  const passed = deprecate(() => {}, 'unrecorded is old');

  test('the function is as Node makes it', () => {
    const { value, faults } = capture(old);
    expect(faults).toHaveExactFaults([{ code: 'ONCE_DEFAULT' }]);
    expect(value.split('\n')[2]).toContain('node:internal/util');
    expect(Object.getPrototypeOf(old)).toBe(stackOf);
    expect(String(old)).toContain('function deprecated');
  });

  test('a later test gets no warning, and is told of the option', () => {
    expect(hintOf(() => expect(old).toEmitDeprecation('once'))).toMatch(/fired earlier[\s\S]*oncePer: 'test'/);
  });

  test('also where the first warning is in no log of this file', () => {
    const spy = mocker.spyOn(realProcess, 'emitWarning').mockImplementation(() => {});
    passed();
    spy.mockRestore();
    expect(hintOf(() => expect(passed).toEmitDeprecation('unrecorded'))).toContain("oncePer: 'test'");
    expect(hintOf(() => expect(passed).toEmitDeprecation('other'))).toBeUndefined();
  });
});
