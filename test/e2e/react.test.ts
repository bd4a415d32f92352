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
      const changed = await project.run({ env: { CLASS: 'b' } });
      expect(changed.code, changed.output).toBe(0);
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
