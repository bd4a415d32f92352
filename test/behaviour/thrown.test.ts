import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { asyncFailureOf, failureOf, misuseOf, nodeTest } from './support';

const coded = (message, code, cause) => Object.assign(new Error(message, cause && { cause }), { code });
const thrower = (error) => () => {
  throw error;
};

const FORMS = {
  'toThrowFault, sync': (error, not, ...pattern) =>
    (not ? expect(thrower(error)).not : expect(thrower(error))).toThrowFault(...pattern),
  'toThrowFault, async': (error, not, ...pattern) => {
    const assertion = expect(() => Promise.reject(error));
    return (not ? assertion.not : assertion).toThrowFault(...pattern);
  },
  'toThrowFault, after rejects': (error, not, ...pattern) => {
    const { rejects } = expect(Promise.reject(error));
    return (not ? rejects.not : rejects).toThrowFault(...pattern);
  },
  toBeFault: (error, not, ...pattern) => (not ? expect(error).not : expect(error)).toBeFault(...pattern),
  'toBeFault, after rejects': (error, not, ...pattern) => {
    const { rejects } = expect(Promise.reject(error));
    return (not ? rejects.not : rejects).toBeFault(...pattern);
  },
};

describe.each(Object.entries(FORMS))('%s', (_, assert) => {
  const error = coded('sync failed', 'TOP', coded('request failed', 'B', coded('socket closed', 'ROOT')));
  const failure = (...args) => asyncFailureOf(async () => assert(...args));

  test('passes, plain and negated', async () => {
    await assert(error, false);
    await assert(error, false, { code: 'TOP', cause: { code: 'B' }, rootCause: 'socket', file: 'thrown.test.ts' });
    await assert(error, true, { rootCause: { code: 'B' } });
  });

  test('fails, showing the chain and where it differs', async () => {
    expect(await failure(error, false, { cause: { code: 'A' } })).toContain(
      [
        'fault matching { cause: { code: "A" } }',
        'Received:',
        '  Error: sync failed [code: "TOP"]',
        '  caused by Error: request failed [code: "B"]',
        '  caused by Error: socket closed [code: "ROOT"]',
        '',
        'It differs in:',
        '  cause.code: expected "A", got "B"',
        '  cause.cause.code: expected "A", got "ROOT"',
      ].join('\n'),
    );
  });

  test('fails negated', async () => {
    expect(await failure(error, true, 'sync')).toMatch(
      /Expected: no (thrown )?fault matching "sync"\nReceived:\n {2}Error: sync failed/,
    );
  });

  test('takes values that are not Errors', async () => {
    await assert('plain text', false, 'text');
    await assert({ code: 404, status: 'gone', context: { id: 1 } }, false, {
      code: 404,
      context: { id: 1 },
      where: (e) => e.status === 'gone',
    });
    await assert('plain text', true, Error);
  });

  test('refuses a bad pattern, also negated', async () => {
    for (const pattern of [null, { level: 'error' }, { times: 1 }]) {
      await expect((async () => assert(error, true, pattern))()).rejects.toThrow(/not a pattern|has no meaning here/);
    }
  });
});

test('as asymmetric matchers', () => {
  const holder = { error: coded('a', 'A'), run: thrower(new TypeError('b')) };
  expect(holder).toEqual({ error: expect.toBeFault({ code: 'A' }), run: expect.toThrowFault(TypeError) });
  expect(holder).toEqual({ error: expect.not.toBeFault({ code: 'B' }), run: expect.not.toThrowFault(RangeError) });
  expect(failureOf(() => expect([holder.error]).toEqual([expect.toBeFault('other')]))).toContain('equal');
});

nodeTest('built-in classes match across realms, and only their own', () => {
  expect(() => readFileSync({})).toThrowFault(TypeError);
  expect(() => readFileSync({})).not.toThrowFault(RangeError);
  expect(runInNewContext('new Error("a", { cause: new RangeError("b") })')).toBeFault({ is: Error, cause: RangeError });
  expect(() => atob('*')).toThrowFault({ name: 'InvalidCharacterError' });
});

test('a cause chain with a cycle ends', () => {
  const first = coded('first', 1);
  first.cause = coded('second', 2, first);
  expect(first).toBeFault({ rootCause: 'second' });
  expect(failureOf(() => expect(first).toBeFault({ cause: { code: 3 } }))).toContain(
    'second [code: 2]\n  caused by (a cycle)',
  );
});

test('suppressed looks into AggregateError and SuppressedError', () => {
  const disposal = Object.assign(new Error('disposal'), {
    name: 'SuppressedError',
    error: coded('close', 'C'),
    suppressed: coded('body', 'D'),
  });
  const error = new AggregateError([coded('a', 'A'), disposal], 'all failed');
  for (const code of ['A', 'C', 'D']) expect(error).toBeFault({ suppressed: { code } });
  expect(failureOf(() => expect(error).toBeFault({ suppressed: { code: 'Z' } }))).toContain(
    'suppressed[0].code: expected "Z", got "A"',
  );
  expect(failureOf(() => expect(new Error('alone')).toBeFault({ cause: 'a' }))).toContain(
    'cause: expected "a", got none',
  );
});

test('a function that does not throw', async () => {
  expect(() => 1).not.toThrowFault();
  await expect(async () => 1).not.toThrowFault();
  expect(failureOf(() => expect(() => 1).toThrowFault())).toMatch(/It did not throw, and returned:\n {2}1$/);
  expect(failureOf(() => expect(() => new Error('a')).toThrowFault())).toContain('use toBeFault');
  expect(failureOf(() => expect(() => ({ ok: false, error: 1 })).toThrowFault())).toContain('use toBeErr');
});

test('a value that is no error is no fault, unless it was thrown', async () => {
  expect(undefined).not.toBeFault('undefined');
  expect(failureOf(() => expect(42).toBeFault())).toContain('Received no error, but:\n  42');
  expect(thrower(undefined)).toThrowFault();
  await expect(Promise.reject(42)).rejects.toBeFault();
});

test("a failed assertion inside the function is the runner's, and comes out", () => {
  expect(failureOf(() => expect(() => expect('inner').toBe('other')).toThrowFault())).toContain('inner');
});

test('the wrong subject is a usage error, also negated', () => {
  expect(misuseOf(() => expect(new Error('a')).not.toThrowFault())).toContain('It needs a function');
  expect(misuseOf(() => expect(() => {}).not.toBeFault())).toContain('Use toThrowFault');
  expect(misuseOf(() => expect(Promise.resolve()).not.toBeFault())).toContain('.rejects');
  expect(misuseOf(() => expect({ ok: false, error: 1 }).not.toBeFault())).toContain('Use toBeErr');
});
