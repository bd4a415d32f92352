import { describe, expect, test } from 'vitest';
import { createProject, leak, majorOf, PRELUDE, RUNNERS, runSample, sample, timesPrinted } from '../support/project';

const quiet = (source) => ({ 'a.test.js': PRELUDE + source });

describe.each(RUNNERS)('%s', (runner) => {
  test('what went on at once is still there to assert on, if the log is loaded later', async () => {
    const source = `test('late', async () => {
      console.warn('printed', { at: 'once' });
      process.emitWarning('from node');
      require('depd')('lib')('from depd');
      Promise.reject(new Error('leak'));
      await sleep(5);
      const { faults } = require('expect-faults');
      expect(faults).toHaveExactFaults([{ message: "printed { at: 'once' }", file: 'a.test.js' }, 'from node', { message: /^from depd$/, deprecation: true }, 'leak']);
    });`;
    const { code, output } = await createProject(runner, quiet(source)).run();
    expect(code, output).toBe(0);
    expect(output).toMatch(/printed \{ at: 'once' \}\n(?!.*\(console\))/);
  });

  test("a matcher of the user's stays theirs in either order, and ours can be asked for", async () => {
    const own = (name) => `expect.extend({ ${name}: (value) => ({ pass: value === 'theirs', message: () => '' }) });`;
    const source = `import { matchers } from 'expect-faults'; import 'expect-faults/${runner}';
      test('theirs', () => { expect('theirs').toEmitError(); expect('theirs').toBeOk(); expect(() => console.warn('w')).toEmitWarning(); });
      test('ours', () => { expect.extend(matchers); expect({ ok: true, value: 1 }).toBeOk(1); });`;
    const { code, output } = await createProject(
      runner,
      { 'a.test.ts': source },
      { before: own('toEmitError'), after: own('toBeOk') },
    ).run();
    expect(code, output).toBe(0);
  });

  test("an earlier setup file's console guard is wrapped only while a fault is wanted", async () => {
    const before = "globalThis.guard = console.error = (text) => { throw new Error('guard: ' + text); };";
    const source = `test('theirs', () => {
      expect(console.error).toBe(guard);
      expect(() => expect(() => console.error('e')).toThrow('guard: e')).toEmitError('e');
      expect(console.error).toBe(guard);
    });`;
    const { code, output } = await createProject(runner, quiet(source), { before }).run();
    expect(code, output).toBe(0);
  });

  describe.each([
    ['does not use the library', PRELUDE],
    ['has loaded the log', sample('')],
  ])("in a file that %s, Node's warnings obey its flags", (_, header) => {
    const files = {
      'a.test.js': `${header}
        test('asserted', async () => { expect(() => process.emitWarning('claimed' + '!', 'DeprecationWarning')).toEmitDeprecation(); await sleep(5); });
        test('noise', async () => { process.emitWarning('known' + ' noise', { code: 'NOISE' }); await sleep(5); });
        test('unclaimed', async () => { process.emitWarning('old' + ' api', 'DeprecationWarning'); await sleep(5); });`,
    };

    test('--throw-deprecation', async () => {
      const { code, failed, output } = await createProject(runner, files).run({
        env: { NODE_OPTIONS: '--throw-deprecation' },
      });
      expect([code, failed], output).toEqual([1, ['unclaimed']]);
      expect(output).toContain('old api');
      expect(output).not.toContain('claimed!');
    });

    test('--redirect-warnings, --trace-warnings and --disable-warning', async () => {
      const project = createProject(runner, files);
      const env = {
        NODE_OPTIONS: `--redirect-warnings=${project.path('log')} --trace-warnings --disable-warning=NOISE`,
      };
      const { code, output } = await project.run({ env });
      expect([code, output]).toEqual([0, expect.not.stringMatching(/old api|known noise|claimed!/)]);
      expect(project.read('log')).toMatch(/^\(node:\d+\) DeprecationWarning: old api\n +at .*a\.test\.js:4:/);
      expect(project.read('log')).not.toMatch(/known noise|claimed!/);
    });
  });

  test('an unhandled error is erased by no retry, skip or expected failure, and the run shows why it is red', async () => {
    const failing = '(test.fails ?? test.failing)';
    const files = {
      'retry.test.js': `globalThis.vi ?? jest.retryTimes(1); let tries = 0; test('retried', () => { if (tries++ === 0) ${leak('retry')} });`,
      'failing.test.js': `${PRELUDE} ${failing}('fails by itself', async () => { ${leak('failing')} await sleep(2); throw new Error('own'); });`,
      'accepted.test.js': `${PRELUDE} ${failing}('fails by the fault alone', async () => { ${leak('accepted')} await sleep(2); });`,
      // Jest 29 is through with such a file before Node reports the rejection, which then ends the process.
      ...((runner === 'vitest' || majorOf('jest') > 29) && {
        'skipped.test.js': sample(`${leak('skipped')} test.skip('skipped', () => {});`),
      }),
    };
    const { code, output, tests } = await createProject(runner, files, {
      config: runner === 'vitest' ? { retry: 1 } : {},
    }).run();
    expect([code, tests['fails by the fault alone']], output).toEqual([1, 'passed']);
    for (const name of Object.keys(files)) {
      const text = name.replace('.test.js', ' leak');
      expect(output.includes(text), `${text}\n${output}`).toBe(name !== 'accepted.test.js');
    }
  });

  test.each([
    ['after a timer', 'await sleep(20);'],
    ['before Node would report it', ''],
  ])('a held rejection of beforeAll that is handled %s gives the exit code of the bare runner', async (_, wait) => {
    const source = `let promise; beforeAll(() => { promise = Promise.reject(new Error('early')); });
      test('first', () => {}); test('handles', async () => { ${wait} await promise.catch(() => {}); await sleep(5); });`;
    const [bare, ours] = await Promise.all([
      createProject(runner, quiet(source), { setup: false }).run(),
      runSample(runner, source),
    ]);
    expect(ours.code, ours.output).toBe(bare.code);
    if (runner === 'vitest') expect(bare.code).toBe(wait ? 1 : 0);
  });

  test('what is held is flushed when the process exits', async () => {
    // Vitest makes `process.exit` throw. After the event, nothing else may get a chance to print.
    const exit =
      runner === 'jest'
        ? 'process.exit(1);'
        : "process.emit('exit', 1); process.kill(process.pid, 'SIGKILL'); for (;;);";
    const { output } = await runSample(runner, `test('exits', () => { console.error('last' + ' words'); ${exit} });`);
    expect(timesPrinted(output, 'last words')).toBe(1);
  });
});

