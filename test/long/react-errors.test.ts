import { describe, expect, test } from 'vitest';
import { createProject, expectFailuresByTitle, PRELUDE, RUNNERS, reactVersions } from '../support/project';
import { REACT_APP, reactSettings } from '../support/react-app';

const HEADER = `${PRELUDE}
  import { act, fireEvent, render } from '@testing-library/react';
  import { lazy, Suspense, useEffect, useState } from 'react';
  import { Boundary } from './src/Boundary';
  const Throws = ({ text }) => { throw new Error(text); };
  const caught = (text) => render(<Boundary><Throws text={text} /></Boundary>);
  const click = (error) => fireEvent.click(render(<button onClick={() => { throw error ?? new Error('in a handler'); }} />).container.firstChild);`;
const LIBRARY = "import { capture, faults, silence, thrownBy } from 'expect-faults'; void faults;";

describe.each(RUNNERS.flatMap((runner) => reactVersions().map((react) => [runner, react])))(
  '%s, React %d',
  (runner, react) => {
    const run = (source, setup = "{ unclaimed: 'fail' }") =>
      createProject(
        runner,
        { ...REACT_APP, 'a.test.jsx': HEADER + source },
        { ...reactSettings(runner), react, setup },
      ).run();

    test.runIf(react > 18)("finding a component's file runs no getter of a module", async () => {
      const files = {
        'node_modules/lazy/index.js':
          'let reads = 0; module.exports = () => reads; Object.defineProperty(module.exports, "heavy".trim(), { enumerable: true, get: () => reads++ });',
        'src/Slow.jsx':
          "import { Component } from 'react'; export class Slow extends Component { state = 1; render() { return null; } }",
        'src/index.js': "export { Slow } from './Slow';",
        'a.test.jsx': `${HEADER} import { Slow } from './src'; import reads from 'lazy';
          test('a state that is no object', () => {
            const before = reads();
            expect(() => render(<Slow />)).toEmitError({ from: 'src/Slow.jsx', component: 'Slow' });
            expect(reads()).toBe(before);
          });`,
      };
      const settings = { ...reactSettings(runner), react };
      expectFailuresByTitle(await createProject(runner, { ...REACT_APP, ...files }, settings).run(), 1);
    });

    test('no error is lost in another', async () => {
      const result = await run(`${LIBRARY}
      const stored = new Error('in a handler');
      test('each click is a fault', () => { for (const error of [undefined, undefined, stored, stored]) expect(() => click(error)).toEmitExactFaults(['in a handler']); });
      test('fails: a second click', () => { expect(() => click()).toEmitError(); click(); });
      test('each render is a fault', () => { caught('same'); caught('same'); expect(faults).toHaveExactFaults(['same', 'same']); });
      test('each component is a fault', () => {
        render(<><Boundary><Throws text="same" /></Boundary><Boundary><Throws text="same" /></Boundary></>);
        expect(faults).toHaveExactFaults(['same', 'same']);
      });
      test('an effect is one fault', () => {
        const Effect = () => useEffect(() => { throw new Error('in an effect'); }, []);
        render(<Boundary><Effect /></Boundary>);
        expect(faults).toHaveExactFaults(['in an effect']);
        expect(() => render(<Effect />)).toThrow('in an effect');
      });
      test('fails: a click before an asserted crash', () => { click(); expect(() => render(<Throws text="crash" />)).toThrow('crash'); });
      test('fails: a caught error before an asserted crash', () => { caught('crash'); expect(() => render(<Throws text="crash" />)).toThrow('crash'); });
      test('${react === 18 ? 'fails: ' : ''}a second crash in one render', () => expect(() => render(<><Throws text="one" /><Throws text="two" /></>)).toThrow());`);
      expectFailuresByTitle(result, 8);
      expect(result.failure('fails: a click before an asserted crash')).toMatch(
        /left 1 fault unclaimed:\n.*in a handler/,
      );
    });

    test('a caught error is on the console, for assertions and excuses alike', async () => {
      const source = `${LIBRARY}
      const onConsole = { channel: 'console' };
      test('asserted', () => expect(() => caught('a')).toEmitExactFaults([onConsole]));
      test('fails: absence', () => { faults.allow(); caught('a'); expect(faults).not.toHaveError(onConsole); });
      test('allowed', () => { faults.allow(onConsole); caught('a'); });
      test('by a rule', () => { caught('ruled'); });
      test('silenced', () => { silence(() => caught('a'), onConsole); expect(faults).not.toHaveFault(); });
      test('captured', () => expect(capture(() => caught('a'), { match: onConsole }).faults).toHaveError());
      test('fails: an uncaught error is not allowed with it', () => { faults.allow(onConsole); click(); });
      test('fails: nor ignored', () => { click(new Error('ruled')); });
      test('fails: nor silenced', () => { silence(() => click(), onConsole); });
      test('fails: under a spy that calls through', () => { const spy = mocker.spyOn(console, 'error'); caught('a'); spy.mockRestore(); });`;
      const rules = "[{ match: { channel: 'console', message: 'ruled' }, action: 'ignore' }]";
      expectFailuresByTitle(await run(source, `{ unclaimed: 'fail', rules: ${rules} }`), 10);
    });

    test('with the default options, a run that is red stays red', async () => {
      const source = `test('fails', () => { click(); expect(() => render(<Throws text="crash" />)).toThrow('crash'); });`;
      expectFailuresByTitle(await run(source, '{}'), 1);
    });

    test('a sync act is awaited if its caller awaits, and else is over at once', async () => {
      const result = await run(`${LIBRARY}
      // Outside act, React puts the rest of a render off once it has taken 5 ms, as it may on a busy machine.
      const start = performance.now(); performance.now = () => start;
      function page(Loaded = () => { console.warn('loaded'); return 'done'; }) {
        const Lazy = lazy(async () => ({ default: Loaded }));
        let setShown;
        const Page = () => { const [shown, set] = useState(false); setShown = set; return <Suspense fallback="wait">{shown && <Lazy />}</Suspense>; };
        const { container } = render(<Page />);
        faults.allow('wrapped in act');
        return { container, show: () => act(() => setShown(true)) };
      }
      const soon = () => act(() => { Promise.resolve().then(() => console.warn('soon')); });
      const now = () => act(() => { console.warn('now'); });
      test('capture', async () => {
        const { container, show } = page();
        expect((await capture(show)).faults).toHaveWarning('loaded');
        expect(container.textContent).toBe('done');
      });
      test('a matcher', async () => { await expect(page().show).toEmitWarning('loaded'); });
      test('a matcher that is returned', () => expect(page().show).toEmitWarning('loaded'));
      test('fails: absence', async () => { faults.allow(); await expect(page().show).not.toEmitWarning(); });
      test('the first microtask', async () => { await expect(soon).toEmitWarning('soon'); await silence(soon); expect(faults).toHaveExactFaults(['soon']); });
      test('not awaited', () => {
        expect(now).toEmitWarning('now');
        expect(faults.last.claimed).toBe(true);
        expect(() => act(() => {})).not.toEmitFault();
        expect(() => act(() => {})).not.toThrowFault();
        expect(capture(now).faults.messages).toEqual(['now']);
        expect(() => expect(now).not.toEmitWarning()).toThrow('Expected: no warning');
        faults.claim();
      });
      test('in nested scopes', async () => {
        expect(() => silence(now)).not.toEmitFault();
        expect(capture(() => silence(now, 'other')).faults.messages).toEqual(['now']);
        const { container, show } = page();
        await expect(() => silence(show, 'other')).toEmitWarning('loaded');
        expect((await capture(() => capture(soon))).value.faults.messages).toEqual(['soon']);
        expect(container.textContent).toBe('done');
      });
      test('fails: not awaited, and missing', () => { expect(() => act(() => {})).toEmitWarning('absent'); });
      test('fails: not awaited, and no throw', () => { thrownBy(() => act(() => {})); });
      test('fails: what comes after a scope is not its own', async () => { silence(now); capture(now); console.warn('after'); await sleep(5); });
      test('an update after it is still outside act', () => {
        let set; const Count = () => { [, set] = useState(0); return null; }; render(<Count />);
        expect(() => act(() => set(1))).not.toEmitFault();
        expect(() => set(2)).toEmitError('not wrapped in act');
      });
      test('fails: any other thenable', () => { expect(() => ({ then: (resolve) => setTimeout(resolve) })).not.toEmitFault(); });`);
      expectFailuresByTitle(result, 12);
      expect(result.failure('fails: not awaited, and missing')).toMatch(
        /at least 1 warning matching "absent"[\s\S]*a\.test\.jsx:\d+/,
      );
      expect(result.failure('fails: any other thenable')).toContain('not awaited');
    });
  },
);
