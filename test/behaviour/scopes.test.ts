import { capture, faults, passThrough, silence } from 'expect-faults';
import { claimLeftovers, misuseOf, nodeTest, sleep } from './support';

claimLeftovers();

function warnAll(...messages) {
  for (const message of messages) console.warn(message);
  return messages.length;
}
const claims = (log) => [...log].map((fault) => fault.claimed);

describe('the log', () => {
  test('is fresh in each test', () => {
    expect([faults.length, faults.isEmpty, faults.first, faults.last, faults.messages]).toEqual([
      0,
      true,
      undefined,
      undefined,
      [],
    ]);
  });

  test('reads oldest first', () => {
    warnAll('a', 'b', 'c');
    expect([faults.length, faults.isEmpty]).toEqual([3, false]);
    expect([faults.first, faults.at(1), faults.at(-1), faults.last].map((fault) => fault.message)).toEqual([
      'a',
      'b',
      'c',
      'c',
    ]);
    expect(faults.filter(/[ac]/).messages).toEqual(['a', 'c']);
    expect(claims(faults)).toEqual([false, false, false]);
  });

  test('claim takes past matches, and allow future ones too', () => {
    warnAll('a', 'b');
    expect(faults.claim('a').messages).toEqual(['a']);
    faults.allow('b');
    warnAll('a', 'b');
    expect(claims(faults)).toEqual([true, true, false, true]);
  });

  test('allow ends with its test', () => {
    warnAll('b');
    expect(claims(faults)).toEqual([false]);
  });

  test('clear empties it', () => {
    warnAll('a');
    faults.claim();
    faults.clear();
    warnAll('b');
    expect(faults).toHaveExactFaults(['b']);
  });

  test('a listener hears future matches, claims by returning true, and can be stopped', () => {
    warnAll('a0');
    const heard = [];
    const stop = faults.on('a', (fault) => heard.push(fault.message) === 1 || 'truthy');
    warnAll('a1', 'a2', 'b');
    stop();
    warnAll('a3');
    expect(heard).toEqual(['a1', 'a2']);
    expect(claims(faults)).toEqual([false, true, false, false, false]);
  });

  test('a listener that warns does not call itself', () => {
    faults.on({}, () => console.warn('from the listener'));
    warnAll('a');
    expect(faults.messages).toEqual(['a', 'from the listener']);
  });

  nodeTest('has no time or absolute path in a snapshot', () => {
    console.warn('plain');
    const { file } = faults.last.location;
    process.emitWarning(`see ${file}`, 'DeprecationWarning', 'OLD');
    expect(faults).toMatchInlineSnapshot(`
      [
        {
          "channel": "console",
          "level": "warning",
          "message": "plain",
        },
        {
          "channel": "process",
          "code": "OLD",
          "deprecation": true,
          "level": "warning",
          "message": "see test/behaviour/scopes.test.ts",
          "name": "DeprecationWarning",
        },
      ]
    `);
  });

  test('refuses bad input', () => {
    expect(misuseOf(() => faults.claim(undefined))).toContain('undefined is not a pattern');
    expect(misuseOf(() => faults.allow({ times: 1 }))).toContain('"times" has no meaning here');
    expect(misuseOf(() => faults.on('a'))).toContain('The listener is undefined');
    expect(misuseOf(() => faults.filter('a').on('a', () => {}))).toContain('gets no more faults');
  });
});

describe('capture', () => {
  test('gives the value, and claims what it takes', () => {
    const captured = capture(() => warnAll('a', 'b'));
    expect(captured.value).toBe(2);
    expect(captured.faults.messages).toEqual(['a', 'b']);
    expect(claims(captured.faults)).toEqual([true, true]);
    expect(faults.isEmpty).toBe(true);
  });

  test('waits for an async function, and no longer', async () => {
    const captured = await capture(() => sleep(1).then(() => warnAll('a')));
    warnAll('after');
    expect([captured.value, captured.faults.messages]).toEqual([1, ['a']]);
  });

  test('lets what does not match go on outward', () => {
    const outer = capture(() => capture(() => warnAll('a', 'b', 'c'), { match: 'a' }), { match: /[ab]/ });
    expect([outer.value.faults.messages, outer.faults.messages, faults.messages]).toEqual([['a'], ['b'], ['c']]);
  });

  nodeTest('with throw, stops the code at the first match', () => {
    const steps = [];
    function run() {
      console.warn('fine');
      steps.push(1);
      process.emitWarning('stop here', { code: 'STOP' });
      steps.push(2);
    }
    expect(() => capture(run, { match: 'stop', throw: true })).toThrow(/stop here/);
    expect([steps, faults.messages]).toEqual([[1], ['fine']]);
  });

  test('loses nothing when the function throws or rejects', async () => {
    function run() {
      warnAll('before the throw');
      throw new Error('own');
    }
    expect(() => capture(run)).toThrow('own');
    await expect(capture(async () => run())).rejects.toThrow('own');
    warnAll('after');
    expect(faults.messages).toEqual(['before the throw', 'before the throw', 'after']);
    expect(claims(faults)).toEqual([false, false, false]);
  });

  test('refuses bad input', () => {
    expect(misuseOf(() => capture('a'))).toContain('fn is "a"');
    expect(misuseOf(() => capture(() => {}, { matches: 'a' }))).toContain('Did you mean "match"?');
    expect(misuseOf(() => capture(() => {}, { match: undefined }))).toContain('undefined is not a pattern');
    expect(misuseOf(() => capture(() => {}, /a/))).toContain('Make it an object');
  });
});

test('an inner matcher claims one of two warnings, and the other reaches the outer scope', () => {
  expect(() => expect(() => warnAll('a', 'b')).toEmitWarning('a')).toEmitExactFaults(['b']);
  expect(faults.messages).toEqual(['a', 'b']);
});

describe('silence', () => {
  test('keeps faults from every log', async () => {
    expect(() => expect(silence(() => warnAll('a'))).toBe(1)).not.toEmitFault();
    expect(await silence(() => sleep(1).then(() => warnAll('a', 'b')))).toBe(2);
    expect(faults.isEmpty).toBe(true);
  });

  test('with a pattern, leaves the rest', () => {
    silence(() => warnAll('a', 'b'), 'a');
    expect(faults.messages).toEqual(['b']);
  });

  test('does not blind a matcher inside it', () => {
    silence(() => expect(() => warnAll('a')).toEmitWarning('a'));
    expect(faults.isEmpty).toBe(true);
  });

  nodeTest('does not reach what the test does meanwhile', async () => {
    const pending = silence(() => sleep(5));
    warnAll('beside');
    await pending;
    expect(faults.messages).toEqual(['beside']);
  });
});

test('passThrough gives the value, and a scope inside it still records', () => {
  expect(passThrough(() => capture(() => warnAll('a')).faults.messages)).toEqual(['a']);
  expect(faults.isEmpty).toBe(true);
});

test('a scope inside passThrough keeps its faults from the log of the test', () => {
  passThrough(() => expect(() => console.warn('inner')).toEmitWarning('inner'));
  expect(faults).not.toHaveFault();
});

test("an unhandled error that capture shows is in the test's log too", async () => {
  const captured = await capture(async () => void Promise.reject(new Error('lost')));
  expect([captured.faults.messages, faults.claim().messages]).toEqual([['lost'], ['lost']]);
});
