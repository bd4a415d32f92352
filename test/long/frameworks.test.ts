import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkPlanted } from '../planted/check';
import { angularProject } from '../support/angular';
import { ANGULAR_APP, SVELTE_APP, VUE_APP } from '../support/apps';
import { browserSource } from '../support/browser';
import { filesIn } from '../support/markdown';
import {
  createProject,
  exec,
  expectFailuresByTitle,
  isInstalled,
  node,
  packageFolder,
  repo,
  scratch,
} from '../support/project';

const SLEEP = 'const sleep = () => new Promise((resolve) => setTimeout(resolve, 30));';
const STRICT = "{ unclaimed: 'fail', json: 'faults.json', html: 'faults.html' }";
const BASELINE = "{ baseline: 'known.json' }";
const PLUGINS = {
  vue: ["import vue from '@vitejs/plugin-vue';", 'vue()'],
  svelte: [
    "import { svelte } from '@sveltejs/vite-plugin-svelte'; import { svelteTesting } from '@testing-library/svelte/vite';",
    'svelte(), TESTING',
  ],
  angular: ['', ''],
};

function projectOf(framework, files, options, place = 'jsdom') {
  const { imports = '', browser } = place === 'jsdom' ? {} : browserSource(5);
  const config = `${PLUGINS[framework][0]} ${imports} import { expectFaults } from 'expect-faults/vitest/plugin';
    export default {
      plugins: [expectFaults(${options}), ${PLUGINS[framework][1].replace('TESTING', browser ? '' : 'svelteTesting()')}],
      define: ${browser ? "{ 'process.env': {} }" : '{}'},
      cacheDir: './cache/node_modules/.vite',
      server: { fs: { strict: false } },
      test: {
        globals: true, reporters: ['default', ['json', { outputFile: 'results.json' }]],
        ${browser ? `browser: ${browser}` : "environment: 'jsdom'"},
      },
    };`;
  return createProject('vitest', { ...files, 'vitest.config.mjs': config });
}

/** Each place has to stand in the first five lines of its failure, and the same in the report. */
function expectPlaces(project, { failure, output }, places) {
  const { faults } = JSON.parse(project.read('faults.json'));
  for (const [title, [file, line, component]] of Object.entries(places)) {
    const place = `${file}${line ? `:${line}:\\d+` : ''}, in <${component}>`;
    expect(failure(title).split('\n').slice(0, 5).join('\n'), output).toMatch(new RegExp(`^ +${place}`, 'm'));
    const reported = faults.find((fault) => fault.test === title);
    expect([reported.from.file, reported.from.line, reported.component]).toEqual([file, line, component]);
  }
}

