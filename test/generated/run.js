// Runs a real runner on a generated project.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { cleanEnv } from '../support/env.js';

/** A run that takes this long is stopped, and so has died. */
const HANG_MS = 200_000;
const BINS = { jest: ['bin/jest.js'], vitest: ['vitest.mjs', 'run'] };

/** Writes these files, beside the reporter that the project's config has to list and a library that uses depd. */
export function writeProject(cwd, files) {
  const all = {
    'package.json': '{}',
    'library.cjs': "module.exports = (text) => { require('depd')('library')(text); };",
    ...files,
  };
  for (const [name, text] of Object.entries(all)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  }
  cpSync(new URL('reporter.cjs', import.meta.url), join(cwd, 'reporter.cjs'));
}

export function manifestPath(name, folder) {
  return createRequire(join(folder, 'index.js')).resolve(`${name}/package.json`);
}

/** `results` is what reporter.cjs has written. It is absent if the runner died, or had another reporter. A `script` starts the runner. */
export function runProject(cwd, { runner, node = process.execPath, args = [], env = {}, script }) {
  const output = join(cwd, 'results.json');
  rmSync(output, { force: true });
  const [bin, ...command] = BINS[runner];
  const all = [script ?? join(dirname(manifestPath(runner, cwd)), bin), ...command, ...args];
  return new Promise((resolve) => {
    execFile(
      node,
      all,
      { cwd, env: { ...cleanEnv(), ...env }, maxBuffer: 1e9, timeout: HANG_MS },
      (error, stdout, stderr) => {
        const results = existsSync(output) ? JSON.parse(readFileSync(output, 'utf8')) : undefined;
        resolve({
          code: error ? (error.code ?? error.signal) : 0,
          results,
          stdout,
          stderr,
          output: `${stdout}\n${stderr}`,
        });
      },
    );
  });
}
