import { describe, expect, test } from 'vitest';
import { createProject, RUNNERS, reactVersions } from '../support/project';
import { REACT_APP, REACT_IMPORTS, REACT_MISTAKES, reactSettings } from '../support/react-app';
import { reportingProject } from '../support/reporting';

describe.each(RUNNERS.flatMap((runner) => reactVersions().map((react) => [runner, react])))(
  '%s, React %d',
  (runner, react) => {
    const hasOwnerStacks = react >= 19;
    const settings = { ...reactSettings(runner), react };

    test('each usual mistake gives its line or its component at once, and stays known when an ancestor changes', async () => {
      const reporter = { json: 'faults.json', html: 'faults.html' };
      const project = reportingProject(
        runner,
        { ...REACT_APP, 'app.test.jsx': REACT_MISTAKES },
        { ...settings, reporter },
      );
      const { failure, output } = await project.run({ env: { CLASS: 'a' } });
      for (const [title, place, component] of [
        ['a missing key', hasOwnerStacks && 'src/List.jsx:3:', 'List'],
        ['an update outside act', 'src/Clock.jsx:6:', 'Clock'],
        ['bad nesting', hasOwnerStacks && 'src/Card.jsx:4:', 'Card'],
        ['a crashing child', 'src/Price.jsx:2:', 'Price'],
      ]) {
        const where = new RegExp(`${place ? `${place}\\d+, ` : ''}in <${component}>`);
        expect(failure(title).split('\n').slice(0, 5).join('\n'), output).toMatch(where);
        expect(output.slice(output.lastIndexOf('unclaimed faults'))).toMatch(where);
        expect(project.read('faults.html')).toContain(`"component":"${component}"`);
      }
      expect(failure('a crashing child')).toMatch(
        /left 1 fault[\s\S]*no price[\s\S]*The above error occurred in the <Price> component/,
      );
      expect(failure('a missing key').split('unique "key" prop').length).toBe(2);

      await project.update({ env: { CLASS: 'a' } });
      project.write('app.test.jsx', REACT_MISTAKES.replace('<Card />', '<main><Card /></main>'));
      project.write('src/Boundary.jsx', `${REACT_APP['src/Boundary.jsx']}Boundary.displayName = 'Renamed';`);
      const changed = await project.run({ env: { CLASS: 'b' } });
      expect(changed.code, changed.output).toBe(0);
    });

    test('from and component pick its faults, and a failure is quick to read', async () => {
      const files = {
        ...REACT_APP,
        'src/legacy/Old.js': `import { createElement, useState } from 'react';
          function Inner() { return createElement('ul', null, [createElement('li')]); }
          Inner.displayName = 'Fancy.List';
          export const Old = Inner;
          export function Plain() { return createElement('ol', null, [createElement('li')]); }
          function Kid({ set }) { set(1); return null; }
          export function Dad() { return createElement(Kid, { set: useState(0)[1] }); }`,
        'src/Orders.jsx': `export function Orders({ load }) {
          return <button onClick={() => load()}>{load()}</button>;
        }`,
        'a.test.jsx': `${REACT_IMPORTS} import { Dad, Old, Plain } from './src/legacy/Old'; import { Orders } from './src/Orders';
          const mocker = globalThis.vi ?? jest;
          test('by its displayName', () => { expect(() => render(<Old />)).toEmitError({ component: 'Fancy.List' }); });
          test('by its function', () => { expect(() => render(<Plain />)).toEmitError({ component: 'Plain' }); ${hasOwnerStacks ? "expect(() => render(<Dad />)).toEmitError({ component: 'Kid', where: ({ from }) => from.line === 6 });" : ''} });
          test('by a rule', () => { render(<Boundary><Price error={Object.assign(new Error('old'), { stack: 'Error: old\\n    at Old (/app/src/legacy/Old.js:2:3)' })} /></Boundary>); });
          test('fails: a rule with file', () => { render(<Boundary><Price /></Boundary>); });
          test('fails: a mock', () => { render(<Boundary><Orders load={mocker.fn(() => { throw new Error('offline'); })} /></Boundary>); });
          test('fails: a handler', () => {
            let calls = 0;
            render(<Orders load={() => { if (calls++) throw new Error('clicked'); }} />).container.firstChild.click();
          });
          test('fails: file for from', () => { expect(() => render(<p><div /></p>)).toEmitError({ file: 'a.test.jsx' }); });`,
      };
      const rules =
        "[{ match: { from: 'src/legacy/' }, action: 'ignore' }, { match: { file: 'src/Price.jsx', channel: 'console' }, action: 'ignore' }]";
      const result = await createProject(runner, files, {
        ...settings,
        setup: `{ unclaimed: 'fail', rules: ${rules} }`,
      }).run();
      const { failure, failed, output } = result;
      // React 18 reports a caught error to the window, so there its location is the line that threw.
      const byRule = hasOwnerStacks ? ['fails: a rule with file'] : [];
      expect(failed, output).toEqual([...byRule, 'fails: a mock', 'fails: a handler', 'fails: file for from']);
      for (const title of byRule) expect(failure(title)).toContain('Hint: { from: "src/Price.jsx" } would match');
      expect(failure('fails: file for from')).toContain('Hint: { from: "a.test.jsx" } would match');
      expect(failure('fails: a mock')).toMatch(/a\.test\.jsx:7:\d+, in <Orders>.*\n +called from src\/Orders\.jsx:2:/);
      expect(failure('fails: a mock')).not.toContain('[message]');
      expect(failure('fails: a handler')).toMatch(/… \d+ frames in react-dom/);
      expect(failure('fails: a handler').match(/node_modules/g) ?? []).toHaveLength(0);
    });

    test('a sync act needs no await, and an asserted or caught error is accounted for once', async () => {
      const source = `${REACT_IMPORTS}
      const mocker = globalThis.vi ?? jest;
      const stored = new Error('made elsewhere');
      test('a matcher', () => { expect(() => act(() => { console.warn('w'); })).toEmitWarning('w'); });
      test('capture', () => { expect(capture(() => act(() => { console.warn('w'); })).faults.messages).toEqual(['w']); });
      test('an async act', () => expect(() => act(async () => { await 0; console.warn('w'); })).toEmitWarning('w'));
      test('fails: an async act that is not awaited', async () => {
        expect(() => act(async () => {})).not.toEmitWarning();
        await new Promise((resolve) => setTimeout(resolve, 20));
      });
      test('a stored error', () => {
        render(<Boundary><Price error={stored} /></Boundary>);
        expect(faults).toHaveExactFaults([{ level: ['error', 'fatal'], where: (fault) => fault.error === stored }]);
      });
      test('toThrow', () => expect(() => render(<Price />)).toThrow('no price'));
      test('toThrow with a silent spy', () => {
        const spy = mocker.spyOn(console, 'error').mockImplementation(() => {});
        expect(() => render(<Price />)).toThrow('no price');
        spy.mockRestore();
      });`;
      const options = { ...settings, setup: "{ unclaimed: 'fail' }" };
      const { failed, tests, output } = await createProject(
        runner,
        { ...REACT_APP, 'a.test.jsx': source },
        options,
      ).run();
      expect([failed, Object.keys(tests).length], output).toEqual([['fails: an async act that is not awaited'], 7]);
    });

    test('a caught error that is held is printed once, with its summary', async () => {
      const source = `${REACT_IMPORTS} test('a', () => { void faults; render(<Boundary><Price /></Boundary>); });`;
      const { code, output } = await createProject(runner, { ...REACT_APP, 'a.test.jsx': source }, settings).run();
      expect(
        [code, output.match(/The above error occurred in the <Price>/g)?.length, output.match(/in <Price>/g)?.length],
        output,
      ).toEqual([0, 1, 1]);
    });
  },
);
