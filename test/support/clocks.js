/** Sources that install a clock which fakes `nextTick` and `queueMicrotask` too, and give the ways to run and to remove it. */
export const CLOCKS = {
  sinon: `() => { const clock = require('sinon').useFakeTimers(); return { run: () => clock.runAll(), remove: () => clock.restore() }; }`,
  'fake-timers': `() => { const clock = require('@sinonjs/fake-timers').install(); return { run: () => clock.runAll(), remove: () => clock.uninstall() }; }`,
  // Vitest refuses to fake `nextTick` in a child process.
  runner: `() => {
    const toFake = ['setTimeout', 'setImmediate', 'Date', 'queueMicrotask', ...(process.send ? [] : ['nextTick'])];
    mocker.useFakeTimers(typeof vi === 'undefined' ? {} : { toFake });
    return { run: () => (mocker.runAllTicks(), mocker.runAllTimers()), remove: () => mocker.useRealTimers() };
  }`,
};

/** Blocks for longer than Vitest leaves between two reports of its progress. */
export const SLOW = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 110);';

/** Hooks that keep a clock in `clock`, around `Each` test or `All`. */
export const clockHooks = (name, span) =>
  `let clock; before${span}(() => { clock = (${CLOCKS[name]})(); }); after${span}(() => { clock.remove(); });`;
