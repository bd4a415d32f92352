import { expect, test } from 'vitest';
import { COUNTING } from '../support/counting';
import { pluginProject } from '../support/plugin';
import { expectFailuresByTitle, PRELUDE, sample } from '../support/project';

const SOURCE = `
  async function withoutRunner(run) {
    const runners = process.rawListeners('unhandledRejection');
    process.removeAllListeners('unhandledRejection');
    try { await run(); } finally { for (const listener of runners) process.on('unhandledRejection', listener); }
  }
  test('a listener hears of a lost rejection', () => withoutRunner(async () => {
    const heard = [];
    process.once('uncaughtExceptionMonitor', (error) => heard.push('monitor'));
    process.once('uncaughtException', (error, origin) => heard.push(error.message, origin));
    Promise.reject(new Error('no database'));
    await sleep(5);
    expect(heard).toEqual(['monitor', 'no database', 'unhandledRejection']);
  }));
  test('it gets the error that Node makes of any other reason', () => withoutRunner(async () => {
    const crash = new Promise((resolve) => process.once('uncaughtException', resolve));
    Promise.reject('text');
    expect((await crash).code).toBe('ERR_UNHANDLED_REJECTION');
  }));
  test('a capture callback hears of it', () => withoutRunner(async () => {
    const crash = new Promise((resolve) => process.setUncaughtExceptionCaptureCallback(resolve));
    Promise.reject(new Error('captured'));
    expect((await crash).message).toBe('captured');
    process.setUncaughtExceptionCaptureCallback(null);
  }));
  test('fails where nobody hears of it', () => withoutRunner(async () => {
    Promise.reject(new Error('lost'));
    await sleep(5);
  }));`;

test.each([
  ['that does not use the library', PRELUDE + SOURCE],
  ['whose faults are held', sample(SOURCE)],
])("a test's own crash handler works in a file %s", async (_, source) => {
  const result = await pluginProject('', { 'a.test.ts': source }).run();
  expectFailuresByTitle(result, 4);
  expect(result.output).toMatch(/^1 unclaimed fault: 1 failed\n.*lost/m);
  expect(result.output).not.toContain('Unhandled Error');
});

test('the hooks of a reason that a listener has handled do not run', async () => {
  const source = `${COUNTING}
    test('handled', async () => {
      const heard = new Promise((resolve) => process.once('unhandledRejection', () => resolve()).on('unhandledRejection', () => {}));
      Promise.reject(counting('inspect')[0]);
      Promise.reject(counting('error')[0]);
      await heard;
    });
    afterAll(() => expect(reads).toEqual({}));`;
  const { code, output } = await pluginProject('', { 'a.test.js': source }).run();
  expect(code, output).toBe(0);
});
