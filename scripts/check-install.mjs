// Installs the package outside the checkout, from `npm pack` and from a git URL of the last commit, and runs the
// README's first example there under both runners: as it stands, and with a wrong expectation.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { filesIn } from '../test/support/markdown.js';

const files = filesIn(readFileSync('README.md', 'utf8'));
const workspace = mkdtempSync(join(tmpdir(), 'expect-faults-install-'));

function check(name, specifier) {
  const cwd = join(workspace, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "private": true }');
  execFileSync('npm', ['install', '--save-dev', '--loglevel=error', specifier, 'vitest@4', 'jest@30'], {
    cwd,
    stdio: 'inherit',
  });
  for (const config of ['vitest.config.mjs', 'jest.config.mjs']) writeFileSync(join(cwd, config), files[config]);

  assert.match(String(execFileSync('npx', ['--no', '--', 'expect-faults', '--help'], { cwd })), /expect-faults merge/);

  const right = files['parse.test.js'];
  const wrong = right.replace('times: 1', 'times: 2');
  for (const [source, status, text] of [
    [right, 0, /1 passed/],
    [wrong, 1, /Expected: exactly 2 deprecations/],
  ]) {
    for (const command of [['vitest', 'run'], ['jest']]) {
      // Without a transform, Jest needs `require`.
      const required = source.replace(/^import (.*) from (.*);/m, 'const $1 = require($2);');
      writeFileSync(join(cwd, 'parse.test.js'), command[0] === 'jest' ? required : source);
      const result = spawnSync('npx', ['--no', ...command], {
        cwd,
        encoding: 'utf8',
        env: { ...process.env, NO_COLOR: '1' },
      });
      const output = result.stdout + result.stderr;
      assert.equal(result.status, status, output);
      assert.match(output, text);
      console.log(`from ${name}, ${command[0]}: ${status === 0 ? 'the example passes' : 'a wrong expectation fails'}`);
    }
  }
}

try {
  const packed = execFileSync('npm', ['pack', '--silent', '--pack-destination', workspace], { encoding: 'utf8' });
  check('tarball', join(workspace, packed.trim().split('\n').at(-1)));
  check('git', `git+${pathToFileURL(process.cwd())}`);
} finally {
  rmSync(workspace, { recursive: true, force: true });
}
