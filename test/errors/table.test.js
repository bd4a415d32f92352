// It runs in both runners, in the matrix's row `errors`, which has the table's packages.
import { capture, faults, thrownBy, unwrapErr } from 'expect-faults';
import { close, ERRORS, listen, RESULTS } from './table.js';

beforeAll(listen);
afterAll(close);
beforeEach(() => faults.allow({ channel: 'console' }));

const throwing = (error) => () => {
  throw error;
};
const recording = (error) => () => console.error('failed', error);
const logOf = (error) => capture(recording(error)).faults;
const holding = (inner) => Object.assign(new Error('outer'), { list: [{ inner }], context: { inner } });

/** `on` is `expect`, plain or negated. */
const ON_VALUES = {
  toThrowFault: (on, error, wanted) => on(throwing(error)).toThrowFault(wanted),
  toBeFault: (on, error, wanted) => on(error).toBeFault(wanted),
  'expect.toBeFault': (on, error, wanted) => on([error]).toEqual([expect.toBeFault(wanted)]),
  cause: (on, cause, wanted) => on(new Error('outer', { cause })).toBeFault({ cause: wanted }),
  suppressed: (on, error, wanted) => on(new AggregateError([error])).toBeFault({ suppressed: wanted }),
};
const BY_EQUALITY = {
  toBeErr: (on, error, wanted) => on({ ok: false, error }).toBeErr(wanted),
  toBeOk: (on, value, wanted) => on({ ok: true, value }).toBeOk(wanted),
  fields: (on, error, inner) => on(holding(error)).toBeFault({ fields: { list: [{ inner }] } }),
  context: (on, error, inner) => on(holding(error)).toBeFault({ context: { inner } }),
  args: (on, error, wanted) => on(logOf(error)).toHaveError({ args: ['failed', wanted] }),
};
const ON_LOGS = {
  toHaveError: (on, error, wanted) => on(logOf(error)).toHaveError(wanted),
  toHaveFault: (on, error, wanted) => on(logOf(error)).toHaveFault(wanted),
  toHaveExactFaults: (on, error, wanted) => on(logOf(error)).toHaveExactFaults([wanted]),
  toEmitError: (on, error, wanted) => on(recording(error)).toEmitError(wanted),
  toEmitFault: (on, error, wanted) => on(recording(error)).toEmitFault(wanted),
  toEmitExactFaults: (on, error, wanted) => on(recording(error)).toEmitExactFaults([wanted]),
};

function errorOf(fn) {
  try {
    fn();
  } catch (error) {
    return error;
  }
}

/** The assertion passes one way, and fails the other way with a message that shows something. */
function check(name, assertion, isMatch) {
  const [passing, failing] = [isMatch, !isMatch].map((plain) => (value) => (plain ? expect(value) : expect(value).not));
  assertion(passing);
  const failure = errorOf(() => assertion(failing));
  expect({ name, failed: failure !== undefined && failure.name !== 'ExpectFaultsUsageError' }).toEqual({
    name,
    failed: true,
  });
  expect(failure.message).not.toMatch(/no visual difference|prints the same/);
  if (!name.startsWith('expect.')) expect(failure.message.length).toBeLessThan(30_000);
}

/** The two of one input are made at different places, so that their stacks differ. */
async function madeBy(fail) {
  const first = await (async () => fail(0))().catch((error) => error);
  const again = await (async () => fail(0))().catch((error) => error);
  return { first, again, other: await (async () => fail(1))().catch((error) => error) };
}

describe.each(Object.entries(ERRORS))('%s', (_, { fail, has, blind, fussy }) => {
  let first;
  let again;
  let other;
  beforeAll(async () => {
    ({ first, again, other } = await madeBy(fail));
  }, 60_000);

  test('equals its like and no other, in every matcher', () => {
    expect(first === again).toBe(false);
    for (const [name, way] of Object.entries({ ...ON_VALUES, ...BY_EQUALITY, ...ON_LOGS })) {
      check(name, (on) => way(on, first, again), true);
      check(name, (on) => way(on, first, other), false);
      check(name, (on) => way(on, other, first), false);
    }
    expect(thrownBy(throwing(first), again)).toBe(first);
    expect(errorOf(() => thrownBy(throwing(first), other)).message).toContain('It differs in');
  });

  test('matches its pattern', () => {
    check('toThrowFault', (on) => on(throwing(first)).toThrowFault(has), true);
    check('toThrowFault', (on) => on(throwing(other)).toThrowFault(has), false);
  });

  test('agrees with the runner, or the row says why not', () => {
    const passes = (assertion) => errorOf(assertion) === undefined;
    const byRunner = (wanted) => [
      passes(() => expect(throwing(first)).toThrow(wanted)),
      passes(() => expect({ error: first }).toMatchObject({ error: wanted })),
    ];
    if (!fussy) expect(byRunner(again)).toEqual([true, true]);
    if (!blind) expect(byRunner(other)).toEqual([false, false]);
    for (const error of has.fields ? [first, other] : [])
      expect(passes(() => expect(error).toMatchObject(has.fields))).toBe(error === first);
  });
});

test.each(Object.entries(RESULTS))('%s holds any of them', async (_, load) => {
  const [ok, err] = await load();
  for (const name of ['zod 3', 'DOMException', 'Promise.any', 'effect 4']) {
    const { first, again, other } = await madeBy(ERRORS[name].fail);
    expect(unwrapErr(err(first))).toBe(first);
    check('toBeErr', (on) => on(err(first)).toBeErr(again), true);
    check('toBeErr', (on) => on(err(first)).toBeErr(other), false);
    check('toBeErr', (on) => on(ok(first)).toBeErr(again), false);
    check('toBeOk', (on) => on(ok(first)).toBeOk(again), true);
    check('toBeOk', (on) => on(ok(first)).toBeOk(other), false);
    check('toBeOk', (on) => on(err(first)).toBeOk(again), false);
  }
});
