import { capture, faults, record } from 'expect-faults';
import { claimLeftovers, failureOf, misuseOf, thisLine } from './support';

claimLeftovers();

// Types take lines that the compiled file lacks, so a location is right only if it is source-mapped.
interface Padding {
  first: string;
  second: number;
}
type More = Padding | undefined;

function warnHere(_padding?: More) {
  console.warn('from line 14');
}

test('warn, error and a failed assert are faults; log and a true assert are not', () => {
  console.warn('w');
  console.error('e');
  console.assert(false, 'is %d', 1);
  console.assert(false);
  console.assert(true, 'fine');
  expect([...faults].map(({ level, channel, message }) => [level, channel, message])).toEqual([
    ['warning', 'console', 'w'],
    ['error', 'console', 'e'],
    ['error', 'console', 'Assertion failed: is 1'],
    ['error', 'console', 'Assertion failed'],
  ]);
});

test('the location is the line of the TypeScript source, and the stack has no frame of a tool', () => {
  warnHere();
  const line = thisLine() - 1;
  const { location, stack, origin, time, claimed, late, silenced } = faults.last;
  expect(location).toEqual({ file: expect.stringMatching(/behaviour\/console\.test\.ts$/), line: 14, column: 11 });
  expect(String(location)).toMatch(/console\.test\.ts:14:11$/);
  expect(stack.split('\n')).toEqual([
    expect.stringContaining('console.test.ts:14:11'),
    expect.stringContaining(`console.test.ts:${line}:`),
  ]);
  expect({ origin, claimed, late, silenced }).toEqual({ origin: 'self', claimed: false, late: false, silenced: false });
  expect(Math.abs(Date.now() - time)).toBeLessThan(60_000);
});

test.each([
  [['%s has %d', 'list', 3], 'list has 3'],
  [['%o and %O', { a: 1 }, [1]], '{ a: 1 } and [ 1 ]'],
  [['%cred%c plain', 'color: red', ''], 'red plain'],
  [['100%% of %s', 'it'], '100% of it'],
  [['%s and %s', 'one'], 'one and %s'],
  [['%i %f %j', 2.5, '2.5', { a: 1 }], '2 2.5 {"a":1}'],
  [['left', 'over', 1], 'left over 1'],
  [['\u001b[31mred\u001b[39m'], 'red'],
  [['try\n  at least once'], 'try\n  at least once'],
  [[], ''],
])('%j reads %j, and the arguments stay raw', (args, message) => {
  console.warn(...args);
  expect(faults.last.message).toBe(message);
  expect(faults.last.args).toEqual(args);
});

test('the message is fixed at the time of the call', () => {
  const list = [1];
  console.warn(list);
  list.push(2);
  expect(faults.last.message).toBe('[ 1 ]');
  expect(faults.last.args[0]).toBe(list);
});

test('the first Error among the arguments gives its name, code and context, and no stack', () => {
  const error = Object.assign(new TypeError('bad'), { code: 'E_BAD', context: { id: 1 } });
  console.error('failed:', error, new Error('second'));
  expect(faults.last).toMatchObject({ name: 'TypeError', code: 'E_BAD', context: { id: 1 } });
  expect(faults.last.message).toBe("failed: TypeError: bad {\n  code: 'E_BAD',\n  context: { id: 1 }\n} Error: second");
  expect(faults.last.error).toBe(error);

  console.error({ nested: error }, error.stack);
  expect(faults.last.message).toContain('bad');
  expect(faults.last.message).not.toContain('console.test.ts');
});

test('a value that is hard to print gives a readable message', () => {
  const cycle = { name: 'loop' };
  cycle.self = cycle;
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const getter = {
    get trap() {
      throw new Error('read');
    },
  };
  console.warn(cycle);
  console.warn('%d %j', 10n, 10n);
  console.warn(getter);
  console.warn('proxy %s %d', proxy, proxy, proxy);
  expect(faults.messages).toEqual([
    expect.stringMatching(/loop.*Circular/),
    '10n 10n',
    '{ trap: [Getter] }',
    expect.stringMatching(/^proxy \S/),
  ]);
});

