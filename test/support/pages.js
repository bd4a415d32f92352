// Serves an app on the loopback address, and runs Playwright Test against it.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { dirname, extname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { chromiumPath, onPath } from './browser.js';
import { cleanEnv } from './env.js';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };

/** Serves a folder, and a file with the query `delay` that many milliseconds late. `asked` lists the paths of all requests. */
export async function serve(folder) {
  const asked = [];
  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://localhost');
    const path = join(folder, pathname.replace(/\/$/, '/index.html'));
    asked.push(pathname);
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return response.writeHead(404).end();
    const content = readFileSync(path);
    response.setHeader('content-type', TYPES[extname(path)] ?? 'text/plain');
    setTimeout(() => response.end(content), Number(searchParams.get('delay')));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${server.address().port}`, asked, close };
}

/** The source of a config. `options` is that of the options of `withFaults`, or `false` for a config without it. */
export function configSource(options, config = {}) {
  const launchOptions = { executablePath: chromiumPath(), args: ['--disable-background-networking'] };
  const reporter = [['line'], ['json', { outputFile: 'results.json' }]];
  const given = { workers: 1, reporter, expect: { timeout: 1500 }, ...config, use: { launchOptions, ...config.use } };
  const source = `const config = ${JSON.stringify(given)}; config.use.baseURL = process.env.APP;\n`;
  return options === false
    ? `${source}export default config;`
    : `import { withFaults } from 'expect-faults/playwright/config';\n${source}export default withFaults(config, ${options});`;
}

/** The variables under which Playwright takes the system's ffmpeg for its own, which it cannot record a video without. */
export function ffmpegEnv(cwd) {
  const core = dirname(createRequire(join(cwd, 'index.js')).resolve('playwright-core/package.json'));
  const { revision } = JSON.parse(readFileSync(join(core, 'browsers.json'), 'utf8')).browsers.find(
    ({ name }) => name === 'ffmpeg',
  );
  const folder = join(cwd, '.browsers', `ffmpeg-${revision}`);
  if (mkdirSync(folder, { recursive: true }))
    symlinkSync(
      onPath(['ffmpeg'], 'FFMPEG'),
      join(folder, `ffmpeg-${process.platform === 'darwin' ? 'mac' : 'linux'}`),
    );
  return { PLAYWRIGHT_BROWSERS_PATH: dirname(folder) };
}

export function playwrightBin(cwd) {
  return join(dirname(createRequire(join(cwd, 'index.js')).resolve('@playwright/test/package.json')), 'cli.js');
}

const specsIn = ({ specs = [], suites = [] }) => [...specs, ...suites.flatMap(specsIn)];

/** `tests` has each test's status by its title, `tries(title)` its results, and `failure(title)` the errors of the last. */
export async function runPlaywright(
  cwd,
  { command = 'test', args = [], env = {}, node = process.execPath, timeout = 220_000 } = {},
) {
  const json = join(cwd, 'results.json');
  rmSync(json, { force: true });
  const options = { cwd, env: { ...cleanEnv(), ...env }, maxBuffer: 1e9, timeout };
  const ended = await new Promise((resolve) => {
    execFile(node, [playwrightBin(cwd), command, ...args], options, (error, stdout, stderr) => {
      const output = stripVTControlCharacters(`${stdout}\n${stderr}`);
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr, output });
    });
  });
  const specs = existsSync(json) ? specsIn(JSON.parse(readFileSync(json, 'utf8'))) : [];
  const words = { expected: 'passed', unexpected: 'failed' };
  const tests = Object.fromEntries(specs.map(({ title, tests: [{ status }] }) => [title, words[status] ?? status]));
  const tries = (title) => specs.find((spec) => spec.title === title).tests[0].results;
  const failure = (title) =>
    stripVTControlCharacters(
      tries(title)
        .at(-1)
        .errors.map(({ message }) => message)
        .join('\n'),
    );
  return { ...ended, tests, tries, failure };
}
