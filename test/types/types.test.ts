import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createProject, exec, packageFolder } from '../support/project';

const source = (name) => readFileSync(new URL(name, import.meta.url), 'utf8');

const FIXTURE = `
  import { fixtures, test } from 'expect-faults/vitest';
  import type { FaultLog } from 'expect-faults';
  import { test as base } from 'vitest';
  import FaultReporter from 'expect-faults/vitest/reporter';
  import type { Reporter } from 'vitest/node';
  new FaultReporter({ onReport: (report) => report.faults[0]?.outcome }) satisfies Reporter;
  import { expectFaults } from 'expect-faults/vitest/plugin';
  import { defineConfig } from 'vitest/config';
  defineConfig({ plugins: [expectFaults(), expectFaults({ unclaimed: 'fail', html: 'faults.html', stale: 'fail' })] });
  test('a', ({ faults }) => void expectTypeOf(faults).toEqualTypeOf<FaultLog>());
  base.extend<{ faults: FaultLog }>({ ...fixtures })('b', ({ faults }) => void faults.length);`;

const SOURCES = [
  ['vitest', 'vitest', `import { expect } from 'vitest'; import 'expect-faults/vitest'; ${FIXTURE}`, []],
  ['vitest', "Vitest's globals", '', ['vitest/globals', 'expect-faults/vitest']],
  ['jest', '@jest/globals', "import { expect } from '@jest/globals'; import 'expect-faults/jest';", []],
  [
    'jest',
    '@jest/expect',
    "import { jestExpect as expect } from '@jest/expect'; import 'expect-faults/jest/setup';",
    [],
  ],
  ['jest', '@types/jest', '', ['jest', 'expect-faults/jest']],
  ['vitest', 'vitest and only an import of expect-faults', "import { expect } from 'vitest';", []],
  ['jest', '@jest/globals and only that import', "import { expect } from '@jest/globals';", []],
  ['jest', '@types/jest and only that import', '', ['jest']],
];

/** The errors in the sample and in this library's declarations. Those of other packages are their own affair. */
async function typeErrors(files, options, root = createProject('vitest', {}).root) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    target: 'es2022',
    module: 'nodenext',
    skipLibCheck: false,
    ...options,
  };
  const all = { ...files, 'tsconfig.json': JSON.stringify({ compilerOptions, files: Object.keys(files) }) };
  for (const [name, text] of Object.entries(all)) writeFileSync(join(root, name), text);
  const { output } = await exec([join(packageFolder('typescript'), 'bin/tsc')], { cwd: root });
  const isOurs = (error) => !/^\S*node_modules\/(?!expect-faults)/.test(error) || /TS(2428|2320|2430)/.test(error);
  return output.split(/\n(?=\S)/).filter((error) => error.trim() && isOurs(error));
}

test.each(SOURCES)('%s: the matchers are typed with %s', async (runner, _, header, types) => {
  const text = `${header.replaceAll('\n', ' ')} ${source('matchers.ts')}`;
  const name = runner === 'jest' ? 'matchers.cts' : 'matchers.mts';
  expect(await typeErrors({ [name]: text }, { types: ['node', ...types] })).toEqual([]);
});

test('the API is typed in ESM and CommonJS, with no types of Node or the DOM', async () => {
  const files = { 'api.mts': source('api.ts'), 'api.cts': source('api.ts') };
  expect(await typeErrors(files, { types: [], lib: ['es2022'] })).toEqual([]);
});

const USE =
  "import { faults } from 'expect-faults'; expect(faults).toHaveWarning('a');\n// @ts-expect-error\nexpect(faults).toHaveWarning(1);";

test('both kinds of module may be in one program', async () => {
  expect(await typeErrors({ 'a.mts': USE, 'b.cts': USE }, { types: ['node', 'jest', 'vitest/node'] })).toEqual([]);
});

test.each([
  ['neither runner', [], "import { faults } from 'expect-faults'; faults.at(0);"],
  ['only Vitest', ['vitest'], `import { expect } from 'vitest'; ${USE}`],
  ['only Jest', ['@jest/globals', 'expect'], `import { expect } from '@jest/globals'; ${USE}`],
])('there is no error where %s is installed', async (_, packages, text) => {
  const root = mkdtempSync(join(tmpdir(), 'expect-faults-types-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const part of ['package.json', 'dist'])
    cpSync(join(packageFolder('expect-faults'), part), join(root, 'node_modules/expect-faults', part), {
      recursive: true,
    });
  for (const name of packages) {
    mkdirSync(dirname(join(root, 'node_modules', name)), { recursive: true });
    symlinkSync(packageFolder(name), join(root, 'node_modules', name));
  }
  expect(await typeErrors({ 'a.mts': text }, { types: [] }, root)).toEqual([]);
});

test.skipIf(process.env.TEST_INSTALLATION)(
  "Playwright's test, expect and config are typed, also when merged",
  async () => {
    const files = { 'pages.mts': source('pages.ts'), 'pages.cts': source('pages.ts') };
    expect(await typeErrors(files, { types: ['node'] })).toEqual([]);
  },
);

test.skipIf(process.env.TEST_INSTALLATION)('a config that imports only withFaults takes faultOptions', async () => {
  const config = `import { defineConfig } from '@playwright/test';
    import { withFaults } from 'expect-faults/playwright/config';
    export default withFaults(defineConfig({ projects: [{ use: { faultOptions: { notices: true } } }] }));`;
  expect(await typeErrors({ 'config.mts': config }, { types: ['node'] })).toEqual([]);
});

test.skipIf(process.env.TEST_INSTALLATION)("what extends Playwright's test or expect can be declared", async () => {
  const text = `import { expect, mergeTests, test } from 'expect-faults/playwright';
    export const extended = expect.extend({ toBeKnown: () => ({ pass: true, message: () => '' }) });
    export const patient = expect.configure({ timeout: 1 });
    export const own = mergeTests(test, test.extend<{ name: string }>({ name: 'ann' }));`;
  expect(await typeErrors({ 'a.mts': text, 'a.cts': text }, { types: ['node'], declaration: true })).toEqual([]);
});

test('a wrong type is noticed', async () => {
  const errors = await typeErrors(
    { 'a.mts': "import { faults } from 'expect-faults'; faults.at('0');" },
    { types: [] },
  );
  expect(errors).toEqual([expect.stringContaining('TS2345')]);
});

test.skipIf(process.env.TEST_INSTALLATION)("unwrapOk and unwrapErr infer each library's payloads", async () => {
  expect(await typeErrors({ 'results.mts': source('results.ts') }, { types: ['node'], skipLibCheck: true })).toEqual(
    [],
  );
});
