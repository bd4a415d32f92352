import { readFileSync } from 'node:fs';
import { faults } from 'expect-faults';
import { assume, attempt, collect, defineFaults, explain, ignore, orNull, rootCause } from 'expect-faults/define';
import { failureOf, thisLine } from './support';

const Job = defineFaults('Job', {
  NotReady: "{type} is not ready (status is '{status}')",
  BadInput: { message: 'cannot read {field}', code: 400, type: TypeError },
  OldCall: { message: 'run(string) is going away', deprecation: true },
});
const thrower = (error) => () => {
  throw error;
};

test('a case makes an Error with its name, code, context, cause and suppressed errors', () => {
  const [cause, other] = [new Error('root'), new RangeError('other')];
  const error = Job.NotReady({ type: 'Import', status: 'new' }, { cause, suppressed: [other] });
  expect(error.message).toBe("Job.NotReady: Import is not ready (status is 'new')");
  expect({ ...error }).toEqual({
    fault: 'Job.NotReady',
    code: 'Job.NotReady',
    context: { type: 'Import', status: 'new' },
    suppressed: [other],
  });
  expect(error.stack.split('\n').find((line) => /:\d+:\d+/.test(line))).toContain('define.test.ts');
  expect([rootCause(error), rootCause(cause)]).toEqual([cause, cause]);
  expect(error).toBeFault({ is: Job.NotReady, context: { status: 'new' }, cause: 'root', suppressed: RangeError });
  expect(Job.BadInput({ field: 'id' })).toBeFault({
    is: TypeError,
    code: 400,
    message: /^Job.BadInput: cannot read id$/,
  });
});

test('the message is just the name when a placeholder has no value; any other value is text', () => {
  expect([Job.NotReady().message, Job.NotReady({ type: 'Import' }).message, Job.NotReady.message]).toEqual(
    Array(3).fill('Job.NotReady'),
  );
  expect(Job.NotReady({ type: '$& {status}', status: 0 }).message).toBe(
    "Job.NotReady: $& {status} is not ready (status is '0')",
  );
  expect(Job.BadInput({ field: Object.create(null) }).message).toBe('Job.BadInput: cannot read {field}');
});

test('`is` knows its errors and the plain case, and nothing else', () => {
  const values = [Job.NotReady(), Job.NotReady, Job.BadInput(), Job.BadInput, new Error('Job.NotReady'), null];
  expect(values.map(Job.NotReady.is)).toEqual([true, true, false, false, false, false]);
});

test('a case is a pattern in every matcher', async () => {
  expect(Job.OldCall.warn).toEmitDeprecation(Job.OldCall);
  const line = thisLine() + 1;
  Job.BadInput.warn({ field: 'id' });
  expect(faults.last).toMatchObject({
    name: 'Warning',
    code: 400,
    deprecation: false,
    origin: 'self',
    location: { line },
  });
  await expect(async () => void Promise.reject(Job.NotReady())).toEmitError(Job.NotReady);
  expect(faults).toHaveExactFaults([Job.OldCall, Job.BadInput, Job.NotReady]);
  expect(thrower(Job.NotReady())).toThrowFault(Job.NotReady);
  expect(Job.NotReady).toBeFault(Job.NotReady);
  expect(Job.BadInput).toBeFault({ code: 400, name: 'Job.BadInput' });
  expect({ ok: false, error: Job.NotReady }).toBeErr(Job.NotReady);
  expect(new Error('outer', { cause: Job.NotReady() })).toBeFault({ cause: Job.NotReady });
  expect(failureOf(() => expect(Job.BadInput).toBeFault(Job.NotReady))).toContain(
    'is: expected Job.NotReady, got Job.BadInput',
  );
});

test('a malformed definition says what to write', () => {
  expect(() => defineFaults({ A: 'a' })).toThrow('needs a name and the cases');
  expect(() => defineFaults('G', { A: { mesage: 'a' } })).toThrow('G.A has the unknown key "mesage"');
  expect(() => defineFaults('G', { A: null })).toThrow('G.A is malformed');
});

test('attempt, assume and orNull', async () => {
  const error = new Error('no');
  expect([attempt(() => 1), attempt(thrower(error))]).toEqual([
    { ok: true, value: 1 },
    { ok: false, error },
  ]);
  expect([await attempt(async () => 1), await attempt(() => Promise.reject(error))]).toEqual([
    { ok: true, value: 1 },
    { ok: false, error },
  ]);
  expect([assume(attempt(() => 1)), orNull(attempt(() => 0)), orNull(attempt(thrower(error)))]).toEqual([1, 0, null]);
  expect(() => assume(attempt(thrower(error)))).toThrow(error);
  expect(() => assume({ ok: false, error: Job.BadInput })).toThrowFault({ is: TypeError, code: 400 });
  expect(() => orNull(attempt(async () => 1))).toThrow('await it');
  expect(() => assume({ ok: true })).toThrow('Pass { ok: true, value }');
  expect(() => attempt(1)).toThrow('Pass a function');
});

test('collect and ignore take only the listed errors', async () => {
  const parse = () => JSON.parse('{');
  expect(collect(() => 1, Job.BadInput, [SyntaxError])).toBeOk(1);
  expect(collect(parse, Job.BadInput, [SyntaxError])).toBeErr(
    expect.toBeFault({ is: Job.BadInput, cause: SyntaxError }),
  );
  expect(await collect(async () => thrower(Job.NotReady())(), Job.BadInput, [Job.NotReady])).toBeErr(Job.BadInput);
  expect(() => collect(parse, Job.BadInput, [RangeError])).toThrowFault(SyntaxError);

  expect([
    ignore(() => 1, [Error]),
    ignore(() => readFileSync({}), [TypeError]),
    await ignore(async () => parse(), [SyntaxError]),
  ]).toEqual([1, undefined, undefined]);
  await expect(ignore(async () => parse(), [Job.NotReady])).rejects.toBeFault(SyntaxError);
  expect(() => ignore(parse)).toThrow('List the error classes');
  expect(() => collect(parse, Error, [Error])).toThrow('must be a case');
});

test('explain labels and wraps', () => {
  const text = explain({
    seeAlso: 'docs',
    solution: 'Retry.\nOr wait.',
    problem: 'word '.repeat(20).trim(),
    context: 'Loading',
  });
  expect(text.split('\n')).toEqual([
    'Context: Loading',
    `Problem:${' word'.repeat(14)}`,
    ` ${' word'.repeat(6)}`,
    'Solution: Retry.',
    '  Or wait.',
    'See also: docs',
  ]);
});
