import { capture, faults, record } from 'expect-faults';
import { asyncFailureOf, claimLeftovers, failureOf, misuseOf, nodeTest, sleep, thisLine } from './support';

claimLeftovers();

// WebKit keeps no frame of a function that returns a call.
const FAMILIES = [
  { name: 'Warning', raise: () => void console.warn('disk low'), other: () => void console.error('disk low') },
  {
    name: 'Deprecation',
    raise: () => void console.error('disk low, deprecated'),
    other: () => void console.warn('disk low'),
  },
  { name: 'Error', raise: () => void console.error('disk low'), other: () => void console.warn('disk low') },
  {
    name: 'Fault',
    raise: () => void (globalThis.process?.emitWarning ?? record)('disk low'),
    other: () => void console.warn('all well'),
  },
];

describe.each(FAMILIES)('toEmit$name and toHave$name', ({ name, raise, other }) => {
  const noun = name.toLowerCase();
  const later = (fn) => async () => {
    await sleep(1);
    fn();
  };
  const forms = {
    sync: (fn, not) => (not ? expect(fn).not : expect(fn))[`toEmit${name}`]('disk'),
    async: (fn, not) => (not ? expect(later(fn)).not : expect(later(fn)))[`toEmit${name}`]('disk'),
    log(fn, not) {
      fn();
      return (not ? expect(faults).not : expect(faults))[`toHave${name}`]('disk');
    },
  };

  describe.each(Object.keys(forms))('%s', (form) => {
    const assert = forms[form];
    const failure = (...args) => (form === 'async' ? asyncFailureOf : failureOf)(() => assert(...args));
    const heading = (not) => (form === 'log' ? `expect(faults)${not}.toHave${name}` : `expect(fn)${not}.toEmit${name}`);

    test('passes, and claims', async () => {
      await assert(raise);
      expect([...faults].map((fault) => fault.claimed)).toEqual([true]);
    });

    test('fails, and claims nothing', async () => {
      const message = await failure(other);
      expect(message).toContain(`${heading('')}(pattern)\n\nExpected: at least 1 ${noun} matching "disk"\nMatched:  0`);
      expect(message).toMatch(/Recorded 1 fault:\n.*\n.*matchers\.test\.ts:\d+:\d+/);
      expect(message).toContain('Nearest miss:');
      expect(faults.last.claimed).toBe(false);
    });

    test('negated, passes and claims nothing', async () => {
      await assert(other, true);
      expect(faults.last.claimed).toBe(false);
    });

    test('negated, fails and claims nothing', async () => {
      const message = await failure(raise, true);
      expect(message).toContain(`${heading('.not')}(pattern)\n\nExpected: no ${noun} matching "disk"\nMatched:  1`);
      expect(message).toMatch(/disk low.*\n.*matchers\.test\.ts:\d+:\d+/);
      expect(faults.last.claimed).toBe(false);
    });
  });
});

const warnAll =
  (...messages) =>
  () => {
    for (const message of messages) console.warn(message);
  };

describe.each([
  ['toEmitExactFaults', (fn) => fn],
  ['toHaveExactFaults', (fn) => capture(fn).faults],
])('%s', (name, subject) => {
  const on = (...messages) => expect(subject(warnAll(...messages)));

  test('passes for these faults in order, and for none', () => {
    on('a', 'b', 'b')[name](['a', { message: 'b', times: 2 }]);
    on()[name]([]);
  });

  test('names what is missing and what is unexpected', () => {
    const message = failureOf(() => on('alpha', 'gamma')[name](['alpha', 'beta']));
    expect(message).toContain('Expected: exactly 2 faults, in this order\n  - "alpha"\n  - "beta"');
    expect(message).toContain('Missing:\n  - "beta"');
    expect(message).toContain('Unexpected:\n  - warning (console): gamma');
    expect(failureOf(() => on('a', 'extra')[name](['a']))).toContain('Unexpected:\n  - warning (console): extra');
  });

  test('tells a wrong order from a wrong fault', () => {
    const message = failureOf(() => on('b', 'a')[name](['a', 'b']));
    expect(message).toContain('Fault 1 is the first out of place');
    expect(message).toContain('{ ordered: false }');
  });

  test('unordered, pairs one to one even where the first fit is the wrong one', () => {
    on('ab', 'a')[name]([/a/, /ab/], { ordered: false });
    expect(failureOf(() => on('ab', 'c')[name](['a', 'b'], { ordered: false }))).toContain('in any order');
  });

  test('negated', () => {
    on('a').not[name](['a', 'b']);
    expect(failureOf(() => on('a').not[name](['a']))).toContain('Expected: anything but exactly 1 fault');
  });

  test('refuses bad arguments', () => {
    expect(misuseOf(() => on().not[name]('a'))).toContain('an array of patterns');
    expect(misuseOf(() => on().not[name](['a', null]))).toContain('item 2');
    expect(misuseOf(() => on().not[name]([{ atLeast: 1 }]))).toContain('"atLeast" has no meaning here');
    expect(misuseOf(() => on().not[name]([], { order: false }))).toContain('Did you mean "ordered"?');
  });
});