describe.runIf(isInstalled('@vue/test-utils'))('Vue', () => {
  const head = `import { h } from 'vue'; import { mount } from '@vue/test-utils'; import { render } from '@testing-library/vue'; import { faults } from 'expect-faults'; ${SLEEP}
    ${['Cart', 'Layout', 'Page', 'Price', 'Shop', 'Totals', 'Watcher'].map((name) => `import ${name} from './src/${name}.vue';`).join(' ')}`;

  test.each(['jsdom', 'Chromium'])('each usual mistake leads to its file, in %s', async (place) => {
    const source = `${head}
      test('fails: a wrong prop', () => { faults.allow('Missing required'); mount(Cart); });
      test('fails: a missing prop', () => { faults.allow('Invalid prop'); render(Cart); });
      test('fails: one of two tags', () => { mount(Totals); });
      test('fails: a prop from the test', () => { mount(Price, { props: { amount: 'x' } }); });
      test('fails: an injection', () => { mount(Shop); });
      test('fails: an unknown tag', () => { mount(Page); });
      test('fails: a watcher', async () => { mount(Watcher).find('button').element.click(); await sleep(); });
      test('fails: a handler', async () => { mount(Watcher).find('a').element.click(); await sleep(); });
      test('fails: a slot from the test', () => { mount(Layout, { slots: { default: () => h(Price, { amount: 'bad' }) } }); });
      test('fails: a dynamic tag', () => { mount(Layout, { props: { dynamic: true } }); });
      test('fails: a swallowed error', async () => { await mount(Watcher).find('button').trigger('click').catch(() => {}); });
      test('an asserted throw', async () => { await expect(mount(Watcher).find('button').trigger('click')).rejects.toThrow('watcher broke'); });
      test('one error is one fault', async () => {
        mount(Watcher).find('button').element.click();
        await sleep();
        expect(faults).toHaveExactFaults([{ message: 'watcher broke', component: 'Watcher', channel: 'console' }]);
        expect(faults).toHaveError('Unhandled error during execution of watcher callback');
      });`;
    const project = projectOf('vue', { ...VUE_APP, 'a.test.js': source }, STRICT, place);
    const result = await project.run();
    expectFailuresByTitle(result, 13);
    expectPlaces(project, result, {
      'fails: a wrong prop': ['src/Cart.vue', 9, 'Price'],
      'fails: one of two tags': ['src/Totals.vue', place === 'jsdom' ? 4 : undefined, 'Price'],
      'fails: a prop from the test': ['a.test.js', 6, 'Price'],
      'fails: an injection': ['src/theme/index.vue', 4, 'ThemedBox'],
      'fails: an unknown tag': ['src/Page.vue', 5, 'Page'],
      'fails: a dynamic tag': ['src/Layout.vue', 7, 'Price'],
      'fails: a swallowed error': ['src/Watcher.vue', undefined, 'Watcher'],
      'fails: a watcher': ['src/Watcher.vue', 5, 'Watcher'],
      'fails: a handler': ['src/Watcher.vue', 9, 'Watcher'],
    });
    expect(result.failure('fails: a missing prop')).toContain('src/Cart.vue:10:5, in <Price>');
    expect(result.failure('fails: a slot from the test')).not.toContain('Layout.vue');
    expect(result.failure('fails: an unknown tag')).not.toMatch(/Page\.vue:(?!5:)/);
    expect(result.output).toMatch(/^11 unclaimed faults: 11 failed$/m);
  });

  test('a known warning stays known when its ancestors change, also under the whole trace of an earlier entry', async () => {
    const project = projectOf(
      'vue',
      { ...VUE_APP, 'a.test.js': `${head} test('shop', () => { mount(Shop); });` },
      BASELINE,
    );
    await project.run({ env: { EXPECT_FAULTS_BASELINE: 'update' } });
    const short = '[Vue warn]: injection \\"theme\\" not found.\\n  at <ThemedBox>';
    expect(project.read('known.json')).toContain(`"${short}"`);
    project.write('src/Shop.vue', VUE_APP['src/Shop.vue'].replace('title="a"', 'title="b" class="wide"'));
    expect((await project.run()).code).toBe(0);

    const whole =
      '[Vue warn]: injection \\"theme\\" not found. \\n  at <ThemedBox title=\\"a\\" > \\n  at <Shop ref=\\"VTU_COMPONENT\\" > \\n  at <VTUROOT>';
    const earlier = project.read('known.json').replace(short, whole);
    project.write('known.json', earlier);
    expect((await project.run()).code).toBe(0);
    await project.run({ env: { EXPECT_FAULTS_BASELINE: 'update' } });
    expect(project.read('known.json')).toBe(earlier);
  });
});

