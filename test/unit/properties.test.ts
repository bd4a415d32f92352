import { format } from 'node:util';
import fc from 'fast-check';
import { format as browserFormat } from 'node-inspect-extracted';
import { expect, test } from 'vitest';
import { record } from '../../src/channels/record';
import { capture, matchers } from '../../src/index';
import { runInContext } from '../../src/owners/context';
import { compile } from '../../src/patterns/compile';
import { pairUp } from '../../src/patterns/pairing';
import { Session } from '../../src/session/session';
import { consoleText } from '../../src/text/format';
import { portableInspect } from '../../src/text/inspect';
import { portableMessage } from '../../src/text/portable';

fc.configureGlobal({ seed: 20261218, numRuns: 300 });
expect.extend(matchers);

const RAISE = {
  warn: (message) => console.warn(message),
  error: (message) => console.error(message),
  process: (message) => process.emitWarning(message),
  custom: (message) => record(message),
  rejection: (message) => void Promise.reject(new Error(message)),
  exception: (message) =>
    process.nextTick(() => {
      throw new Error(message);
    }),
};
const PAUSE = {
  none: () => undefined,
  microtask: () => Promise.resolve(),
  tick: () => new Promise((resolve) => process.nextTick(resolve)),
  turn: () => new Promise((resolve) => setImmediate(resolve)),
};

const { steps } = fc.letrec((tie) => ({
  steps: fc.array(tie('step'), { maxLength: 4 }),
  step: fc.oneof(
    { maxDepth: 2 },
    fc.record({ pause: fc.constantFrom(...Object.keys(PAUSE)), raise: fc.constantFrom(...Object.keys(RAISE)) }),
    fc.record({ siblings: fc.array(tie('steps'), { minLength: 1, maxLength: 3 }) }),
  ),
}));

test('under any interleaving of tests, scopes and channels, each fault is recorded once, by its owner', async () => {
  const property = fc.asyncProperty(fc.array(steps, { minLength: 1, maxLength: 3 }), async (plans) => {
    const session = new Session({
      root: process.cwd(),
      path: 'generated.test.ts',
      sharesProcess: false,
      loadedFiles: () => [],
      snapshots: () => 0,
      reporter: { willBeRead: () => false, send() {} },
      expect,
      yieldsToListeners: false,
      holdsUnhandled: () => true,
      currentBlocks: () => [],
    });
    session.configure({ rules: [{ match: {}, action: 'ignore' }] });
    const checks = [];
    let next = 0;

    /** `own` collects what this scope must hold. A fatal fault also goes on to every log around it. */
    async function play(plan, own, around, all) {
      for (const { pause, raise, siblings } of plan) {
        if (siblings) {
          const scopes = siblings.map(async (inner) => {
            const expected = [];
            const { faults } = await capture(() => play(inner, expected, [own, ...around], all));
            checks.push([faults.messages, expected]);
          });
          await Promise.all(scopes);
          continue;
        }
        await PAUSE[pause]();
        const message = `fault ${next++}`;
        for (const log of [own, all, ...(raise === 'rejection' || raise === 'exception' ? around : [])])
          log.push(message);
        RAISE[raise](message);
        // A scope that opens next would rightly see a background error of its parent that lands meanwhile.
        while (![...session.running].some(({ charged }) => charged.some((fault) => fault.message === message)))
          await PAUSE.turn();
      }
    }

    const messagesOf = (faults) => faults.map((fault) => fault.message);
    const tests = plans.map(async (plan, index) => {
      const owner = session.createTest({ name: `test ${index}`, identity: {}, blocks: [] });
      const [own, all] = [[], []];
      await session.startTest(owner);
      await runInContext({ test: owner }, () => play(plan, own, [], all));
      checks.push([messagesOf(owner.contents.faults), own], [messagesOf(owner.charged), all]);
      checks.push([(await session.endTest(owner, () => ({ status: 'passed', errors: [] }))).errors, []]);
    });
    await Promise.all(tests);
    checks.push([messagesOf(session.owner.charged), []], [(await session.close({ ranTests: true })).errors, []]);
    for (const [actual, expected] of checks) expect(actual.toSorted()).toEqual(expected.toSorted());
  });
  await fc.assert(property, { numRuns: 150 });
}, 30_000);

const word = fc.constantFrom('a', 'b', 'ab', 'deprecated a');
const level = fc.constantFrom('notice', 'warning', 'error');
const small = fc.integer({ min: 0, max: 3 });
const pattern = fc.oneof(
  word,
  word.map((text) => new RegExp(text, 'g')),
  fc.record(
    { message: word, level, deprecation: fc.boolean(), times: small, atLeast: small, atMost: small },
    { requiredKeys: [] },
  ),
  fc.constantFrom(null, '', Error, { mesage: 'a' }),
);

