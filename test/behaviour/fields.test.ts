import { capture, faults, thrownBy } from 'expect-faults';
import { asyncFailureOf, failureOf, misuseOf, sleep } from './support';

class HttpError extends Error {
  body = { errors: [{ field: 'email' }], trace: 'abc' };
  get status() {
    return 404;
  }
}
const fail = () => {
  throw new HttpError('not found');
};
const logged = () => capture(() => console.error('request:', new HttpError('not found'))).faults;

describe('fields', () => {
  const hit = { is: HttpError, fields: { status: 404, body: { errors: [{ field: expect.any(String) }] } } };
  const miss = { fields: { status: 500 } };

  test('is a deep subset of the error, getters included, wherever a pattern goes', () => {
    expect(fail).toThrowFault(hit);
    expect(fail).not.toThrowFault(miss);
    expect(new Error('outer', { cause: new HttpError('') })).toBeFault({ cause: hit });
    expect(logged()).toHaveError(hit);
    expect(logged()).not.toHaveError(miss);
    expect([logged().filter(hit).length, logged().filter(miss).length]).toEqual([1, 0]);
    expect(capture(() => console.warn('no error')).faults).not.toHaveFault({ fields: {} });
  });

  test("a mismatch shows the runner's diff of just those fields", () => {
    const message = failureOf(() => expect(fail).toThrowFault(miss));
    expect(message).toMatch(/It differs in:\n +fields:\n +- Expected[\s\S]*- +"status": 500,\n +\+ +"status": 404,/);
    expect(message.split('It differs in')[1]).not.toContain('trace');
    expect(failureOf(() => expect(logged()).toHaveError(miss))).toMatch(/Nearest miss[\s\S]*\+ +"status": 404/);
    expect(failureOf(() => expect(fail).not.toThrowFault(hit))).toContain(
      'Expected: no thrown fault matching { is: HttpError, fields:',
    );
  });

  test('an unknown key suggests it, and it must be an object', () => {
    expect(misuseOf(() => expect(fail).not.toThrowFault({ statusCode: 404 }))).toContain(
      '{ fields: { statusCode: … } }',
    );
    expect(misuseOf(() => expect(fail).not.toThrowFault({ fields: 404 }))).toContain('"fields" is 404');
  });

  test.each([
    [{ fields: { statusCode: undefined } }, 'fields.statusCode'],
    [{ fields: { body: { id: undefined } } }, 'fields.body.id'],
    [{ fields: { list: [{ id: undefined }] } }, 'fields.list.0.id'],
    [{ fields: { [Symbol('id')]: undefined } }, 'fields.Symbol(id)'],
    [{ context: { user: undefined } }, 'context.user'],
    [{ cause: { fields: { code: undefined } } }, 'fields.code'],
  ])('undefined in %j is a mistake, and no wildcard', (pattern, path) => {
    expect(misuseOf(() => expect(fail).toThrowFault(pattern))).toContain(`"${path}" is undefined`);
    expect(misuseOf(() => expect(logged()).not.toHaveError(pattern))).toContain('use "where"');
  });

  test('a symbol is a key like any other', () => {
    const key = Symbol('key');
    expect(Object.assign(new Error('e'), { [key]: 1 })).toBeFault({ fields: { [key]: 1 } });
    expect(new Error('e')).not.toBeFault({ fields: { [key]: 1 } });
  });

  test('an Error as a pattern may hold undefined', () => {
    const make = () => Object.assign(new Error('e'), { body: { id: undefined } });
    expect(make()).toBeFault(make());
  });
});

describe("a logged error's fields and causes", () => {
  const logOf = (...args) => capture(() => console.error(...args)).faults;
  const refused = Object.assign(new Error('connect refused', { cause: new Error('no route') }), { port: 5432 });

  test.each([
    /^db: Error: connect refused$/,
    expect.stringMatching(/refused$/),
    { message: expect.stringMatching(/refused$/) },
    'port: 5432',
    /no route/,
  ])('may be in a text pattern or not: %s', (pattern) => {
    expect(logOf('db:', refused)).toHaveExactFaults([pattern]);
    expect(failureOf(() => expect(logOf('db:', refused)).not.toHaveError(pattern))).toContain('Matched:  1');
  });

  test('the same goes for console.assert, and an inverse matcher has to accept both forms', () => {
    expect(() => console.assert(false, refused)).toEmitError(/^Assertion failed: Error: connect refused$/);
    expect(logOf(refused)).not.toHaveError(expect.not.stringContaining('5432'));
    expect(logOf(refused)).not.toHaveError(expect.not.stringMatching(/refused$/));
  });

  test.each([
    [false, [Object.assign(new Error('failed'), { note: "it's }", plan: { deprecated: false } })]],
    [false, ['%o', new Error('failed', { cause: new Error('deprecated') })]],
    [false, ['failed', { plan: 'deprecated' }]],
    [false, [{ response: { message: 'deprecated' } }]],
    [false, ['{"deprecated":false,"msg":"failed"}']],
    [true, ['{"level":40,"msg":"v1 is deprecated"}']],
    [true, [Object.assign(new Error('v1 is deprecated'), { plan: 1 })]],
    [true, ["don't pass { legacy: true }, it's deprecated, or {a}"]],
    [true, ['unexpected { in a deprecated place']],
  ])('deprecation is %s for case %#', (deprecation, args) => {
    expect(logOf(...args).last.deprecation).toBe(deprecation);
  });
});

