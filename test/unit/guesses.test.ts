import { expect, test } from 'vitest';
import { withoutComments } from '../../src/guesses/code';
import { skipsForGood } from '../../src/guesses/skips';

test.each([
  [true, "test.skip('a', () => {});"],
  [true, "describe('b', () => { xit('a', () => {}); });"],
  [true, "test('a', { skip: true }, () => {});"],
  [true, "describe.skip('a', () => {});"],
  [true, "// skipIf\nconst page = { skip: 10 }, selector = '.skip'; describe.skip('a', () => query.skip(10));"],
  [
    true,
    "const on = a ? 1 : 2;\nif (on) { set(); }\nfunction f() { return 1; }\ndescribe.each([1])('b', function (n) { test('c', () => {}); it.skip('a'); });",
  ],
  [false, 'function itOnCI(name, fn) { if (CI) return test(name, fn); test.skip(name, fn); }'],
  [false, "describe('b', () => { if (db) { test('a', run); return; } test.skip('a', run); });"],
  [false, "describe('b', () => { if (db) return test('a', run); test.skip('a', run); });"],
  [false, "const off = (name) => { test.skip(name); }; (db ? test : off)('a');"],
  [false, "try { require('db'); test('a', run); } catch { test.skip('a', run); }"],
  [false, 'dbs.filter((db) => !db.on).forEach((db) => { test.skip(db.name, run); });'],
  [false, "(db ? it : xit)('a', () => {});"],
  [false, "if (db) test('a', () => {}); else test.skip('a', () => {});"],
  [false, "if (!db) {\n  test.skip('a', () => {});\n}"],
  [false, "// it.skip('a')\nitIf(db)('a', () => query.skip(10));"],
  [false, "const text = `\ntest.skip('a')`; test.skipIf(!db)('a', () => {});"],
  [false, "describe.skip('b', () => {}); test.skipIf(!db)('a', () => {});"],
])('one test is skipped for good, %s: %s', (wanted, source) => {
  expect(skipsForGood(source, 1)).toBe(wanted);
});

test('a comment goes, and a URL stays', () => {
  expect(withoutComments("a('http://x'); // b\n/* c */d")).toBe("a('http://x'); \nd");
});