test('toEmitExactFaults on an async function', async () => {
  await expect(async () => warnAll('a')()).toEmitExactFaults(['a']);
  expect(await asyncFailureOf(() => expect(async () => {}).toEmitExactFaults(['zeta']))).toContain('Missing:');
});

describe('counts', () => {
  test.each([
    [{ times: 2 }, true, 'exactly 2 warnings'],
    [{ times: 1 }, false, 'exactly 1 warning'],
    [{ times: 0 }, false, 'exactly 0 warnings'],
    [{ atLeast: 2 }, true, 'at least 2 warnings'],
    [{ atLeast: 3 }, false, 'at least 3 warnings'],
    [{ atMost: 2 }, true, 'at most 2 warnings'],
    [{ atMost: 1 }, false, 'at most 1 warning'],
    [{ atLeast: 1, atMost: 3 }, true, '1 to 3 warnings'],
  ])('%j on two warnings: %s', (count, passes, text) => {
    const assertion = expect(warnAll('a', 'a'));
    (passes ? assertion : assertion.not).toEmitWarning(count);
    const opposite = expect(warnAll('a', 'a'));
    expect(failureOf(() => (passes ? opposite.not : opposite).toEmitWarning(count))).toContain(`${text}\nMatched:  2`);
  });

  test('atMost alone allows none', () => expect(faults).toHaveWarning({ atMost: 1 }));
});

test('an assertion claims only what it matched, which stays in the log and can match again', () => {
  expect(warnAll('a', 'b')).toEmitWarning('a');
  expect([...faults].map((fault) => [fault.message, fault.claimed])).toEqual([
    ['a', true],
    ['b', false],
  ]);
  expect(faults).toHaveWarning({ message: 'a', times: 1 });
});

test('toEmit… sees only what its function raises', () => {
  console.warn('before');
  expect(() => {}).not.toEmitWarning();
});

test("the function's own error comes out unchanged, also under .not", async () => {
  const error = new Error('own');
  const thrower = () => {
    throw error;
  };
  const caught = [];
  for (const assertion of [
    expect(thrower),
    expect(thrower).not,
    expect(async () => thrower()),
    expect(async () => thrower()).not,
  ]) {
    try {
      await assertion.toEmitWarning();
    } catch (thrown) {
      caught.push(thrown === error);
    }
  }
  expect(caught).toEqual([true, true, true, true]);
});

test('an async matcher may be returned, chained or gathered', () => {
  const assertion = () => expect(async () => console.warn('a')).toEmitWarning('a');
  return Promise.all([assertion(), assertion().then(() => {}), assertion().finally(() => {})]);
});

describe('a failure', () => {
  nodeTest('reads in full', () => {
    const line = thisLine() + 1;
    const run = () => process.emitWarning('pass an array', { type: 'DeprecationWarning', code: 'OLD' });
    const message = failureOf(() => expect(run).toEmitWarning({ message: 'array', code: 'NEW' }));
    const place = `test/behaviour/matchers.test.ts:${line}:31`;
    expect(message.split('\n')).toEqual([
      'expect(fn).toEmitWarning(pattern)',
      '',
      'Expected: at least 1 warning matching { message: "array", code: "NEW" }',
      'Matched:  0',
      '',
      'Recorded 1 fault:',
      '  - warning (process) DeprecationWarning [OLD]: pass an array',
      `    ${place}`,
      '',
      'Nearest miss: warning (process) DeprecationWarning [OLD]: pass an array',
      `  ${place}`,
      '  code: expected "NEW", got "OLD"',
    ]);
  });

  test('tells a wrong level from wrong text', () => {
    console.warn('unrelated');
    console.error('port is taken');
    const message = failureOf(() => expect(faults).toHaveWarning('port is taken'));
    expect(message).toMatch(
      /Nearest miss: error \(console\): port is taken\n.*\n {2}level: expected "warning", got "error"$/,
    );
  });

  test('stays short under a flood, and keeps control characters from the terminal', () => {
    for (let i = 0; i < 5000; i++) console.warn(`\u0007${i} ${'long '.repeat(200)}\nline`);
    const message = failureOf(() => expect(faults).toHaveError());
    expect(message.split('\n').length).toBeLessThan(45);
    expect(message).toMatch(/×1000:[\s\S]*with 999 other messages from this line[\s\S]*… and 4,000 more faults/);
    expect(message).toContain('\\u0007');
    expect(message).not.toContain('\u0007');
  });
});

