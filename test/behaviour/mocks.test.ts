import { capture, faults } from 'expect-faults';
import { claimLeftovers, failureOf, misuseOf, mocker, nodeTest } from './support';

claimLeftovers();
afterEach(() => {
  mocker.restoreAllMocks();
});

test.each(['clearAllMocks', 'resetAllMocks', 'restoreAllMocks', 'resetModules'])(
  'recording goes on after %s',
  (method) => {
    mocker.spyOn(console, 'warn').mockRestore();
    mocker[method]();
    expect(() => console.warn('still')).toEmitExactFaults(['still']);
  },
);

test('a spy that calls through works, and the fault is recorded', () => {
  const spy = mocker.spyOn(console, 'error');
  console.error('seen', 1);
  expect(spy).toHaveBeenCalledWith('seen', 1);
  expect(faults).toHaveError({ message: 'seen 1', file: 'mocks.test.ts' });
});

test('while a mock replaces a channel, absence and upper counts on it are usage errors', () => {
  const spy = mocker.spyOn(console, 'warn').mockImplementation(() => {});
  const run = () => console.warn('hidden');
  for (const assertion of [
    () => expect(run).not.toEmitWarning(),
    () => expect(faults).not.toHaveDeprecation(),
    () => expect(faults).toHaveWarning({ atMost: 1 }),
    () => expect(faults).toHaveExactFaults([]),
    () => expect(faults.filter('hidden')).not.toHaveFault(),
  ]) {
    expect(misuseOf(assertion)).toContain('console.warn is replaced by a mock');
  }
  expect(failureOf(() => expect(run).toEmitWarning())).toContain('Hint: console.warn is replaced by a mock');
  expect(faults).not.toHaveError();
  expect(faults).not.toHaveWarning({ channel: 'process' });
  expect(console.warn).toBe(spy);
  expect(spy).toHaveBeenCalledTimes(2);

  const captured = capture(run);
  spy.mockRestore();
  expect(faults).not.toHaveWarning();
  expect(misuseOf(() => expect(captured.faults).not.toHaveWarning())).toContain('console.warn');
});

nodeTest('so it is with a mock of emitWarning, and with a whole other console', () => {
  const spy = mocker.spyOn(process, 'emitWarning').mockImplementation(() => {});
  expect(misuseOf(() => expect(faults).not.toHaveWarning())).toContain('process.emitWarning is replaced');
  spy.mockRestore();

  const original = console;
  globalThis.console = { ...original, error() {} };
  try {
    expect(misuseOf(() => expect(faults).not.toHaveError())).toContain('console.error is replaced');
  } finally {
    globalThis.console = original;
  }
});