describe.runIf(isInstalled('svelte'))('Svelte', () => {
  const head = `import { fireEvent, render, screen } from '@testing-library/svelte'; ${SLEEP}
    ${['Boom', 'Form', 'Parent', 'Same', 'Twice'].map((name) => `import ${name} from './src/${name}.svelte';`).join(' ')}`;
  const RENAME = "async () => { render(Parent); await fireEvent.click(screen.getByText('rename')); }";

  test.each(['jsdom', 'Chromium'])('each usual mistake leads to its file, in %s', async (place) => {
    const source = `${head}
      test('fails: ownership', ${RENAME});
      test('fails: equality', () => { render(Same); });
      test('fails: a binding', () => { render(Form); });
      test('fails: an effect', async () => { render(Boom); await fireEvent.click(screen.getByText('go')); await sleep(); });
      test('fails: a key', async () => { setTimeout(() => render(Twice)); await sleep(); });
      test('an asserted throw', () => { expect(() => render(Twice)).toThrow('each_key_duplicate'); });`;
    const project = projectOf('svelte', { ...SVELTE_APP, 'a.test.js': source }, STRICT, place);
    const result = await project.run();
    expectFailuresByTitle(result, 6);
    expectPlaces(project, result, {
      'fails: ownership': ['src/Child.svelte', 4, 'Child'],
      'fails: equality': ['src/Same.svelte', 5, 'Same'],
      'fails: a binding': ['src/Form.svelte', 5, 'Form'],
      'fails: an effect': ['src/Boom.svelte', 4, 'Boom'],
    });
    expect(result.failure('fails: a key')).toMatch(/src\/Twice\.svelte(:1:\d+)?, in <Twice>/);
    expect(result.failure('fails: a key').split('svelte.dev')).toHaveLength(2);
    expect(result.output).not.toMatch(/(Child|Form)\.svelte:\d\d/);
    expect(result.failure('fails: an effect').split('effect broke')).toHaveLength(2);
    expect(result.output).toMatch(/^5 unclaimed faults: 5 failed$/m);
  });

  test('a known warning stays known under another parent', async () => {
    const source = `${head} test('rename', ${RENAME});`;
    const project = projectOf(
      'svelte',
      { ...SVELTE_APP, 'src/Owner.svelte': SVELTE_APP['src/Parent.svelte'], 'a.test.js': source },
      BASELINE,
    );
    await project.run({ env: { EXPECT_FAULTS_BASELINE: 'update' } });
    project.write('a.test.js', source.replace('/Parent.svelte', '/Owner.svelte'));
    const { code, output } = await project.run();
    expect([code, output]).toEqual([0, expect.stringContaining('covers 1 known fault')]);
  });
});

describe.runIf(isInstalled('@angular/cli'))('Angular', () => {
  test('its swallowed and asserted crashes are among the planted faults', async () => {
    const settings = { runner: 'vitest', seed: 1, count: 2, parent: scratch, node, only: { environment: ['jsdom'] } };
    expect(await checkPlanted(settings)).toMatchObject({ failures: [], projects: 2 });
  });

  const spec = (more = '') => `import '@angular/compiler'; import { TestBed } from '@angular/core/testing'; ${more}
    import { fireEvent, render, screen } from '@testing-library/angular'; ${SLEEP}
    ${['Buy', 'List', 'Page', 'Price'].map((name) => `import { ${name} } from './${name.toLowerCase()}';`).join(' ')}
    function broken() { const fixture = TestBed.createComponent(Price); fixture.componentInstance.shown.set(true); return fixture; }
    test('fails: a handler', async () => { await render(Buy); fireEvent.click(screen.getByText('buy')); });
    test('fails: a template', async () => { broken(); await sleep(); });
    test('fails: a key', async () => { const { fixture } = await render(List); fixture.componentInstance.items.set(['c', 'c', 'd']); await fixture.whenStable(); });
    test('fails: an element', async () => { TestBed.configureTestingModule({ errorOnUnknownElements: false }); await TestBed.createComponent(Page).whenStable(); });
    test('fails: a dropped error', () => broken().whenStable().catch(() => {}));
    test('an asserted throw', () => { expect(() => broken().detectChanges()).toThrow('price'); });
    test('an asserted rejection', () => expect(broken().whenStable()).rejects.toThrow('price'));`;

  test('each usual mistake leads to its line, under ng test', async () => {
    const project = angularProject({ ...ANGULAR_APP, 'src/a.spec.ts': spec() }, STRICT);
    const { output } = await project.run();
    for (const place of [
      'buy.ts:6:\\d+, in <Buy>',
      'price.ts:7:\\d+, in <Price>',
      'list.ts(:3:\\d+)?, in <List>',
      // The CLI notes no file for a class with `jit`, and its bundler may rename that.
      'a.spec.ts:\\d+:\\d+, in <Page2?>',
    ])
      expect(output).toMatch(new RegExp(`left 1 fault unclaimed:\\n.*\\n +src/${place}`));
    expect(output).toMatch(/Tests +5 failed \| 2 passed[\s\S]*^5 unclaimed faults: 5 failed$/m);
    expect(output).not.toMatch(/ng:\/|ERROR Error/);
  });

  test('or to its file, where templates are compiled as the tests run', async () => {
    const setup = `import { getTestBed } from '@angular/core/testing'; import { BrowserTestingModule, platformBrowserTesting } from '@angular/platform-browser/testing';
      getTestBed().initTestEnvironment(BrowserTestingModule, platformBrowserTesting());`;
    const nameless = `import { Component } from '@angular/core';
      @Component({ selector: 'app-other', template: '<app-absent />' })
      export class Other {}
      Object.defineProperty(Other, 'name', { value: '' });`;
    const more = `import { Other } from './other';
      test('fails: a class without a name', async () => { TestBed.configureTestingModule({ errorOnUnknownElements: false }); await TestBed.createComponent(Other).whenStable(); });`;
    const files = {
      ...ANGULAR_APP,
      'src/other.ts': nameless,
      'src/a.spec.ts': `${spec(setup.replace('\n', ' '))} ${more}`,
      'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true } }',
    };
    const project = projectOf('angular', files, STRICT);
    const result = await project.run();
    expectFailuresByTitle(result, 8);
    expectPlaces(project, result, {
      'fails: a handler': ['src/buy.ts', 6, 'Buy'],
      'fails: a template': ['src/price.ts', undefined, 'Price'],
      'fails: a key': ['src/list.ts', undefined, 'List'],
      'fails: an element': ['src/page.ts', 8, 'Page'],
    });
    expect(result.failure('fails: a class without a name')).toMatch(/^ +src\/other\.ts:2:\d+, raised by/m);
    expect(result.output).not.toContain('ng:/');
  });
});

