// A strict suite over months of use.
import { describe, expect, test } from 'vitest';
import { pluginProject } from '../support/plugin';
import { expectFailuresByTitle, RUNNERS, runSample, sample } from '../support/project';
import { REACT_APP, REACT_MISTAKES, reactSettings } from '../support/react-app';
import { BASELINE, cli, reportingProject } from '../support/reporting';

const STRICT = "{ unclaimed: 'fail' }";
const entriesIn = (project, file = 'a.test.js') => Object.assign({}, ...Object.values(project.baseline()[file]));

describe.each(RUNNERS)('%s', (runner) => {
  test('an exceeded count lists the tests and lines that used the entry up, each try once', async () => {
    const old = "test('old one', () => { legacy(); });\ntest('old two', () => { for (const _ of [1, 2]) legacy(); });";
    const head = `import { legacy } from './lib'; ${runner === 'jest' ? 'jest.retryTimes(1);' : ''}\n`;
    const project = reportingProject(
      runner,
      { 'lib.js': "export const legacy = () => console.warn('slow');", 'a.test.js': head + old },
      { config: runner === 'vitest' ? { retry: 1 } : {} },
    );
    await project.update();
    project.write(
      'a.test.js',
      `${head}let tries = 0; test('the new test', () => { legacy(); expect(tries++).toBe(1); });\n${old}`,
    );
    const { failed, failure } = await project.run();
    // Jest tries the new test again after the others, when the entry is used up.
    expect(failed).toEqual(runner === 'jest' ? ['the new test', 'old two'] : ['old two']);
    expect(failure('old two')).toMatch(
      /allows 3 .*\n +- "the new test", a\.test\.js:2:\d+, through lib\.js:1:\d+\n +- "old one", a\.test\.js:3:.*\n +- "old two", a\.test\.js:4:.* \(2×\)\n/,
    );
  });

  test("a near miss shows a step of normalize, which joins the two as it is pasted, and an update keeps the entry's reason", async () => {
    const source = (id) => ({ 'a.test.js': `test('a', () => console.warn('job_${id} has no handler'));` });
    const project = reportingProject(runner, source(2));
    await project.update();
    project.write(BASELINE, project.read(BASELINE).replace('"count": 1', '"count": 1, "reason": "why"'));
    project.write('a.test.js', source(17)['a.test.js']);
    const text = (await project.run()).failure('a');
    expect(text).toMatch(/entry: job_2 has no handler\n +now: +job_17 has no handler/);
    const [option] = /normalize: .*/.exec(text);
    expect(option).toBe('normalize: [[/job_\\d+/g, "job_N"]]');
    project.write('ours.setup.ts', project.read('ours.setup.ts').replace('{ baseline', `{ ${option}, baseline`));
    expect((await project.run()).code).toBe(0);
    await project.update();
    expect(entriesIn(project)).toEqual({ 'job_N has no handler': { count: 1, reason: 'why' } });
  });

  test("a new entry has no error's fields, an earlier one that has them stays, and add drops nothing", async () => {
    const logging = (text, id) =>
      `test('${text}', () => console.error('${text}', Object.assign(new Error('refused', { cause: new Error('refused') }), { id: ${id} }), { kept: 1 }));`;
    const whole = 'old Error: refused {\n  id: 1,\n  [cause]: Error: refused\n} { kept: 1 }';
    const files = {
      'a.test.js': { 'a.test.js': { [whole]: { count: 1 }, gone: { count: 2 } } },
      'deleted.test.js': { 'x.js': { too: { count: 1 } } },
    };
    const project = reportingProject(runner, {
      'a.test.js': logging('old', 1) + logging('new', 1),
      [BASELINE]: JSON.stringify({ version: 1, files }),
    });
    const added = await project.run({ env: { EXPECT_FAULTS_BASELINE: 'add' } });
    expect([added.code, added.output]).toEqual([0, expect.stringContaining('1 added, 0 dropped')]);
    expect(entriesIn(project)).toEqual({
      [whole]: { count: 1 },
      gone: { count: 2 },
      'new Error: refused { kept: 1 }': { count: 1 },
    });
    expect(Object.keys(project.baseline())).toContain('deleted.test.js');
    project.write('a.test.js', logging('old', 1) + logging('new', 2));
    expect((await project.run()).code).toBe(0);
  });

  test('it keeps the argument that follows an error without fields', async () => {
    const logging = (status) =>
      `test('a', () => console.error(new Error('refused'), { url: 'x'.repeat(80), status: ${status} }));`;
    const project = reportingProject(runner, { 'a.test.js': logging(404) });
    await project.update();
    project.write('a.test.js', logging(500));
    expect((await project.run()).failed).toEqual(['a']);
  });

  test("a helper's skip beside one of the file's own keeps the entries", async () => {
    const project = reportingProject(runner, {
      'helper.js': 'export const dbTest = process.env.DB ? test : test.skip;',
      'a.test.js':
        "import { dbTest } from './helper.js'; dbTest('a', () => console.warn('live')); test.skip('b', () => {}); test('c', () => {});",
    });
    await project.run({ env: { EXPECT_FAULTS_BASELINE: 'update', DB: '1' } });
    await project.update();
    expect(entriesIn(project)).toEqual({ live: { count: 1 } });
  });

  test.runIf(!process.env.TEST_INSTALLATION).each([18, 19])("nor has it React %d's advice", async (react) => {
    const project = reportingProject(
      runner,
      { ...REACT_APP, 'a.test.jsx': REACT_MISTAKES },
      { ...reactSettings(runner), react },
    );
    await project.update();
    const messages = Object.keys(entriesIn(project, 'a.test.jsx'));
    expect(messages).toContainEqual(
      expect.stringMatching(/An update to Clock inside a test was not wrapped in act\(\.\.\.\)\.$/),
    );
    expect(messages.filter((message) => message.length > 140 || /https:|\[message\]/.test(message))).toEqual([]);
    expect((await project.run()).code).toBe(0);
  });

  describe('unused', () => {
    const rules = `[
      { match: 'needed by b', action: 'ignore' }, { match: 'dead', action: 'print', reason: 'was slow' }, { match: 'never', action: 'fail' },
      { match: 'experimental', action: 'ignore' }, { match: { channel: 'stream' }, action: 'ignore' }]`;
    const files = {
      'a.test.js': sample(`
        test('one', () => { faults.allow('absent'); console.info('this is experimental'); });
        test.each([true, false])('two %s', (warns) => { faults.allow('sometimes'); if (warns) console.warn('sometimes'); });`),
      'b.test.js': "test('three', () => console.warn('needed by b'));",
    };
    const projectWith = (reporter) =>
      reportingProject(runner, files, { setup: `{ unclaimed: 'fail', rules: ${rules} }`, reporter });
    const DEAD =
      /^Unused: 4 exemptions .*\n +rules\[1\], for "dead"\n +Reason: was slow\n +rules\[3\].*\n.*notices: true.*\n +rules\[4\].*\n.*needs the option streams.*\n +allow\("absent"\) at a\.test\.js:2:/m;

    test('lists what matched nothing in a whole run, says why where it can, and fails on request', async () => {
      const listing = projectWith({ json: 'faults.json', html: 'faults.html' });
      const { code, output } = await listing.run();
      expect([code, output]).toEqual([0, expect.stringMatching(DEAD)]);
      expect(listing.report().unused.map(({ match }) => match)).toEqual([
        '"dead"',
        '"experimental"',
        '{ channel: "stream" }',
        '"absent"',
      ]);
      expect(listing.read('faults.html')).toContain('was slow');
      const failing = await projectWith({ unused: 'fail' }).run();
      expect([failing.code, failing.failed]).toEqual([1, []]);
    });

    test.each([
      [['a.test']],
      [['-t', 'one']],
      [runner === 'jest' ? ['--testPathIgnorePatterns=b.test'] : ['--exclude=b.test.js']],
    ])('says nothing after %j', async (args) => {
      const { code, output } = await projectWith({ unused: 'fail' }).run({ args });
      expect([code, output.includes('Unused')], output).toEqual([0, false]);
    });

    test('calls no rule unused where a test has failed', async () => {
      const project = projectWith({});
      project.write('b.test.js', "test('three', () => { throw new Error('early'); });");
      expect((await project.run()).output).not.toContain('rules[');
    });

    test('says nothing for one shard, and all for the merged ones', async () => {
      const project = projectWith({ json: 'faults.json', unused: 'fail' });
      for (const shard of [1, 2]) {
        const { code, output } = await project.run({ args: [`--shard=${shard}/2`] });
        expect([code, output.includes('Unused')], output).toEqual([0, false]);
        project.write(`reports/${shard}.json`, project.read('faults.json'));
      }
      expect((await cli(project.root, ['merge', 'reports/1.json', '--unused', 'fail'])).code).toBe(0);
      const merged = await cli(project.root, ['merge', 'reports', '--unused', 'fail']);
      expect([merged.code, merged.output]).toEqual([1, expect.stringMatching(DEAD)]);
    });
  });

  test("the summary has failed faults first, and a dependency's message once", async () => {
    const files = {
      'node_modules/old/index.js': "exports.old = () => console.warn('old() is slow');",
      'a.test.js': `const { old } = require('old');
        test('noise', () => { for (let kind = 0; kind < 10; kind++) for (const _ of [1, 2]) console.warn('noise ' + kind); });
        test('calls', () => {\n${'old();\n'.repeat(5)}});
        test('matters', async () => { Promise.reject(new Error('lost')); await new Promise((done) => setTimeout(done, 5)); });`,
    };
    const { output } = await reportingProject(runner, files, { setup: undefined }).run();
    expect(output).toMatch(
      /^26 unclaimed faults.*\n +1× fatal.*lost\n.*, from your code, failed\n.*\n +20× warning \(console\): noise 0\n(.*\n){3} +5× warning \(console\): old\(\) is slow\n( +a\.test\.js:\d:1, raised by old\n){3} +… and 2 others\n +from a dependency or Node that your code uses, printed/m,
    );
  });

  test('line-by-line conversions of spy assertions', async () => {
    const source = `
      describe('under a guard', () => {
        const real = console.error;
        let guard;
        beforeEach(() => { console.error = guard = (...args) => real(...args); });
        afterEach(() => { expect(console.error).toBe(guard); console.error = real; });
        test('absence', () => { expect(faults).not.toHaveError({ channel: 'console' }); });
        test('a count', () => { console.error('once'); expect(faults).toHaveError({ message: 'once', times: 1 }); });
        test('fails: absence of what it passed on', () => { console.error('there'); expect(faults).not.toHaveError(); });
      });
      test('a guard that throws afterwards is not run on', () => {
        const real = console.warn;
        let thrown = 0;
        console.warn = function (...args) { real.apply(console, args); thrown++; throw new Error('no warnings'); };
        try { expect(() => {}).not.toEmitWarning(); } finally { console.warn = real; }
        expect(thrown).toBe(0);
      });
      test.each([
        ['chooses', (real) => (...args) => { if (!/act/.test(args[0])) real(...args); }],
        ['calls one that chooses', (real) => { const filter = (...args) => args[0] === 'act' || real(...args); return (...args) => filter(...args); }],
        ['calls something else', () => { const log = () => {}; return (...args) => log(...args); }],
        ['asks a filter first', (real) => { const skip = (text) => text === 'act'; return (...args) => skip(...args) || real(...args); }],
        ['passes on the first argument only', (real) => (text) => real(text)],
        ['changes an argument', (real) => (...args) => real(args[0] === 'act' ? '' : args)],
        ['sends it to another method', () => { const { error } = console; return (...args) => error(...args); }],
        ['drops the arguments', (real) => (...args) => real('redacted')],
      ])('it cannot tell under one that %s', (_, make) => {
        const real = console.warn;
        console.warn = make(real);
        try { expect(() => expect(faults).not.toHaveWarning()).toThrow('cannot tell'); } finally { console.warn = real; }
      });
      test('by position', () => { console.warn('only'); expect(faults.at(0)).toBeFault('only'); });
      test('fails: read by hand', () => { console.warn('only', 1); expect(faults.last.args).toEqual(['only', 1]); });
      test('fails: a snapshot', () => { console.warn('only'); expect(faults.messages.join()).toMatchInlineSnapshot('"only"'); });
      test('a snapshot of the claimed', () => { console.warn('only'); expect(faults.claim().messages.join()).toMatchInlineSnapshot('"only"'); });
      test('fails: never read', () => { console.warn('only'); });`;
    const result = await runSample(runner, source, { setup: STRICT });
    expectFailuresByTitle(result, 17);
    expect(result.failure('fails: absence of what it passed on')).toContain('Expected: no error');
    expect(result.failure('fails: read by hand')).toContain('Hint: reading a fault claims nothing');
    expect(result.failure('fails: a snapshot')).toContain('See "A snapshot of warnings"');
    expect(result.failure('fails: never read')).not.toContain('Hint');
  });
});

test("a pair of normalize fits in the plugin's options, and merged blobs make a whole run", async () => {
  const files = {
    'a.test.js': "test('a', () => console.warn('port ' + process.pid));",
    'b.test.js': "test('b', () => {});",
  };
  const project = pluginProject(
    "{ baseline: 'known.json', normalize: [[/port \\d+/, 'port N']], rules: [{ match: 'dead', action: 'ignore' }] }",
    files,
  );
  await project.run({ env: { EXPECT_FAULTS_BASELINE: 'update' } });
  for (const shard of [1, 2]) {
    const { code, output } = await project.run({ args: [`--shard=${shard}/2`, '--reporter=blob'] });
    expect([code, output.includes('Unused')], output).toEqual([0, false]);
  }
  expect((await project.run({ args: ['--merge-reports'] })).output).toContain('rules[0], for "dead"');
});
