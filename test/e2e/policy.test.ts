import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createProject, RUNNERS, runSample, sample, timesPrinted } from '../support/project';

describe.each(RUNNERS)('%s', (runner) => {
  test('one rule each for ignore, print and fail gives three outcomes, and the first match wins', async () => {
    const { failed, failure, output } = await runSample(
      runner,
      `test('ignored', () => console.warn('alpha', 'fault'));
      test('printed', () => console.warn('beta', 'fault'));
      test('failed', () => console.warn('gamma', 'fault'));
      test('first match', () => console.warn('alpha', 'gamma'));
      test('no rule', () => console.warn('delta', 'fault'));
      test('claimed', () => expect(() => console.warn('gamma')).toEmitWarning());
      test('a rule takes a fatal fault', () => { Promise.reject(new Error('alpha')); });`,
      {
        setup: `{ unclaimed: 'ignore', rules: [
          { match: 'alpha', action: 'ignore' },
          { match: /beta/, action: 'print' },
          { match: { message: 'gamma' }, action: 'fail', reason: 'gamma is banned' },
        ] }`,
      },
    );
    expect(failed).toEqual(['failed']);
    expect(failure('failed')).toMatch(/gamma fault[\s\S]*Reason: gamma is banned/);
    expect(['alpha', 'beta fault', 'delta'].map((text) => timesPrinted(output, text))).toEqual([0, 1, 0]);
  });

  test('throw stops at the call site, unless a scope or allow takes the fault, and cannot be swallowed', async () => {
    const { failed, failure, output } = await runSample(
      runner,
      `test('stops', () => { console.warn('here'); console.log('ran', 'on'); });
      test('swallowed', () => { try { process.emitWarning('hidden'); } catch {} });
      test('expected', () => expect(() => console.warn('w')).toEmitWarning('w'));
      test('not the expected one', () => expect(() => { console.warn('other'); console.warn('w'); }).toEmitWarning('w'));
      test('captured', () => expect(capture(() => { console.error('e'); return 1; }).value).toBe(1));
      test('allowed', () => { faults.allow('w'); console.warn('w'); });
      test('by a rule', () => console.warn('harmless'));`,
      { setup: "{ unclaimed: 'throw', rules: [{ match: 'harmless', action: 'ignore' }] }" },
    );
    expect(failed).toEqual(['stops', 'swallowed', 'not the expected one']);
    expect(failure('stops')).toContain('FaultError: warning (console): here');
    expect(failure('swallowed')).toMatch(/left 1 fault unclaimed:\n.*hidden/);
    expect(output).not.toContain('ran on');
  });

  test('echo prints each fault once, at once, claimed or not', async () => {
    const { code, output } = await runSample(
      runner,
      `test('echo', () => {
        expect(() => console.warn('is claimed')).toEmitWarning();
        console.warn('is left');
        passThrough(() => console.warn('end of', 'the test'));
      });`,
      { setup: '{ echo: true }' },
    );
    expect([code, timesPrinted(output, 'is claimed'), timesPrinted(output, 'is left')]).toEqual([0, 1, 1]);
    expect(output).toMatch(/is claimed[\s\S]*is left[\s\S]*end of the test/);
  });

  test('past its limit a test fails, saying so, and its code runs on', async () => {
    const { failed, failure, output } = await runSample(
      runner,
      `test('at the limit', () => { faults.allow(); for (let i = 0; i < 5; i++) console.warn('w'); });
      test('past it', () => { faults.allow(); for (let i = 0; i < 8; i++) console.warn('w'); console.log('ran', 'on'); });
      test('the next one', () => expect(() => console.warn('w')).toEmitWarning());`,
      { setup: '{ limit: 5 }' },
    );
    expect(failed).toEqual(['past it']);
    expect(failure('past it')).toContain('more than its limit of 5 faults; 3 more faults went unrecorded');
    expect(output).toContain('ran on');
  });

  test('bad options fail at setup, naming the key and the fix', async () => {
    const cases = [
      ["{ unclaimd: 'fail' }", 'Unknown key "unclaimd". Solution: Did you mean "unclaimed"?'],
      [
        "{ unclaimed: 'error' }",
        '"unclaimed" is "error". Solution: Make it one of "print", "fail", "throw", "ignore", "print-on-failure".',
      ],
      ["{ rules: { match: 'a' } }", '"rules" is { match: \'a\' }. Solution: Make it an array'],
      ["{ rules: [{ match: 'a' }] }", 'rules[0] Problem: "action" is undefined.'],
      ["{ rules: [{ action: 'fail' }] }", 'rules[0].match'],
      ["{ rules: [{ match: { mesage: 'a' }, action: 'fail' }] }", 'Did you mean "message"?'],
      ['{ normalize: (m) => m }', 'Make it an array, each item a pair [RegExp, replacement] or a function.'],
      ['{ baseline: true }', '"baseline" is true. Solution: Make it the path of a JSON file.'],
      ['{ limit: 0 }', '"limit" is 0. Solution: Make it a whole number from 1 up.'],
      ["{ echo: 'yes' }", '"echo" is "yes". Solution: Make it true or false.'],
      ['null', 'The options argument is null.'],
    ];
    const source = cases.map(([options], index) => `test('${index}', () => setup(${options}));`).join('\n');
    const { failure } = await runSample(runner, `import { setup } from 'expect-faults/${runner}';\n${source}`);
    for (const [index, [, text]] of cases.entries()) expect(failure(`${index}`).replace(/\s+/g, ' ')).toContain(text);

    const { code, output, tests } = await runSample(runner, "test('a', () => {});", { setup: '{ limit: -1 }' });
    expect([code, tests, output]).toEqual([1, {}, expect.stringContaining('"limit" is -1')]);
  });

  test("origin is right in pnpm's layout and in a workspace", async () => {
    const store = (name) => `node_modules/.pnpm/${name}@1.0.0/node_modules`;
    const project = createProject(runner, {
      [`${store('outer')}/outer/package.json`]: '{ "dependencies": { "inner": "1" } }',
      [`${store('outer')}/outer/index.js`]: `
        exports.warn = () => { console.warn('from outer'); };
        exports.viaInner = () => { require('inner').warn(); };
        exports.viaNode = () => { require('util').deprecate(() => {}, 'from node')(); };
        exports.callBack = (fn) => { fn(); };`,
      [`${store('inner')}/inner/package.json`]: '{}',
      [`${store('inner')}/inner/index.js`]: "exports.warn = () => { console.warn('from inner'); };",
      [`${store('peer')}/peer/index.js`]: "exports.warn = () => { console.warn('from a peer'); };",
      'packages/sibling/package.json': '{ "name": "sibling" }',
      'packages/sibling/index.js': "export const warn = () => { console.warn('from sibling'); };",
      'a.test.ts': sample(`
        import outer from 'outer';
        import { warn } from 'sibling';
        test('origins', () => {
          outer.warn(); outer.viaInner(); outer.viaNode(); outer.callBack(() => { console.warn('called back'); }); warn();
          expect([...faults].map((fault) => fault.origin)).toEqual(['direct', 'indirect', 'direct', 'self', 'self']);
          outer.callBack(require('./node_modules/.pnpm/peer@1.0.0/node_modules/peer').warn);
          expect(faults.last.origin).toBe('direct');
          expect(faults).toHaveWarning({ file: 'packages/sibling/index.js', times: 1 });
        });`),
    });
    const links = {
      'node_modules/outer': `${store('outer')}/outer`,
      [`${store('outer')}/inner`]: `${store('inner')}/inner`,
      'node_modules/sibling': 'packages/sibling',
    };
    for (const [link, target] of Object.entries(links)) {
      mkdirSync(dirname(project.path(link)), { recursive: true });
      symlinkSync(project.path(target), project.path(link), 'junction');
    }
    const { code, output } = await project.run();
    expect(code, output).toBe(0);
  });
});
