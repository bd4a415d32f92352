// The statements that generated tests are made of. None of them knows of expect-faults.
//
// Each part takes a text that is unique in the run, and the facts of its place: `{ runner, dom }`. It gives its code, and:
//   waits   it awaits, so it needs an async function
//   red     it may make the run fail
//   leaks   it leaves an error unhandled in its test, which is the one case in which the setup may change a result
//   alone   it changes something global for a while, so no concurrent test may use it
//   last    it must be the last statement of its test

import { COUNTED_KINDS, COUNTING } from '../support/counting.js';

/** The parts that a browser cannot run. */
export const NEEDS_NODE = /\b(process\.|require\()/;

const PRINTING = [
  // The counts are printed when the file ends.
  ...COUNTED_KINDS.map((kind) => (id) => ({ code: `console.warn(...counting('${kind}', '${id}'));` })),
  (id) => ({ code: `console.warn('${id}');` }),
  (id) => ({
    code: `console.error('${id} %s has %d', 'list', 3, { deep: { er: { still: { more: 1 } } } }, new Map([[1, 2]]));`,
  }),
  (id) => ({
    code: `console.error('${id}', Object.assign(new Error('outer', { cause: new TypeError('inner') }), { status: 404 }));`,
  }),
  (id) => ({
    code: `console.error(Object.assign(new Error('${id}'), { name: 'Renamed', message: '${id} changed' }));`,
  }),
  (id) => ({ code: `console.error(new RangeError('${id}').stack);` }),
  (id) => ({ code: `console.warn('${id}', { error: new Error('nested') }, '\\n    at Row (/app/Row.jsx:3:9)');` }),
  (id) => ({ code: `console.log('${id}'); console.info('${id} info'); console.debug('${id} debug');` }),
  (id) => ({ code: `console.assert(false, '${id}'); console.assert(true, '${id} holds');` }),
  (id) => ({ code: `console.trace('${id}');` }),
  (id) => ({ code: `console.group('${id}'); console.warn('${id} inside'); console.table([1]); console.groupEnd();` }),
  (id) => ({
    code: `{ let n = 0; console.warn('${id} %s', { toString: () => String(++n) }); console.log('${id}', n); }`,
  }),
  (id) => ({ code: `for (let i = 0; i < 3; i++) boundWarn('${id} \\u001b[31mred\\u001b[39m');` }),
  (id) => ({ code: `process.stderr.write('${id} raw\\n');` }),
];

const WARNINGS = [
  (id) => ({ code: `process.emitWarning('${id}');` }),
  (id) => ({
    code: `process.emitWarning('${id}', { type: 'DeprecationWarning', code: 'OLD', detail: '${id} detail' });`,
  }),
  (id) => ({ code: `require('util').deprecate(() => {}, '${id}')();` }),
  (id) => ({ code: `require('./library.cjs')('${id}');` }),
  () => ({ code: 'expect(() => process.emitWarning(1)).toThrow();' }),
  (id) => ({
    code: `{ const heard = []; const onWarning = (w) => w.message === '${id}' && heard.push(w.name); process.on('warning', onWarning);
      process.emitWarning('${id}'); await settle(); process.off('warning', onWarning); console.log('${id}', heard); }`,
    waits: true,
    alone: true,
  }),
];

const ERRORS = [
  (id) => ({ code: `Promise.reject(new Error('${id}')).catch(() => {});` }),
  (id) => ({ code: `await expect(Promise.reject(new Error('${id}'))).rejects.toThrow('${id}');`, waits: true }),
  (id) => ({
    code: `{ const p = Promise.reject(new Error('${id}')); await sleep(); await p.catch(() => {}); await sleep(); }`,
    waits: true,
    red: true,
    alone: true,
  }),
  (id) => ({ code: `Promise.reject(new Error('${id}'));`, red: true, leaks: true }),
  (id) => ({ code: `Promise.reject('${id}'); await sleep();`, waits: true, red: true, leaks: true }),
  (id) => ({
    code: `setTimeout(() => { throw new Error('${id}'); }); await sleep();`,
    waits: true,
    red: true,
    leaks: true,
  }),
  (id) => ({ code: `setTimeout(() => { throw new Error('${id}'); });`, red: true, last: true, alone: true }),
  (id) => ({ code: `setTimeout(() => Promise.reject(new Error('${id}')));`, red: true, last: true, alone: true }),
  (id) => ({ code: `throw new Error('${id}');`, red: true }),
  (id) => ({ code: `expect('${id}').toBe('other');`, red: true }),
  (id) => ({ code: `if (firstTry('${id}')) throw new Error('${id}');`, red: true }),
  (id) => ({
    code: `if (firstTry('${id}')) Promise.reject(new Error('${id}')); await sleep();`,
    waits: true,
    red: true,
    leaks: true,
  }),
  // Jest's sandbox has a copy of `process`, on which Node emits nothing.
  (id, { runner }) => ({
    code: `{ const hear = (e) => e.message === '${id}' && console.log('${id} heard'); process.on('unhandledRejection', hear);
      Promise.reject(new Error('${id}')); await sleep(); process.off('unhandledRejection', hear); }`,
    waits: true,
    alone: true,
    red: runner === 'jest',
    leaks: runner === 'jest',
  }),
];

const CRASH_HANDLER = (id, { runner }) => ({
  code:
    runner === 'jest'
      ? ''
      : `{ const runners = process.rawListeners('unhandledRejection'); process.removeAllListeners('unhandledRejection');
      const hear = (e) => e.message === '${id}' && console.log('${id} heard'); process.on('uncaughtException', hear); Promise.reject(new Error('${id}'));
      await sleep(); process.off('uncaughtException', hear); for (const each of runners) process.on('unhandledRejection', each); }`,
  waits: true,
  alone: true,
});

const TIMING = [
  () => ({ code: 'await sleep();', waits: true }),
  () => ({ code: 'for (let i = 0; i < 5; i++) await 0;', waits: true }),
  () => ({ code: 'await settle();', waits: true, alone: true }),
  () => ({ code: 'setTimeout(() => fired.timers++);', alone: true }),
  () => ({ code: 'setImmediate(() => fired.immediates++);', alone: true }),
  (id) => ({ code: `setTimeout(() => console.warn('${id} late'));`, alone: true }),
  (id) => ({ code: `console.log('${id}', fired.timers, waited ? '' : fired.immediates);`, alone: true }),
  (id) => ({
    code: `{ mocker.useFakeTimers({ now: 0 }); globalThis.setTimeout(() => console.warn('${id}'), 100);
      console.log('${id}', mocker.getTimerCount()); mocker.advanceTimersByTime(100); mocker.useRealTimers(); }`,
  }),
];

const MEDDLING = [
  (id) => ({
    code: `{ const spy = mocker.spyOn(console, 'error').mockImplementation(() => {}); console.error('${id}'); console.log(spy.mock.calls); spy.mockRestore(); }`,
  }),
  (id) => ({
    code: `{ const spy = mocker.spyOn(console, 'warn'); console.warn('${id}'); expect(spy).toHaveBeenCalled(); spy.mockRestore(); }`,
  }),
  (id) => ({
    code: `{ const { warn } = console; const guard = (text) => warn('guarded', text); console.warn = guard; console.warn('${id}'); expect(console.warn).toBe(guard); console.warn = warn; }`,
  }),
  (id) => ({
    code: `{ const spy = mocker.spyOn(process, 'emitWarning').mockImplementation(() => {}); process.emitWarning('${id}'); console.log(spy.mock.calls); spy.mockRestore(); }`,
  }),
  (id) => ({
    code: `{ const spy = mocker.spyOn(process.stderr, 'write').mockImplementation(() => true); require('./library.cjs')('${id}'); const { length } = spy.mock.calls; spy.mockRestore(); console.log('${id}', length); }`,
  }),
  (id) => ({
    code: `console.log('${id}', ['warning', 'deprecation', 'unhandledRejection', 'uncaughtException'].map((event) => process.listenerCount(event)));`,
    alone: true,
  }),
  (id) => ({
    code: `{ const { emit } = process, seen = []; process.emit = function (name, ...args) { seen.push(String(name)); return emit.call(this, name, ...args); }; process.emit('ping'); process.emit = emit; console.log('${id}', seen); }`,
  }),
  // Jest has an async context of its own, in some versions only once a concurrent test has run.
  (id, { runner }) => ({
    code:
      runner === 'jest'
        ? ''
        : `expect({ p: Promise.resolve(1) }).toEqual({ p: Promise.resolve(1) }); console.log('${id}', Promise.resolve(1));`,
  }),
  () => ({ code: 'expect(new Error().stack).not.toMatch(/expect-faults.dist/);' }),
];

const DOM = [
  () => ({ code: 'window.scrollTo(0, 1);' }),
  (id) => ({
    code: `{ const hear = () => console.log('${id} heard'); window.addEventListener('error', hear); clickThrowing('${id}'); window.removeEventListener('error', hear); }`,
  }),
  (id) => ({ code: `clickThrowing('${id}');`, red: true, leaks: true }),
  (id) => ({
    code: `document.body.append(Object.assign(document.createElement('script'), { textContent: 'console.warn("${id}")' }));`,
  }),
];

export const partsFor = (dom) => [
  ...PRINTING,
  ...WARNINGS,
  ...ERRORS,
  CRASH_HANDLER,
  ...TIMING,
  ...TIMING,
  ...MEDDLING,
  ...(dom ? DOM : []),
];

/** What the parts take for granted. All real waits are timers of one length, which fire in the order of their making. */
export const PRELUDE = `${COUNTING}
const mocker = typeof vi === 'undefined' ? jest : vi;
const { setTimeout } = globalThis;
const boundWarn = console.warn.bind(console);
const fired = { timers: 0, immediates: 0 };
let waited = false;
const sleep = () => new Promise((resolve) => setTimeout(() => resolve((waited = true))));
const settle = () => sleep().then(() => new Promise((resolve) => setImmediate(() => resolve((waited = false)))));
const tried = new Set();
const firstTry = (id) => !tried.has(id) && tried.add(id);
function clickThrowing(message) {
  const button = document.createElement('button');
  button.addEventListener('click', () => { throw new Error(message); });
  button.click();
}`;