describe.runIf(isInstalled('storybook'))("the manual's examples", () => {
  const examples = Object.entries(filesIn(readFileSync(join(repo, 'docs/frameworks.md'), 'utf8')));
  const filesFor = (folder) =>
    Object.fromEntries(
      examples
        .filter(([name]) => name.startsWith(`${folder}/`))
        .map(([name, text]) => [name.slice(folder.length + 1), text]),
    );

  test.each(['vue', 'svelte', 'storybook'])('for %s pass', async (folder) => {
    const { code, output } = await createProject('vitest', filesFor(folder), {
      setup: "{ unclaimed: 'fail' }",
      config: { environment: 'jsdom' },
    }).run();
    expect([code, output], output).toEqual([0, expect.stringMatching(/Tests +1 passed/)]);
  });

  test("Storybook's expect fails too, and needs no setup", async () => {
    const source = filesFor('storybook')['story.test.js'];
    const files = {
      'story.test.js': `${source}${source.slice(source.indexOf('test(')).replace('a play', 'fails: a play').replace("('size')", "('colour')")}`,
    };
    expectFailuresByTitle(
      await createProject('vitest', files, { setup: false, config: { environment: 'jsdom' } }).run(),
      2,
    );
  });

  test('for ng test pass', async () => {
    const { code, output } = await angularProject(filesFor('angular')).run();
    expect([code, output], output).toEqual([0, expect.stringMatching(/Tests +1 passed/)]);
  });

  test('for ESLint leave only the real mistakes', async () => {
    const body =
      "import { thrownBy } from 'expect-faults'; test('throws', () => { thrownBy(() => JSON.parse('{')); });\ntest('asserts nothing', () => {});";
    const { root } = createProject('vitest', {
      ...filesFor('lint'),
      'a.vitest.js': `import { expect } from 'vitest'; import { test } from 'expect-faults/vitest'; ${body} test('the fixture', ({ faults }) => { expect(faults).not.toHaveFault(); });`,
      'a.jest.js': body,
    });
    const eslint = join(packageFolder('eslint'), 'bin/eslint.js');
    const { stdout, output } = await exec([eslint, '--format=json', 'a.vitest.js', 'a.jest.js'], { cwd: root });
    expect(stdout, output).toMatch(/^\[/);
    const found = JSON.parse(stdout).flatMap(({ messages }) => messages.map(({ ruleId, line }) => `${ruleId} ${line}`));
    expect(found.sort()).toEqual(['jest/expect-expect 2', 'vitest/expect-expect 2']);
  });
});
