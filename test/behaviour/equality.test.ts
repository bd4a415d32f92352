import { PassThrough } from 'node:stream';
import { capture, thrownBy } from 'expect-faults';
import { failureOf } from './support';

const withFields = (fields, options?) => Object.assign(new Error('same', options), fields);
const throwing = (error) => () => {
  throw error;
};
const logged = (...args) => capture(() => console.error(...args)).faults;

class Private extends Error {
  #status;
  constructor(status) {
    super('same');
    this.#status = status;
  }
  get status() {
    return this.#status;
  }
  get trace() {
    return `${this.stack}`;
  }
  get wrapped() {
    return new Private(this.#status);
  }
}
class Connection {
  pipe() {}
  on() {}
}
class NoDescentError {
  message = 'same';
  constructor(issue) {
    Object.assign(this, { issue });
  }
}
class Price {
  currency = 'EUR';
  #amount;
  constructor(amount) {
    this.#amount = amount;
  }
  get amount() {
    return this.#amount;
  }
}
class Id {
  #id;
  constructor(id) {
    this.#id = id;
  }
  toString() {
    return `id ${this.#id}`;
  }
}
const namesakes = [0, 1].map(() => class Twin extends Error {});
const symbols = [Symbol('key'), Symbol('key')];

function cyclic(id) {
  const error = withFields({ owner: { id } });
  error.owner.error = error;
  return error;
}

/** Each way to compare two errors, as an assertion that is given `expect(…)` or `expect(…).not`. */
const WAYS = {
  toThrowFault: (on, actual, expected) => on(throwing(actual)).toThrowFault(expected),
  toBeFault: (on, actual, expected) => on(actual).toBeFault(expected),
  toBeErr: (on, error, expected) => on({ ok: false, error }).toBeErr(expected),
  toBeOk: (on, actual, expected) => on({ ok: true, value: [actual] }).toBeOk([expected]),
  fields: (on, inner, expected) => on(withFields({ held: [inner] })).toBeFault({ fields: { held: [expected] } }),
  context: (on, inner, expected) => on(withFields({ context: { inner } })).toBeFault({ context: { inner: expected } }),
  args: (on, actual, expected) => on(logged('failed', actual)).toHaveError({ args: ['failed', expected] }),
};

describe.each(Object.entries(WAYS))('by %s', (_, compare) => {
  test.each([
    ['the name of a DOMException', (i) => new DOMException('same', ['TimeoutError', 'AbortError'][i]), /AbortError/],
    ['a getter of the class', (i) => new Private(404 + i), /- +"status": 405/],
    ['a field beside a closure', (i) => withFields({ retry: () => i, tries: i }), /- +"tries": 1/],
    ['a field beside a stack', (i) => withFields({ first: `${new Error('e').stack}`, tries: i }), /- +"tries": 1/],
    ['a class in a field', (i) => withFields({ type: [String, Number][i] }), /Number/],
    ['a further key inside a field', (i) => withFields({ by: i ? { a: 1 } : { a: 1, b: 2 } }), /\+ +"b": 2/],
    ['a symbol as a key', (i) => withFields({ [symbols[0]]: i }), /Symbol\(key\)/],
    ['a symbol as a value', (i) => withFields({ kind: symbols[i] }), /kind: .*another that prints the same/],
    ['a cause', (i) => withFields({}, { cause: new Private(i) }), /- +"status": 1/],
    ['an inner error', (i) => new AggregateError([new Error(`mirror ${i}`)], 'same'), /- +"message": "mirror 1"/],
    ['an error in a Map', (i) => withFields({ by: new Map([['a', new Private(i)]]) }), /by/],
    ['a Response', (i) => withFields({ response: new Response('', { status: 404 + i }) }), /- +"status": 405/],
    ['a URL', (i) => withFields({ url: new URL(`http://localhost/${i}`) }), /localhost\/1/],
    [
      'what a stream was sent for',
      (i) =>
        withFields({
          request: Object.assign(new (PassThrough ?? Connection)(), { path: `/${i}`, socket: { port: Math.random() } }),
        }),
      /- +"path": "\/1"/,
    ],
    ['two classes of one name', (i) => new namesakes[i]('same'), /another (class with that name|Twin)/],
    ['a class that does not extend Error', (i) => new NoDescentError(i), /- +"issue": 1/],
    ['a place in a message', (i) => new Error(`Unknown key\n    at port (config.yml:${i + 1}:1)`), /config\.yml:2/],
    ['a time in a field', (i) => withFields({ when: `taken\n    at 10:3${i}:00` }), /10:31/],
    ['the bytes of a buffer', (i) => withFields({ data: new Uint8Array([i]).buffer }), /bytes/],
    ['a getter beside a public field', (i) => withFields({ price: new Price(i) }), /- +"amount": 1/],
    ['private state that shows as text', (i) => withFields({ id: new Id(i) }), /id 1/],
    ['a cycle', cyclic, /- +"id": 1/],
  ])('%s', (_title, make, difference) => {
    const [plain, negated] = [expect, (subject) => expect(subject).not];
    const [actual, other] = [make(0), make(1)];
    const same = make(0);
    compare(plain, actual, same);
    compare(negated, actual, other);
    expect(failureOf(() => compare(negated, actual, same))).toMatch(/Expected: (no|anything but)/);
    const failure = failureOf(() => compare(plain, actual, other));
    expect(failure).toMatch(difference);
    expect(failure).not.toContain('no visual difference');
  });
});

test('the same goes for thrownBy and for a log', () => {
  expect(thrownBy(throwing(new Private(1)), new Private(1)).status).toBe(1);
  expect(failureOf(() => thrownBy(throwing(new Private(1)), new Private(2)))).toMatch(/- +"status": 2/);
  const log = logged(new Private(1));
  expect([log.filter(new Private(1)).length, log.filter(new Private(2)).length]).toEqual([1, 0]);
});

test('outside an error a function is itself, and a diff leaves out what is equal all the same', () => {
  const [one, other] = [0, 1].map(() => () => {});
  expect(failureOf(() => expect({ ok: true, value: { one } }).toBeOk({ one: other }))).toContain('prints the same');
  expect(withFields({ one })).not.toBeFault({ fields: { one: other } });
  const error = withFields({ id: 'a', tries: 1 });
  const failure = failureOf(() => expect(error).toBeFault({ fields: { id: expect.any(String), tries: 2 } }));
  expect(failure.match(/^ *[-+] +".*/gm)).toHaveLength(2);
});

test('a getter that warns is no fault of the test', () => {
  class Old extends Error {
    get code() {
      return 1;
    }
    get headers() {
      console.warn('');
      return {};
    }
  }
  expect(() => expect({ ok: false, error: new Old() }).toBeErr(new Old())).not.toEmitFault();
});

describe.each(['fields', 'context'])('%s is a subset as toMatchObject has it', (key) => {
  class Point {
    constructor(x) {
      Object.assign(this, { x });
    }
  }
  const full = { a: 1, b: 2 };

  test.each([
    [true, [full], [{ a: 1 }]],
    [true, [[{ list: [full] }]], [[{ list: [{ b: 2 }] }]]],
    [true, new Map([['k', full]]), new Map([['k', { a: 1 }]])],
    [true, { x: 1, y: 2 }, new Point(1)],
    [true, [full], [expect.objectContaining({ a: 1 })]],
    [true, [new TypeError('t')], [{ message: 't' }]],
    [false, [full, full], [{ a: 1 }]],
    [false, [full], []],
    [false, [full], [{ a: 2 }]],
    [false, { 0: 1, length: 1 }, [1]],
    [false, [new Date(1)], [new Date(2)]],
    [false, new Set([1, 2]), new Set([1])],
  ])('%s for case %#', (isMatch, value, wanted) => {
    const error = withFields(key === 'fields' ? { value } : { context: { value } });
    const pattern = { [key]: { value: wanted } };
    const on = (subject, passes) => (passes ? expect(subject) : expect(subject).not);
    on({ value }, isMatch).toMatchObject({ value: wanted });
    on(error, isMatch).toBeFault(pattern);
    expect(failureOf(() => on(error, !isMatch).toBeFault(pattern))).toContain(isMatch ? 'Expected: no' : `${key}:\n`);
  });
});

test('an asymmetric matcher inside a subset keeps its own equality', () => {
  const list = [expect.objectContaining({ in: { a: 1, b: 2 } })];
  expect(withFields({ list: [{ in: { a: 1 } }] })).not.toBeFault({ fields: { list } });
});

describe('causes and inner errors', () => {
  const [first, second] = [new RangeError('mirror one'), new TypeError('mirror two', { cause: new Error('no route') })];

  test.each([
    ['a list', new AggregateError([first, second], 'all')],
    ['a Set', withFields({ errors: new Set([first, second]) })],
    ['an object', withFields({ errors: { name: first, age: second } })],
    ['inner', withFields({ errors: ['one', 'two'], inner: [first, second] })],
    ['a list as the cause', withFields({}, { cause: [first, second] })],
    ['its own indexes', withFields({ 0: first, 1: second, length: 2 })],
  ])('are found in %s, and a failure lists them', (_, error) => {
    expect(error).toBeFault({ suppressed: { is: TypeError, cause: 'no route' } });
    expect(error).not.toBeFault({ suppressed: SyntaxError });
    const failure = failureOf(() => expect(error).toBeFault(RangeError));
    expect(failure).toMatch(/holds RangeError: mirror one\n +holds TypeError: mirror two\n +caused by Error: no route/);
    expect(failure).toContain('write { suppressed: RangeError }');
    expect(failureOf(() => expect(logged(error)).toHaveError(RangeError))).toContain('{ suppressed: RangeError }');
    expect(failureOf(() => expect(error).toBeFault(SyntaxError))).not.toContain('Hint');
  });

  test('a cause may be a method, or stand under an older key', () => {
    const method = new (class extends Error {
      cause() {
        return first;
      }
    })();
    for (const error of [method, withFields({ originalError: first }), withFields({ inner: first })]) {
      expect(error).toBeFault({ cause: RangeError, rootCause: first });
      expect(failureOf(() => expect(error).toBeFault(RangeError))).toContain('write { cause: RangeError }');
    }
    expect(withFields({ reason: 'text', original: { message: 'm' } })).not.toBeFault({ cause: {} });
  });

  test('null ends a chain', () => {
    expect(withFields({}, { cause: new RangeError('root', { cause: null }) })).toBeFault({ rootCause: RangeError });
  });
});
