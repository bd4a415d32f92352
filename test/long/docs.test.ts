import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { filesIn, NEEDS_ROW } from '../support/markdown';
import { createProject, RUNNERS, repo } from '../support/project';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(repo, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const textOf = (page) => readFileSync(join(repo, page), 'utf8');
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .trim()
    .replaceAll(' ', '-');

/** Shows that the page's setup and config have taken effect, also where it has no test of its own. */
const PROBE = "test('it records', () => expect(() => console.warn('w')).toEmitWarning());";
const BABEL = JSON.stringify({
  presets: [['@babel/preset-react', { runtime: 'automatic' }]],
  plugins: ['@babel/plugin-transform-modules-commonjs', '@babel/plugin-transform-dynamic-import'],
});

/** The examples are written for Vitest, and say in a comment what differs in Jest. */
const forJest = (source) =>
  source.replaceAll("from 'expect-faults/vitest'", "from 'expect-faults/jest'").replaceAll('vi.', 'jest.');

describe.skipIf(process.env.TEST_INSTALLATION).each(PAGES)('%s', (page) => {
  const all = Object.entries(filesIn(textOf(page)));
  const examples = all.filter(([name]) => !NEEDS_ROW.test(name));

  test('every example is a named file, and every link leads somewhere', () => {
    expect(textOf(page).match(/^\s*```([jt]s|vue|svelte)$/gm)?.length ?? 0).toBe(all.length);
    for (const [link, file, anchor] of textOf(page).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)) {
      const target = file ? join(dirname(page), file) : page;
      expect(existsSync(join(repo, target)), link).toBe(true);
      if (anchor)
        expect(
          textOf(target)
            .match(/(?<=^#+ ).*/gm)
            .map(anchorOf),
          link,
        ).toContain(anchor);
    }
  });

  test.each(examples.length > 0 ? RUNNERS : [])('its examples pass in %s, in strict mode', async (runner) => {
    const isJest = runner === 'jest';
    const own = isJest
      ? examples.filter(([name]) => !name.includes('.vitest.')).map(([name, text]) => [name, forJest(text)])
      : examples;
    const files = { ...Object.fromEntries(own), 'probe.test.js': PROBE, 'babel.config.json': BABEL };
    const setups = ['faults.setup.js', ...(isJest ? ['faults.setup.cjs'] : [])].filter((name) => name in files);
    const setupFiles = setups.length > 0 ? setups.map((name) => `./${name}`) : [`expect-faults/${runner}/setup`];
    const config = isJest
      ? {
          setupFilesAfterEnv: setupFiles,
          transform: undefined,
          transformIgnorePatterns: ['/node_modules/(?!intl-messageformat|@formatjs)'],
        }
      : { setupFiles };
    const { code, output } = await createProject(runner, files, {
      config,
      vite: { esbuild: { jsx: 'automatic' } },
    }).run({
      env: { EXPECT_FAULTS_UNCLAIMED: 'fail' },
    });
    const testFiles = Object.keys(files).filter((name) => /\.test\.jsx?$/.test(name)).length;
    expect(code, output).toBe(0);
    expect(output).toMatch(new RegExp(`Test (Files|Suites:) +${testFiles} passed`));
    expect(output).not.toMatch(/(warning|error|fatal) \((console|process|custom|rejection|exception)/);
  });
});
