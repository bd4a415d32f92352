import { runInThisContext } from 'node:vm';
import { capture, faults, silence } from 'expect-faults';
import { failureOf, misuseOf, mocker, nodeTest, sleep } from './support';

const reject = (reason) => void Promise.reject(reason);
const throwLater = (error, ms = 0) =>
  setTimeout(() => {
    throw error;
  }, ms);

test('a rejection and a throwing timer are one fault each', async () => {
  const reset = Object.assign(new Error('reset'), { code: 'ECONNRESET' });
  await expect(async () => reject(reset)).toEmitError({ channel: 'rejection', level: 'fatal', code: 'ECONNRESET' });
  await expect(async () => throwLater(new TypeError('tick'))).toEmitError({ channel: 'exception', is: TypeError });
  expect(faults.messages).toEqual(['reset', 'tick']);
  expect(faults.first.error).toBe(reset);
  expect(faults.first.location.file).toMatch(/background\.test\.ts$/);
});

test('a throw in a microtask is recorded', async () => {
  queueMicrotask(() => {
    throw new Error('micro');
  });
  await faults.settled();
  expect(faults).toHaveExactFaults([{ message: 'micro', channel: 'exception' }]);
});

test('any value can be rejected', async () => {
  for (const value of ['text', undefined, { status: 500 }]) reject(value);
  await faults.settled();
  expect(faults).toHaveExactFaults(['text', 'undefined', '{ status: 500 }']);
});

test('a fatal message about a deprecation is no deprecation', async () => {
  await expect(async () => reject(new Error('deprecated and removed'))).toEmitError({ deprecation: false });
});

test('a rejection that gets its handler later is a warning, and no error', async () => {
  const promise = Promise.reject(new Error('slow'));
  await faults.settled();
  expect(faults.last).toMatchObject({ level: 'fatal', handledLate: false });
  await expect(promise).rejects.toThrow('slow');
  await faults.settled();
  expect(faults).not.toHaveError();
  expect(faults).toHaveExactFaults([{ level: 'warning', channel: 'rejection', where: (fault) => fault.handledLate }]);
});

test('capture shows a fatal fault without claiming it', async () => {
  const captured = await capture(async () => reject(new Error('lost')));
  expect(captured.faults.first.claimed).toBe(false);
  expect(captured.faults).toHaveError('lost');
});

test('silence takes a fatal fault only by a pattern', async () => {
  await silence(async () => reject(new Error('named')), 'named');
  await silence(async () => reject(new Error('unnamed')));
  expect(faults).toHaveExactFaults(['unnamed']);
});

test('a synchronous function cannot show a rejection, and says so', () => {
  expect(misuseOf(() => expect(() => {}).not.toEmitError({ channel: 'rejection' }))).toContain(
    'Pass an async function',
  );
  expect(failureOf(() => expect(() => {}).toEmitError({ channel: 'rejection' }))).toContain('Pass an async function');
});

nodeTest("the user's listener hears a rejection once", async () => {
  const heard = [];
  runInThisContext('process').once('unhandledRejection', (reason) => heard.push(reason));
  await expect(async () => reject('first')).toEmitError('first');
  await expect(async () => reject('second')).toEmitError('second');
  expect(heard).toEqual(['first']);
});

test('with every timer faked, async matchers finish and the clock stands still', async () => {
  mocker.useFakeTimers({ now: 1000, toFake: ['setTimeout', 'setImmediate', 'setInterval', 'Date', 'queueMicrotask'] });
  try {
    const fired = [];
    setTimeout(() => fired.push('timer'), 0);
    await expect(async () => reject(new Error('faked'))).toEmitError('faked');
    await faults.settled();
    expect([Date.now(), fired]).toEqual([1000, []]);
    expect(faults.last.time).toBeGreaterThan(1000);
  } finally {
    mocker.useRealTimers();
  }
  await sleep(0);
});

nodeTest(
  'recording survives code that assigns a process.emit which it saved earlier, as signal-exit does',
  async () => {
    const real = runInThisContext('process');
    const saved = Object.getPrototypeOf(real).emit;
    real.emit = (...args) => saved.apply(real, args);
    await expect(async () => reject('while replaced')).toEmitExactFaults(['while replaced']);
    real.emit = saved;
    await expect(async () => reject('after')).toEmitExactFaults(['after']);
  },
);

nodeTest('a spy on process.emit works', async () => {
  const real = runInThisContext('process');
  const spy = mocker.spyOn(real, 'emit');
  real.emit('ping', 1);
  expect(real.emit).toHaveBeenCalledWith('ping', 1);
  expect(misuseOf(() => expect(faults).not.toHaveError())).toContain('process.emit is replaced');
  spy.mockRestore();
  await expect(async () => reject('after')).toEmitExactFaults(['after']);
});

describe('a rejection that turns out to be handled late is offered again', () => {
  async function handleLate() {
    const rejected = Promise.reject(new Error('too slow'));
    await sleep(1);
    rejected.catch(() => {});
    await sleep(1);
  }

  test.each([[{ level: 'warning' }], [{ where: (fault) => fault.handledLate }]])('to allow(%j)', async (pattern) => {
    faults.allow(pattern);
    await handleLate();
    expect(faults.first).toMatchObject({ handledLate: true, claimed: true });
  });

  test('to the listeners that have not heard it', async () => {
    const heard = [];
    faults.on('too slow', ({ level }) => void heard.push(`any ${level}`));
    faults.on({ level: 'warning' }, ({ level }) => heard.push(`late ${level}`) > 0);
    await handleLate();
    expect([heard, faults.first.claimed]).toEqual([['any fatal', 'late warning'], true]);
  });

  test('to capture and silence', async () => {
    expect((await capture(handleLate, { match: { level: 'warning' } })).faults.first.claimed).toBe(true);
    await silence(handleLate, { level: 'warning' });
    expect(faults).toHaveLength(1);
  });
});