test('an inspect hook that logs in turn does not recurse', () => {
  const noisy = {
    [Symbol.for('nodejs.util.inspect.custom')]() {
      console.warn('inspected', noisy);
      return 'Noisy';
    },
  };
  console.warn(noisy);
  expect(faults.messages).toEqual([expect.stringMatching(/^inspected/), 'Noisy']);
});

test('a message that mentions a deprecation is one', () => {
  console.error('This is DEPRECATED');
  console.warn('This is fine');
  expect([...faults].map((fault) => fault.deprecation)).toEqual([true, false]);
});

describe('record', () => {
  test('takes a message, an Error or the fields', () => {
    const error = Object.assign(new RangeError('far'), { code: 7 });
    record('nearly full');
    record(error, { context: { table: 'users' } });
    record({ level: 'notice', message: 'old', code: 'OLD', deprecation: true });
    expect([...faults]).toMatchObject([
      { level: 'warning', channel: 'custom', message: 'nearly full' },
      { level: 'error', message: 'far', name: 'RangeError', code: 7, context: { table: 'users' }, error },
      { level: 'notice', message: 'old', code: 'OLD', deprecation: true },
    ]);
    expect(faults.first.location.file).toMatch(/console\.test\.ts$/);
  });

  test('refuses bad input', () => {
    expect(misuseOf(() => record(undefined))).toContain('a message, an Error, or an object');
    expect(misuseOf(() => record({ message: 'x', level: 'warn' }))).toContain('"level" is "warn"');
    expect(misuseOf(() => record('x', { cod: 1 }))).toContain('Did you mean "code"?');
  });
});

test('in a flood from project code, each fault keeps its location and its callers', () => {
  const prepare = Error.prepareStackTrace;
  const descend = (levels) => void (levels > 0 ? descend(levels - 1) : console.warn('again and again'));
  for (let index = 0; index < 300; index++) descend(12);
  expect(new Set([...faults].map((fault) => fault.stack)).size).toBe(1);
  expect([faults.last.stack.split('\n').length, Error.prepareStackTrace]).toEqual([14, prepare]);
  expect(faults).toHaveWarning({ origin: 'self', times: 300 });
});

describe('what follows a logged error stays in the message', () => {
  const made = (stack) => Object.assign(new Error('timeout'), { stack: `Error: timeout\n    at ${stack}` });
  const error = new Error('timeout');

  test.each([
    ['Error: timeout while saving', [error, 'while saving']],
    ['Error: timeout { id: 1 }', [error, { id: 1 }]],
    ['Error: timeout TypeError: second then', [error, new TypeError('second'), 'then']],
    ['failed (Error: timeout), retrying', ['failed (%s), retrying', made('load (/app/a.js:1:2)').stack]],
    ['Error: timeout see config.yml:3:4', [error, 'see config.yml:3:4']],
    ['Error: timeout at 10:30:00', [made('/app/(auth)/page.js:1:2').stack, 'at 10:30:00']],
    ['Error: timeout again', [made('Object.<anonymous> (/app/a.js:1:2)').stack, 'again']],
    ['Error: timeout again', [made('new Promise (<anonymous>)').stack, 'again']],
    ['Error: timeout again', [made('async Promise.all (index 0)').stack, 'again']],
    ['Error: timeout again', [made('eval (eval at run (/app/a.js:1:2), <anonymous>:3:4)').stack, 'again']],
    ['closed\n    at 10:30:00 sharp', ['closed\n    at 10:30:00 sharp']],
    ['old\n  at <Img src="/a.js:1:2" >', ['old\n  at <Img src="/a.js:1:2" >']],
  ])('%j', (message, args) => {
    expect(capture(() => console.error(...args)).faults.messages).toEqual([message]);
  });

  test('and in a failure', () => {
    const { faults } = capture(() => console.warn(made('new Promise (<anonymous>)'), 'this API is deprecated'));
    expect(faults).toHaveDeprecation();
    expect(failureOf(() => expect(faults).not.toHaveWarning())).toContain('this API is deprecated');
  });
});