test('a matcher and its .not never both pass, and misuse fails both', () => {
  const family = fc.constantFrom('Warning', 'Deprecation', 'Error', 'Fault', 'ExactFaults');
  const raised = fc.array(fc.record({ message: word, level }), { maxLength: 4 });
  const property = fc.property(
    family,
    fc.boolean(),
    raised,
    fc.array(pattern, { maxLength: 3 }),
    (name, onLog, inputs, patterns) => {
      const run = () => inputs.map((input) => record({ ...input }));
      const args = name === 'ExactFaults' ? [patterns] : patterns.slice(0, 1);
      const outcomes = [false, true].map((negated) => {
        function assert() {
          const assertion = expect(onLog ? capture(run).faults : run);
          try {
            (negated ? assertion.not : assertion)[`to${onLog ? 'Have' : 'Emit'}${name}`](...args);
            return 'passed';
          } catch (error) {
            return error.name === 'ExpectFaultsUsageError' ? 'refused' : 'failed';
          }
        }
        return capture(assert).value;
      });
      const cannotTell = name !== 'ExactFaults' && patterns[0]?.level === 'notice' && outcomes[1] === 'refused';
      if (!cannotTell) expect(['passed,failed', 'failed,passed', 'refused,refused']).toContain(String(outcomes));
    },
  );
  fc.assert(property, { numRuns: 1000 });
}, 30_000);

const HOSTILE = [
  (() => {
    const { proxy, revoke } = Proxy.revocable(() => {}, {});
    revoke();
    return proxy;
  })(),
  new Proxy({}, new Proxy({}, { get: () => () => JSON.parse('{') })),
  Object.create(Error.prototype, { message: { get: () => JSON.parse('{') }, name: { value: Symbol('name') } }),
  {
    toString: () => JSON.parse('{'),
    toJSON: () => JSON.parse('{'),
    [Symbol.for('nodejs.util.inspect.custom')]: () => JSON.parse('{'),
  },
  Symbol('s'),
];
// By index, since fast-check could not look at these values itself.
const hostile = fc.nat(HOSTILE.length - 1).map((index) => () => HOSTILE[index]);
const anything = fc.anything({
  withBigInt: true,
  withDate: true,
  withMap: true,
  withSet: true,
  withNullPrototype: true,
  withTypedArray: true,
});
const template = fc
  .array(fc.constantFrom('%s', '%d', '%i', '%f', '%j', '%o', '%O', '%c', '%%', '%x', ' a'), { maxLength: 5 })
  .map((parts) => parts.join(''));

test('any logged value can be formatted, matched and listed', () => {
  const property = fc.property(fc.array(fc.oneof(template, anything, hostile), { maxLength: 5 }), (args) => {
    const { faults } = capture(() => console.error(...args.map((arg) => (typeof arg === 'function' ? arg() : arg))));
    expect(faults.messages).toEqual([expect.any(String)]);
    expect(() => expect(faults).toHaveError({ is: RangeError, cause: 'x', context: { a: 1 } })).toThrow(/Nearest miss/);
  });
  fc.assert(property);
  fc.assert(fc.property(anything, (value) => typeof portableInspect(value, 2, []) === 'string'));
});

test("a browser formats any data as Node's console does", () => {
  const data = fc.anything({
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withNullPrototype: true,
    withBoxedValues: true,
  });
  const outcome = (fn) => {
    try {
      return fn();
    } catch (error) {
      return error.name;
    }
  };
  fc.assert(
    fc.property(template, fc.array(data, { maxLength: 4 }), (first, rest) => {
      const expected = outcome(() => format(first, ...rest));
      expect(outcome(() => browserFormat(first, ...rest))).toBe(expected);
      if (expected !== 'TypeError') expect(consoleText([first, ...rest])).toBe(expected);
    }),
    { numRuns: 1000 },
  );
});

test('with no formatter, plain values still read as they do on the console of Node', () => {
  const plain = fc.oneof(fc.string(), fc.double(), fc.boolean(), fc.constantFrom(null, undefined));
  fc.assert(
    fc.property(template, fc.array(plain, { maxLength: 5 }), (first, rest) => {
      expect(portableMessage([first, ...rest])).toBe(format(first, ...rest));
    }),
  );
});

test('pairing finds as many pairs as trying every order does', () => {
  const most = ([first, ...rest], messages) =>
    first === undefined
      ? 0
      : Math.max(
          most(rest, messages),
          ...messages.map((m, i) => (m.includes(first) ? 1 + most(rest, messages.toSpliced(i, 1)) : 0)),
        );
  const texts = fc.array(fc.constantFrom('a', 'b', 'c', 'ab', 'bc', 'abc'), { maxLength: 6 });
  const property = fc.property(texts, texts, (patterns, messages) => {
    const pairs = pairUp(
      patterns.map((text) => compile(text, { context: '' })),
      messages.map((message) => ({ message })),
    );
    const paired = pairs.filter((index) => index !== undefined);
    expect(new Set(paired).size).toBe(most(patterns, messages));
    expect(pairs.every((index, at) => index === undefined || messages[index].includes(patterns[at]))).toBe(true);
    expect(paired.length).toBe(new Set(paired).size);
  });
  fc.assert(property, { numRuns: 1000 });
});
