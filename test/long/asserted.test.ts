// A framework logs an error and throws it on. The planted faults try more ways, and the other frameworks.
import { describe, expect, test } from 'vitest';
import { createProject, expectFailuresByTitle, RUNNERS, sample } from '../support/project';

const SOURCE = `import { thrownBy, unwrapErr } from 'expect-faults';
  const { createApp, h, ref, watch } = require('vue');
  const mount = (type) => createApp(type).mount(document.createElement('div'));
  const crash = (error) => mount({ setup() { throw error ?? new Error('no cart'); } });
  const caught = (run) => { try { run(); } catch (error) { return error; } };
  const stored = new Error('stored');

  test('fails: swallowed', () => { /* toThrow */ caught(crash); });
  test('fails: not.toThrow', () => { expect(() => caught(crash)).not.toThrow(); });
  test('fails: another error', () => { expect(() => { caught(crash); JSON.parse('{'); }).toThrow(); });
  test('fails: another rejection', async () => { caught(crash); await expect(Promise.reject(new Error('other'))).rejects.toThrow(); });
  test('fails: one of two', () => { caught(crash); const error = caught(crash); expect(error).toBeInstanceOf(Error); expect(error.message).toBe('no cart'); });
  test('fails: only read', () => { caught(crash); expect(faults).toHaveLength(1); });
  test('fails: a mock that threw was called', () => { const load = mocker.fn(crash); caught(load); expect(load).toHaveBeenCalled(); });
  test('fails: another field', () => { const app = { ready: true, last: caught(crash) }; expect(app).toBeDefined(); expect(app).toHaveProperty('ready', true); expect(app).toMatchObject({ ready: true }); });
  test('fails: another field, later', () => expect((async () => ({ ready: true, last: caught(crash) }))()).resolves.toHaveProperty('ready'));
  test('fails: another call', () => { const log = mocker.fn(); log('start'); log('crash', caught(crash)); expect(log).toHaveBeenCalledWith('start'); });
  test('that call', () => { const log = mocker.fn(); log('crash', { error: caught(crash) }); expect(log).toHaveBeenCalledWith('crash', expect.anything()); });
  test('that field', () => { expect({ a: { b: caught(crash) } }).toHaveProperty('a.b'); expect({ b: [caught(crash)] }).toEqual(expect.objectContaining({ b: expect.anything() })); });
  test('a later argument', () => { const onDone = mocker.fn(); onDone(undefined, caught(crash)); expect(onDone).toHaveBeenCalled(); });
  test('a plain object by its message', () => { expect(caught(() => crash({ message: 'no stock' })).message).toBe('no stock'); });
  test('a Map', () => { expect(new Map([[1, caught(crash)]])).toEqual(new Map([[1, expect.any(Error)]])); });
  test('an element', () => { const p = document.createElement('p'); p.textContent = caught(crash).message; expect(p).toBeAny('no cart'); });
  test('a custom matcher that catches', () => { expect(crash).toThrowAny(); });
  test('a snapshot of a rejection', () => expect((async () => crash(new Error('later')))()).rejects.toThrowErrorMatchingInlineSnapshot());
  test('fails: by its own assertion', () => { caught(crash); expect(1).toBe(2); });
    test('fails: a list of outcomes', async () => { const all = await Promise.allSettled([1, (async () => crash())()]); expect(all).toHaveLength(2); expect(all).toContainEqual({ status: 'fulfilled', value: 1 }); });
  test('a list of errors', () => { expect([caught(crash)]).toHaveLength(1); });
  test('fails: a page', () => { const page = document.createElement('div'); page.innerHTML = 'Shop<p>' + caught(crash).message + '</p>'; expect(page).toBeAny(); expect(page).toBeAny('Shop'); });
  test("node:assert's own message", () => expect(require('node:assert').rejects(async () => {})).rejects.toThrow('Missing expected rejection'));
    test('a matcher for spies gets its spy', () => { const spy = mocker.fn(); expect(spy).toHaveThrown(spy); });
  describe('', () => {
    let error; beforeAll(() => { error = caught(() => crash(new Error('in a hook'))); });
    test('caught in beforeAll', () => { expect(error.message).toBe('in a hook'); });
  });
  test('both of two', () => { expect([caught(crash), caught(crash)].map(String)).toEqual(['Error: no cart', 'Error: no cart']); });
  test('of a child', () => { expect(() => mount({ render: () => h({ setup() { throw stored; } }) })).toThrow(stored); });
  test('a stored error', () => expect((async () => crash(stored))()).rejects.toThrow(Error));
  test('a function that rejects', () => expect(async () => crash()).rejects.toMatchObject({ name: 'Error' }));
  test('a text', () => { expect(caught(() => crash('a text'))).toBe('a text'); });
  test('a snapshot', () => { expect(crash).toThrowErrorMatchingInlineSnapshot(); });
  test('a mock', () => { const onError = mocker.fn(); onError(caught(crash)); expect(onError).toHaveBeenCalled(); });
  test('ours', () => { thrownBy(crash); unwrapErr({ ok: false, error: caught(crash) }); expect({ ok: false, error: caught(crash) }).toBeErr(); });
  test('a custom matcher', () => { expect(caught(crash)).toBeAny(); });
  test('node:assert', () => require('node:assert/strict').rejects(async () => crash()));
  test('outside a component', () => {
    const count = ref(0);
    watch(count, () => { throw new Error('watcher'); }, { flush: 'sync' });
    expect(() => count.value++).toThrow('watcher');
  });
  test('a root has no parent', () => { expect(mount({ render: () => null }).$parent).toBe(null); });
  expect.extend({ toBeAny: () => ({ pass: true, message: () => '' }), toHaveThrown: (spy, same) => ({ pass: spy === same, message: () => '' }), toThrowAny: (run) => ({ pass: Boolean(caught(run)), message: () => '' }) });`;

describe.each(RUNNERS)('%s', (runner) => {
  const config = runner === 'jest' ? { testEnvironment: 'jsdom' } : { environment: 'jsdom' };

  test("Vue's log is claimed only where its error has reached an assertion", async () => {
    const project = createProject(runner, { 'a.test.js': sample(SOURCE) }, { setup: "{ unclaimed: 'fail' }", config });
    const result = await project.run({ args: ['-u'], env: { CI: '' } });
    expectFailuresByTitle(result, 37);
    expect(result.failure('fails: by its own assertion')).not.toContain('/dist/esm/');
    expect(result.failure('fails: one of two')).toMatch(/left 1 fault[\s\S]*neither it nor its message reached/);
    expect(project.read('a.test.js')).toMatch(/InlineSnapshot\(\s*`.*no cart/);
    expect(project.read('a.test.js')).toMatch(/rejects.toThrowErrorMatchingInlineSnapshot\(\s*`.*later/);
  });

  test("the runner's matchers are watched only where faults are held", async () => {
    const probe =
      runner === 'jest'
        ? "String(globalThis[Symbol.for('$$jest-matchers-object')].matchers.toBe).includes('Object.is')"
        : "'value' in Object.getOwnPropertyDescriptor(Object.getPrototypeOf(expect(1)), 'toBe')";
    const files = {
      'a.test.js': `test('as it was', () => expect(${probe}).toBe(true));`,
      'b.test.js': sample(`test('watched', () => expect(${probe}).toBe(false));`),
    };
    expectFailuresByTitle(await createProject(runner, files).run(), 2);
  });
});
