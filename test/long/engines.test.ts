// Runs in the rows of the matrix for Firefox and WebKit, and compares their engine with Chromium.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { VUE_APP } from '../support/apps';
import { browserSource } from '../support/browser';
import { createProject, repo } from '../support/project';
import { UPDATE } from '../support/reporting';

const engine = process.env.TEST_ENGINE;
const FILES = {
  ...VUE_APP,
  'src/load.js': `export function load() {
  console.error('cannot load', new RangeError('bad config', { cause: new Error('no file') }));
  console.warn('using the defaults', { retries: 3, hosts: ['a'] });
}
export async function save() {
  throw new TypeError('not saved');
}`,
  'src/Rows.jsx': `import React from 'react';
export function Rows() {
  return <ul>
    {['a', 'b'].map((name) => <li>{name}</li>)}
  </ul>;
}`,
  'a.test.js': `import { render } from '@testing-library/react'; import { mount } from '@vue/test-utils'; import React from 'react';
import Cart from './src/Cart.vue'; import { load, save } from './src/load.js'; import { Rows } from './src/Rows.jsx';
test('logs', () => { load(); });
test('rejects', async () => { save(); await new Promise((resolve) => setTimeout(resolve, 50)); });
test('throws', async () => { setTimeout(() => { throw new Error('late'); }); await new Promise((resolve) => setTimeout(resolve, 50)); });
test('Vue', () => { mount(Cart); });
test('React', () => { render(React.createElement(Rows)); });`,
};

function projectOf(options) {
  const { imports, browser } = browserSource(4);
  const other = `{ enabled: true, screenshotFailures: false, provider: systemBrowser(), instances: [{ browser: '${engine}' }] }`;
  const config = `${imports} import vue from '@vitejs/plugin-vue'; import { expectFaults } from 'expect-faults/vitest/plugin';
    import { systemBrowser } from './engines.js';
    export default {
      plugins: [expectFaults(${options}), vue()],
      cacheDir: './cache/node_modules/.vite',
      server: { fs: { strict: false } },
      optimizeDeps: { include: ['vue', '@vue/test-utils', 'react', 'react/jsx-dev-runtime', '@testing-library/react'] },
      test: {
        globals: true, reporters: ['default', ['json', { outputFile: 'results.json' }]],
        browser: process.env.IN_CHROMIUM ? ${browser} : ${other},
      },
    };`;
  const provider = readFileSync(join(repo, 'test/support/engines.js'), 'utf8');
  return createProject('vitest', { ...FILES, 'engines.js': provider, 'vitest.config.mjs': config });
}

describe.runIf(engine)(`in ${engine}`, () => {
  test('a failure has its message and its line, and no raw frame or echo', async () => {
    const { failure, failed, output } = await projectOf("{ unclaimed: 'fail' }").run();
    expect(failed, output).toEqual(['logs', 'rejects', 'throws', 'Vue', 'React']);
    expect(failure('logs')).toMatch(/cannot load RangeError: bad config[\s\S]*src\/load\.js:2:/);
    expect(failure('rejects')).toMatch(/not saved[\s\S]*src\/load\.js:6:/);
    expect(failure('Vue')).toMatch(/src\/Cart\.vue:9:\d+, in <Price>/);
    expect(failure('React')).toMatch(/src\/Rows\.jsx:4:\d+, in <Rows>[\s\S]*unique "key"/);
    expect(output).not.toMatch(/@https?:\/\/|^stderr/m);
  });

  test('it writes the baseline that Chromium writes, and that admits its faults', async () => {
    const project = projectOf("{ baseline: 'known.json' }");
    await project.run({ env: UPDATE });
    const own = project.read('known.json');
    project.write('known.json', '{ "version": 1, "files": {} }');
    await project.run({ env: { ...UPDATE, IN_CHROMIUM: '1' } });
    expect(own).toBe(project.read('known.json'));
    expect(Object.keys(JSON.parse(own).files['a.test.js'])).toEqual(['src/Cart.vue', 'src/Rows.jsx', 'src/load.js']);
    // No baseline admits an unhandled error.
    const { failed, output } = await project.run();
    expect(failed, output).toEqual(['rejects', 'throws']);
  });
});