describe('a source that warns once', () => {
  let warned = false;
  function warnOnce() {
    if (!warned) console.warn('only once');
    warned = true;
  }

  test('fires here', () => expect(warnOnce).toEmitWarning('only once'));

  test('is named in the next failure', () => {
    expect(failureOf(() => expect(warnOnce).toEmitWarning('only once'))).toMatch(
      /fired earlier in this file, in "a source that warns once > fires here":\n.*matchers\.test\.ts:\d+:\d+\n.*only once/,
    );
  });

  test('is not blamed for a fault that never fired', () => {
    expect(failureOf(() => expect(warnOnce).toEmitWarning('never seen'))).not.toContain('Hint');
  });
});

describe.each([false, true])('misuse, negated: %s', (negated) => {
  const on = (subject) => (negated ? expect(subject).not : expect(subject));

  test.each([
    [null, 'null is not a pattern'],
    [undefined, 'undefined is not a pattern'],
    ['', '"" is not a pattern'],
    [7, '7 is not a pattern'],
    [[['a']][0], 'toHaveExactFaults'],
    [(fault) => fault, '{ where:'],
    [{ statusCode: 404 }, 'write { fields: { statusCode: … } }'],
    [{ mesage: 'x' }, 'Unknown key "mesage". Solution: Did you mean "message"?'],
    [{ message: undefined }, '"message" is undefined'],
    [{ message: '' }, '"message" is ""'],
    [{ level: 'warn' }, 'one of "notice", "warning", "error", "fatal"'],
    [{ channel: [] }, '"channel" is []'],
    [{ cause: { level: 'error' } }, 'only a recorded fault has it'],
    [{ level: 'error' }, 'No warning can match'],
    [{ times: -1 }, 'a whole number'],
    [{ times: 1.5 }, 'a whole number'],
    [{ times: 1, atMost: 2 }, 'either an exact count or a range'],
    [{ atLeast: 3, atMost: 2 }, 'No count is at least 3 and at most 2'],
    [{ atLeast: 0 }, 'could never fail'],
  ])('the pattern %#', (pattern, text) => {
    let ran = false;
    const run = () => {
      ran = true;
    };
    expect(misuseOf(() => on(faults).toHaveWarning(pattern))).toContain(text);
    expect(misuseOf(() => on(run).toEmitWarning(pattern))).toContain(text);
    expect(ran).toBe(false);
  });

  test('the wrong subject', () => {
    expect(misuseOf(() => on(() => {}).toHaveWarning())).toContain('use toEmitWarning');
    expect(misuseOf(() => on([]).toHaveWarning())).toContain('It needs a log');
    expect(misuseOf(() => on(faults).toEmitWarning())).toContain('use toHaveWarning');
    expect(misuseOf(() => on(Promise.resolve()).toEmitWarning())).toContain('got a promise');
    expect(misuseOf(() => on(undefined).toEmitWarning())).toContain('got undefined');
    expect(misuseOf(() => on(function* () {}).toEmitWarning())).toContain('got a generator');
  });

  test('a second pattern', () => {
    expect(misuseOf(() => on(faults).toHaveWarning('a', { times: 1 }))).toContain('It takes one pattern');
  });

  test('an async predicate', () => {
    console.warn('a');
    expect(misuseOf(() => on(faults).toHaveWarning({ where: async () => false }))).toContain('returned a promise');
  });
});

test('the absence of notices cannot be asserted while they are not recorded', () => {
  expect(misuseOf(() => expect(faults).not.toHaveFault({ level: 'notice' }))).toContain('notices: true');
});