test.runIf(majorOf('jest') > 29)(
  'Jest: a file whose tests are all filtered out does not fail a strict run in silence',
  async () => {
    const files = {
      'a.test.js': "console.warn('at import'); test('one', () => {});",
      'b.test.js': "test('two', () => {});",
    };
    const { code, output } = await createProject('jest', files, { setup: "{ unclaimed: 'fail' }" }).run({
      args: ['-t', 'two'],
    });
    expect(code, output).toBe(0);
  },
);

describe('Vitest', () => {
  test('a comment in the config is no switch', async () => {
    const project = createProject('vitest', {
      'a.test.js': sample("test.fails('leaks', () => { Promise.reject(new Error('lost')); });"),
    });
    project.write(
      'vitest.config.mjs',
      `${project.read('vitest.config.mjs')}\n// Not dangerouslyIgnoreUnhandledErrors.`,
    );
    expect((await project.run()).code).toBe(0);
  });

  test('a false match in the search for its switches does no harm', async () => {
    const leaks =
      "test('leaks', async () => { Promise.reject(new Error('real' + ' leak')); await sleep(5); process.on('unhandledRejection', () => {}); });";
    const project = createProject('vitest', {
      ...quiet(leaks),
      'b.test.js': sample(`${leaks.replace('real', 'held')}`),
    });
    project.write('vitest.config.mjs', `${project.read('vitest.config.mjs')}\nconst unused = 'onUnhandledError';`);
    const { code, output } = await project.run();
    expect([code, output]).toEqual([1, expect.stringMatching(/(real leak[\s\S]*held leak|held leak[\s\S]*real leak)/)]);
  });

  test("an earlier setup file's spy on a built-in stays out of the named imports, and emitWarning is still seen there", async () => {
    const before = "import os from 'node:os'; vi.spyOn(os, 'hostname').mockReturnValue('fake');";
    const source = `import os, { hostname } from 'node:os'; import { emitWarning } from 'node:process';
      test('a', () => { vi.restoreAllMocks(); expect(hostname()).toBe(os.hostname()); expect(() => emitWarning('w')).toEmitWarning('w'); });`;
    const { code, output } = await createProject('vitest', { 'a.test.js': source }, { before }).run();
    expect(code, output).toBe(0);
  });

  test('concurrent tests keep their turn, and a spy on process.emit hears only real events', async () => {
    const source = `
      describe.concurrent('rows', () => { for (let n = 0; n < 7; n++) test('row ' + n, () => { expect.soft(n).toBe(n); }); });
      let spy;
      test('spies', async () => { spy = vi.spyOn(process, 'emit'); process.emitWarning('w'); await sleep(5); });
      test('heard', () => expect(spy.mock.calls.map(([event]) => event).filter((event) => !/message|Listener/i.test(event))).toEqual(['warning']));`;
    const { code, output } = await createProject('vitest', quiet(source), { config: { clearMocks: false } }).run();
    expect(code, output).toBe(0);
  });

  test('without isolation, each file holds its faults only if it imports the log itself', async () => {
    const claims = (name) =>
      sample(`test('${name}', () => { console.warn('claimed' + '!'); expect(faults).toHaveWarning(); });`);
    const files = {
      'a.test.js': claims('a'),
      'b.test.js': claims('b'),
      'c.test.js': "test('c', () => console.warn('plain'));",
    };
    const { code, output } = await createProject('vitest', files, {
      config: { isolate: false, fileParallelism: false },
    }).run();
    expect([code, output]).toEqual([0, expect.not.stringMatching(/claimed!|\(console\)/)]);
  });

  test('a benchmark may warn without limit', async () => {
    const noisy = "() => { console.warn('w'); }";
    const options = '{ iterations: 101000, time: 0, warmupIterations: 0, warmupTime: 0 }';
    const source =
      majorOf('vitest') < 5
        ? `import { bench } from 'vitest'; bench('noisy', ${noisy}, ${options});`
        : `test('noisy', ({ bench }) => bench('noisy', ${noisy}).run(${options}), 100_000);`;
    const project = createProject('vitest', { 'a.bench.js': source });
    const { code, output } = await project.run({ command: ['bench', '--run', '--silent'] });
    expect([code, output]).toEqual([0, expect.stringContaining('noisy')]);
  });
});

test('a retried test.failing does not take a leftover of its first try for the failure that it expects', async () => {
  const source = `jest.retryTimes(1); let tries = 0;
    test.failing('never fails', async () => {
      await sleep(5);
      if (++tries === 1) setTimeout(() => { throw new Error('leftover'); });
    });`;
  const { code, failure } = await createProject('jest', quiet(source)).run();
  expect([code, failure('never fails')]).toEqual([1, expect.stringContaining('leftover')]);
});
