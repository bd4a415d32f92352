import { EventEmitter, once } from 'node:events';
import { createServer, get } from 'node:http';
import { capture, faults } from 'expect-faults';
import { misuseOf, sleep } from './support';

console.warn('at import');
beforeAll(() => {
  expect(faults).toHaveExactFaults(['at import']);
});

const request = (port, path) =>
  new Promise((resolve) =>
    get({ host: '127.0.0.1', port, path, agent: false }, (response) => response.resume().on('end', resolve)),
  );

describe('hooks', () => {
  beforeEach(() => console.warn('before'));
  afterEach(() => {
    console.warn('after');
    expect(faults).toHaveExactFaults(['before', 'during', 'after']);
  });
  test('belong to their test, and the imports do not', () => console.warn('during'));
});

describe('a server from beforeAll', () => {
  const server = createServer((incoming, response) => {
    console.warn(`served ${incoming.url}`);
    response.end();
  });
  beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
  afterAll(() => once(server.close(), 'close'));

  test('is seen by the only running test, and by its scopes', async () => {
    await request(server.address().port, '/a');
    await expect(() => request(server.address().port, '/b')).toEmitExactFaults(['served /b']);
    expect(faults).toHaveExactFaults(['served /a', 'served /b']);
  });
});

describe('a timer of an earlier test', () => {
  const signal = new EventEmitter();

  test('is started', () => {
    once(signal, 'go').then(() => console.warn('too late'));
    expect(faults.isEmpty).toBe(true);
  });

  test('is seen as late by the next, which may claim it', async () => {
    signal.emit('go');
    await sleep(1);
    expect(faults).toHaveWarning({ message: 'too late', where: (fault) => fault.late });
  });
});

describe('sibling scopes', () => {
  const warnAfter = (ms, message) => () => sleep(ms).then(() => console.warn(message));

  test('do not see each other', async () => {
    await Promise.all([
      expect(warnAfter(2, 'a')).toEmitExactFaults(['a']),
      expect(warnAfter(4, 'b')).toEmitExactFaults(['b']),
      expect(() => sleep(10)).not.toEmitFault(),
    ]);
  });

  test('both see what their test raises', async () => {
    const scopes = [capture(() => sleep(5)), capture(() => sleep(5))];
    console.warn('shared');
    expect((await Promise.all(scopes)).map((scope) => scope.faults.messages)).toEqual([['shared'], ['shared']]);
  });
});

test('a log that is asked for the wrong thing says so', () => {
  expect(misuseOf(() => expect(capture(async () => {})).toHaveWarning())).toContain('await it');
});
