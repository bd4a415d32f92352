// Runs generated apps that each have one mistake at a known line, and counts where the report puts it.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { choicesFor } from '../generated/random.js';
import { ANGULAR_WORKSPACE } from '../support/angular-workspace.js';
import { browserSource } from '../support/browser.js';
import { cleanEnv } from '../support/env.js';
import { angularApp } from './angular.js';
import { reactApp } from './react.js';
import { svelteApp } from './svelte.js';
import { vueApp } from './vue.js';

const VUE = {
  app: vueApp,
  imports: "import vue from '@vitejs/plugin-vue'; import jsx from '@vitejs/plugin-vue-jsx';",
  plugins: 'vue(), jsx()',
};

export const SUBJECTS = {
  Vue: VUE,
  'Vue in Chromium': { ...VUE, inBrowser: ['vue', '@vue/test-utils'] },
  React: { app: reactApp },
  Svelte: {
    app: svelteApp,
    imports:
      "import { svelte } from '@sveltejs/vite-plugin-svelte'; import { svelteTesting } from '@testing-library/svelte/vite';",
    plugins: 'svelte(), svelteTesting()',
  },
  'Angular under ng test': {
    app: angularApp(true),
    files: ANGULAR_WORKSPACE,
    command: ['@angular/cli', 'bin/ng.js', 'test', '--watch=false'],
  },
  'Angular without the CLI': {
    app: angularApp(false),
    files: { 'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true } }' },
  },
};

function configOf({ imports = '', plugins = '', inBrowser, command }) {
  const { imports: provider = '', browser } = inBrowser ? browserSource(5) : {};
  return `${imports} ${provider} import { expectFaults } from 'expect-faults/vitest/plugin';
    export default {
      plugins: [expectFaults({ unclaimed: 'fail', json: 'faults.json' }), ${plugins}],
      cacheDir: './cache/node_modules/.vite',
      server: { fs: { strict: false } },
      optimizeDeps: { include: ${JSON.stringify(inBrowser ?? [])} },
      test: { ${command ? '' : `globals: true, ${browser ? `browser: ${browser}` : "environment: 'jsdom'"}`} },
    };`;
}

function write(root, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text.replace('§', ''));
  }
}

/** A test's own line is all that is shown where the file is unknown, so it counts as none. */
function judge({ from, component, testFile }, wanted) {
  const grade = (found, right) => (found === undefined ? 'none' : found === right ? 'right' : 'wrong');
  const file = grade(from?.file === testFile ? undefined : from?.file, wanted.file);
  return {
    file,
    line: file === 'right' ? grade(from.line, wanted.line) : file,
    component: grade(component, wanted.component),
  };
}

/** Gives for each app its `kind`, and `right`, `none` or `wrong` for `file`, `line` and `component`: the worst of its faults. */
export async function measure({ name, seed, from = 0, count, parent, node = process.execPath }) {
  const subject = SUBJECTS[name];
  const root = mkdtempSync(join(parent, 'places-'));
  write(root, { 'package.json': '{ "type": "module" }', 'vitest.config.mjs': configOf(subject), ...subject.files });
  const apps = Array.from({ length: count }, (_, index) => {
    const folder = `src/app${from + index}`;
    const { files, ...app } = subject.app(choicesFor(seed, from + index));
    write(join(root, folder), files);
    const [file, text] = Object.entries(files).find(([, each]) => each.includes('§'));
    return { ...app, folder, file: `${folder}/${file}`, line: text.split('§')[0].split('\n').length };
  });

  const [runner, bin, ...args] = subject.command ?? ['vitest', 'vitest.mjs', 'run'];
  const script = join(dirname(createRequire(join(root, 'a.js')).resolve(`${runner}/package.json`)), bin);
  const options = { cwd: root, env: { ...cleanEnv(), NG_CLI_ANALYTICS: 'false' }, maxBuffer: 1e9 };
  const output = await new Promise((resolve) =>
    execFile(node, [script, ...args], options, (_, ...texts) => resolve(texts.join(''))),
  );
  if (!existsSync(join(root, 'faults.json'))) throw new Error(`The apps of ${name} left no report.\n${output}`);

  const { faults } = JSON.parse(readFileSync(join(root, 'faults.json'), 'utf8'));
  return apps.map((app) => {
    const own = faults.filter(({ testFile, test }) => test && testFile.startsWith(`${app.folder}/`));
    if (own.length === 0)
      throw new Error(`${name}: ${app.folder} (${app.kind}) raised no fault.\n${output.slice(-4000)}`);
    const grades = own.map((fault) => judge(fault, app));
    const worst = (part) => ['wrong', 'none', 'right'].find((grade) => grades.some((each) => each[part] === grade));
    const found = own.map((fault) => `${fault.from?.file}:${fault.from?.line} in ${fault.component}`).join('; ');
    return {
      kind: app.kind,
      wanted: `${app.file}:${app.line}`,
      found,
      file: worst('file'),
      line: worst('line'),
      component: worst('component'),
    };
  });
}