describe('an Error as a pattern', () => {
  const coded = (message, code, Type = TypeError) => Object.assign(new Type(message), { code });
  const error = coded('bad input', 'E_BAD');

  test.each([
    [coded('bad', 'E_BAD'), 'message: expected exactly "bad", got "bad input"'],
    [coded('bad input', 'E_BAD', RangeError), 'is: expected RangeError, got TypeError: bad input'],
    [coded('bad input', 'E_OTHER'), '"code": "E_OTHER"'],
    [new TypeError('bad input', { cause: 'why' }), '"cause": "why"'],
  ])('asks for its class, its whole message and its own fields: %#', (other, difference) => {
    expect(error).toBeFault(coded('bad input', 'E_BAD'));
    expect(error).not.toBeFault(other);
    expect(failureOf(() => expect(error).toBeFault(other))).toContain(difference);
    const { faults } = capture(() => console.error('while saving:', error));
    expect(faults).toHaveExactFaults([coded('bad input', 'E_BAD')]);
    expect(faults).not.toHaveError(other);
  });

  test('toBeErr still takes it for a value to equal', () => {
    expect({ ok: false, error }).toBeErr(coded('bad input', 'E_BAD'));
    expect({ ok: false, error }).not.toBeErr(new TypeError('bad input'));
    expect(error).toBeFault(new TypeError('bad input'));
  });
});

describe('thrownBy', () => {
  test('gives what was thrown or rejected with', async () => {
    expect(thrownBy(fail, HttpError).status).toBe(404);
    expect((await thrownBy(() => sleep(1).then(fail), { fields: { status: 404 } })).message).toBe('not found');
    expect(await thrownBy(() => Promise.reject(undefined))).toBeUndefined();
  });

  test('fails where nothing, or something else, was thrown', async () => {
    expect(failureOf(() => thrownBy(() => 7))).toBe('Expected: a thrown fault\nIt did not throw, and returned:\n  7');
    expect(await asyncFailureOf(() => thrownBy(async () => fail(), RangeError))).toMatch(
      /^Expected: a thrown fault matching RangeError\nReceived:\n.*not found[\s\S]*is: expected RangeError/,
    );
  });

  test('lets a failed assertion out, and refuses bad input', () => {
    expect(() => thrownBy(() => expect(1).toBe(2))).toThrow();
    expect(() => thrownBy(() => thrownBy(() => {}))).toThrow('It did not throw');
    expect(misuseOf(() => thrownBy(Promise.resolve()))).toContain('Make it a function');
    expect(misuseOf(() => thrownBy(fail, undefined))).toContain('is not a pattern');
  });
});

describe('an asymmetric matcher', () => {
  expect.extend({
    toBeShouted: (text) => ({ pass: text.toUpperCase() === text, message: () => '' }),
    toBeOfLevel: (fault, level) => ({ pass: fault.level === level, message: () => '' }),
  });
  const log = () => capture(() => console.warn('LOUD')).faults;

  test('of any author is shown the message, and still the fault', () => {
    for (const matcher of [expect.toBeShouted(), expect.toBeOfLevel('warning'), expect.not.toBeOfLevel('error')]) {
      expect(log()).toHaveWarning(matcher);
      expect(failureOf(() => expect(log()).not.toHaveWarning(matcher))).toContain('Matched:  1');
    }
    for (const matcher of [expect.not.toBeShouted(), expect.toBeOfLevel('error'), expect.not.toBeOfLevel('warning')]) {
      expect(log()).not.toHaveWarning(matcher);
    }
  });

  test.each([
    [new Error('x', { cause: 'timeout' }), { cause: 'timeout' }],
    [new AggregateError(['a'], 'x'), { errors: ['a'] }],
    [new HttpError('x'), { status: 404 }],
  ])('objectContaining sees what toThrow lets it see: %#', (error, fields) => {
    const run = () => {
      throw error;
    };
    expect(run).toThrow(expect.objectContaining(fields));
    expect(run).toThrowFault(expect.objectContaining(fields));
    expect(run).not.toThrowFault(expect.not.objectContaining(fields));
  });
});

test('a log is as empty as it is, for any matcher', () => {
  expect(faults).toEqual([]);
  expect(faults).toStrictEqual([]);
  console.warn('one');
  expect(faults).not.toEqual([]);
  expect(faults).not.toEqual({});
  expect([Object.keys(faults), Array.isArray(faults)]).toEqual([['0'], true]);
  expect(faults).toEqual([expect.objectContaining({ message: 'one' })]);
  faults.claim();
});

test('a `where` that returns nothing is named as that', () => {
  expect(failureOf(() => expect(fail).toThrowFault({ where: () => {} }))).toContain('it returned nothing');
  expect(failureOf(() => expect(fail).toThrowFault({ where: () => false }))).not.toContain('returned nothing');
});
