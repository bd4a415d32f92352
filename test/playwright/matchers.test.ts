import { expect, test } from 'vitest';
import { pageProject, spec } from '../support/playwright';
import { expectFailuresByTitle, isAtLeast } from '../support/project';

test('each matcher passes and fails, plain and negated, with its message', async () => {
  const source = spec(`
    import { capture, silence } from 'expect-faults';
    import { expect as plain, mergeExpects, mergeTests, test as base } from '@playwright/test';
    const quick = expect.configure({ timeout: 50 });
    for (const [family, code, noun] of [
      ['Warning', "console.warn('old way')", 'warning'],
      ['Deprecation', "console.warn('old way is deprecated')", 'deprecation'],
      ['Error', "console.error('old way')", 'error'],
      ['Fault', "Promise.reject(new Error('old way'))", 'fault'],
      ['ExactFaults', "console.warn('old way')"],
    ]) test(family, async ({ page, faults }) => {
      const [hit, miss] = ['old way', 'other'].map((text) => (noun ? text : [text]));
      for (const [name, subject] of [['toEmit' + family, () => run(page, code)], ['toHave' + family, faults]]) {
        if (subject === faults) { faults.claim(); faults.clear(); await run(page, code); }
        await expect(subject)[name](hit);
        await expect(subject).not[name](miss);
        expect(await refusal(quick(subject)[name](miss))).toMatch(noun ? 'Expected: at least 1 ' + noun : 'Missing: - "other"');
        expect(await refusal(quick(subject).not[name](hit))).toMatch(noun ? 'Expected: no ' + noun : 'Expected: anything but exactly');
      }
    });
    test('on values', async () => {
      expect({ ok: true, value: { a: [1] } }).toBeOk({ a: [expect.any(Number)] });
      expect(() => expect({ ok: true, value: 1 }).toBeOk(2)).toThrow('another payload');
      expect({ ok: false, error: new RangeError('far') }).toBeErr(RangeError);
      await expect(async () => { throw new RangeError('far'); }).toThrowFault(RangeError);
      await expect(Promise.reject(new RangeError('far'))).rejects.toBeFault('far');
    });
    test('a positive one waits, also for a count', async ({ page, faults }) => {
      await expect(() => run(page, "setTimeout(() => console.warn('slow'), 300)")).toEmitWarning('slow');
      await run(page, "for (const ms of [100, 400]) setTimeout(() => console.warn('twice'), ms)");
      await expect(faults).toHaveWarning({ message: 'twice', times: 2 });
      await expect(Promise.resolve(faults)).resolves.toHaveWarning('twice');
    });
    test('absence and upper counts let pending faults arrive', async ({ page, faults }) => {
      faults.allow();
      const leak = () => page.evaluate(() => void Promise.reject(new Error('leak')));
      await leak();
      expect(await refusal(expect(faults).not.toHaveError())).toContain('Matched: 1');
      await leak();
      expect(await refusal(expect(faults).toHaveError({ times: 1 }))).toContain('Matched: 2');
      expect(await refusal(expect(leak).not.toEmitError())).toContain('Matched: 1');
      await leak();
      await expect(() => {}).not.toEmitError();
      expect(await refusal(expect(() => { leak(); }).not.toEmitError())).toContain('did not return it');
    });
    test('capture and silence take what their function raises, and nothing earlier', async ({ page, faults }) => {
      await page.evaluate(() => void setTimeout(() => console.warn('earlier')));
      await silence(() => run(page, "console.warn('hidden')"));
      const captured = await capture(() => run(page, "console.warn('taken')"));
      await expect(captured.faults).toHaveExactFaults(['taken']);
      await expect(faults).toHaveExactFaults(['earlier']);
    });
    test('soft and poll', async ({ page, faults }) => {
      await run(page, "console.warn('one'); setTimeout(() => console.warn('two'), 200)");
      await expect.soft(faults).toHaveWarning('one');
      await expect.poll(() => faults.length).toBe(2);
      faults.claim();
    });
    test('without a context it cannot tell', async ({ faults }) => {
      expect(await refusal(expect(faults).not.toHaveFault())).toContain('no browser context');
    });
    test('the plain expect is left alone, where it can be', () => ${!isAtLeast('@playwright/test', 1, 60)} || expect(plain(1).toHaveFault).toBeUndefined());
    mergeTests(base.extend({ other: 1 }), test)('merged', async ({ page, faults, other }) => {
      await run(page, 'console.warn(' + other + ')');
      await mergeExpects(plain, expect)(faults).toHaveWarning('1');
    });
    test('fails: not awaited', async ({ page, faults }) => { expect(faults).not.toHaveFault(); await page.waitForTimeout(200); });
    test('fails: not awaited, and pending', async ({ page, faults }) => { expect(faults).toHaveFault(); });
    test('fails: soft', async ({ page, faults }) => { await quick.soft(faults).toHaveFault('never'); });
    test('fails: read too early', async ({ page, faults }) => {
      faults.allow();
      const heard = new Promise((resolve) => page.context().on('console', () => resolve(faults.length)));
      await run(page, "console.warn('on its way')");
      expect(await heard).toBe(0);
    });`);
  const result = await pageProject({ 'a.spec.js': source }, "{ unclaimed: 'fail' }").run();
  expectFailuresByTitle(result, 17);
  for (const title of ['fails: not awaited', 'fails: not awaited, and pending'])
    expect(result.failure(title)).toMatch(/a\.spec\.js:\d+:\d+\s+Problem: The assertion was not awaited/);
  expect(result.failure('fails: read too early')).toContain('await faults.settled()');
});
