// Real dev servers and their builds. They are installed in rows of the matrix.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { cleanEnv } from '../support/env';
import { serve } from '../support/pages';
import { pageProject, spec } from '../support/playwright';
import { exec, isInstalled, majorOf, node, packageFolder } from '../support/project';
import { UPDATE } from '../support/reporting';

const OFFLINE = { NEXT_TELEMETRY_DISABLED: '1' };

/** Runs the project's tests against a server that these arguments start. */
async function runAgainst(project, args, env) {
  const { url, close } = await serve(project.root);
  close();
  const options = { cwd: project.root, env: { ...cleanEnv(), ...OFFLINE }, stdio: 'ignore', detached: true };
  const server = spawn(node, [...args, '--port', new URL(url).port], options);
  const ended = once(server, 'close');
  const stop = () => server.exitCode === null && server.signalCode === null && process.kill(-server.pid, 'SIGKILL');
  onTestFinished(stop);
  await expect.poll(() => fetch(url).then(({ ok }) => ok), { timeout: 120_000, interval: 300 }).toBe(true);
  const result = await project.run({ env: { ...env, APP: url } });
  stop();
  await ended;
  return result;
}

const placesIn = (project) =>
  Object.fromEntries(
    project
      .json('faults.json')
      .faults.map(({ message, from, origin }) => [message, `${from?.file}:${from?.line} ${origin}`]),
  );

describe.skipIf(!isInstalled('webpack-dev-server'))("behind webpack's dev server", () => {
  test.each([
    ['eval-source-map', 3, 4],
    ['eval-cheap-module-source-map', 3, 4],
    ['source-map', 3, 4],
    ['eval', undefined, undefined],
  ])('the devtool %s gives the lines %s and %s', async (devtool, warning, error) => {
    const files = {
      'public/index.html': '<body><script src="/main.js"></script>',
      'src/other.js': "export const text = 'warned';",
      'src/index.js': "import { text } from './other.js';\n\nconsole.warn(text);\nthrow new Error('thrown');",
      'webpack.config.js': `module.exports = { mode: 'development', devtool: '${devtool}', devServer: { host: '127.0.0.1' } };`,
      'a.spec.js': spec("test('a', async ({ page }) => { await page.goto('/'); });"),
    };
    const options =
      "{ unclaimed: 'fail', json: 'faults.json', rules: [{ match: { file: 'src/index.js', level: 'fatal' }, action: 'ignore' }] }";
    const project = pageProject(files, options);
    const result = await runAgainst(project, [join(packageFolder('webpack'), 'bin/webpack.js'), 'serve']);
    expect(placesIn(project)).toEqual({ warned: `src/index.js:${warning} self`, thrown: `src/index.js:${error} self` });
    expect(result.failure('a')).toMatch(
      new RegExp(`left 1 fault.*\\n.*warned\\n +src/index.js${warning ? ':3:' : '\\n'}`),
    );
    expect(result.output).not.toMatch(/index\.js:0|webpack(-internal)?:/);
  });
});

test.skipIf(!isInstalled('next'))(
  "a baseline from Next's dev server holds against its build, with maps and without",
  async () => {
    // React 18 tells of a crash in quite another way in production.
    const files = {
      'next.config.js':
        "module.exports = { productionBrowserSourceMaps: !process.env.NO_MAPS, allowedDevOrigins: ['127.0.0.1'] };",
      'app/layout.jsx': 'export default ({ children }) => <html><body>{children}</body></html>;',
      'app/page.jsx': `'use client';
      import { Component, useEffect, useState } from 'react';
      function Bomb() {
        throw new Error('crashed');
      }
      export default function Page() {
        const [step, setStep] = useState(0);
        useEffect(() => setStep(1), []);
        function act() {
          console.warn('warned');
          console.error('logged', new TypeError('refused'));
          Promise.reject(new Error('rejected'));
          if (location.search) console.warn('new');
          setStep(${majorOf('react') < 19 ? 3 : 2});
        }
        return <main><p>{typeof window}</p>{step > 0 && <button onClick={act}>act</button>}<Boundary>{step === 2 && <Bomb />}{step === 3 && <h1>caught</h1>}</Boundary></main>;
      }
      class Boundary extends Component {
        state = {};
        static getDerivedStateFromError = (error) => ({ error });
        render = () => (this.state.error ? <h1>caught</h1> : this.props.children);
      }`,
      'a.spec.js': spec(`test('a', async ({ page }) => {
      await page.goto(process.env.NEW ? '/?new' : '/');
      await page.getByText('act', { exact: true }).dispatchEvent('click');
      await page.getByText('caught', { exact: true }).waitFor({ state: 'attached' });
    });`),
    };
    const project = pageProject(files, "{ baseline: 'known.json', json: 'faults.json' }", { timeout: 120_000 });
    const next = join(packageFolder('next'), 'dist/bin/next');
    const run = (command, env) => runAgainst(project, [next, command, '--hostname', '127.0.0.1'], env);
    const build = async (env) => {
      const { code, output } = await exec([next, 'build'], { cwd: project.root, env: { ...OFFLINE, ...env } });
      expect(code, output).toBe(0);
    };
    const places = {
      warned: 'app/page.jsx:10 self',
      'logged TypeError: refused': 'app/page.jsx:11 self',
      rejected: 'app/page.jsx:12 self',
    };

    await run('dev', UPDATE);
    expect(placesIn(project)).toMatchObject(places);
    expect(project.read('known.json')).toMatch(/Hydration failed|Text content does not match/);
    await build();
    const mapped = await run('start');
    expect(mapped.code, mapped.output).toBe(0);
    expect(placesIn(project)).toMatchObject(places);
    await build({ NO_MAPS: '1' });
    const grown = await run('start', { NEW: '1' });
    expect(grown.failure('a')).toMatch(/left 1 fault unclaimed:\n +- warning \(console\): new\n/);
  },
);
