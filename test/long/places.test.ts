import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { measure, SUBJECTS } from '../places/measure';
import { createProject, expectFailuresByTitle, isInstalled, node, repo, scratch } from '../support/project';
import { summaryIn, UPDATE, unwrapped } from '../support/reporting';
import { SHOP_PLACES, VUE_SHOP } from '../support/vue-shop';

function vueProject(files, options) {
  const config = `import vue from '@vitejs/plugin-vue'; import jsx from '@vitejs/plugin-vue-jsx';
    import { expectFaults } from 'expect-faults/vitest/plugin';
    export default {
      plugins: [expectFaults(${options}), vue(), jsx()],
      test: { globals: true, environment: 'jsdom', reporters: ['default', ['json', { outputFile: 'results.json' }]] },
    };`;
  return createProject('vitest', { ...files, 'vitest.config.mjs': config });
}

describe.runIf(isInstalled('@vitejs/plugin-vue-jsx'))('places', () => {
  test.each(Object.keys(SUBJECTS))('generated apps of %s have no wrong file, line or component', async (name) => {
    const apps = await measure({ name, seed: 7, count: 10, parent: scratch, node });
    expect(apps.filter(({ file, line, component }) => [file, line, component].includes('wrong'))).toEqual([]);
    // In a browser, the tags of render functions and TSX have no file.
    const least = SUBJECTS[name].inBrowser ? 5 : 6;
    expect(apps.filter(({ file }) => file === 'right').length).toBeGreaterThanOrEqual(least);
  });

  test('ten mistakes under thirty tests are ten items in each failure, in the summary and on the page', async () => {
    const project = vueProject(VUE_SHOP, "{ unclaimed: 'fail', html: 'faults.html' }");
    const { failed, failure, output } = await project.run();
    const placesIn = (text) => text.match(/(?<=^ +)src\/\w+\.\w+:\d+/gm).sort();
    const wanted = SHOP_PLACES.toSorted();
    expect(failed, output).toHaveLength(30);
    expect(placesIn(failure('shop 25'))).toEqual(wanted);
    expect(failure('shop 25').length).toBeLessThan(5000);
    expect(placesIn(summaryIn(output))).toEqual(wanted);

    const { groups } = JSON.parse(/id="data">(.*)<\/script>/.exec(project.read('faults.html'))[1]);
    const items = groups.map(({ first: { from }, tests }) => [`${from.file}:${from.line}`, tests.length]);
    expect(items.sort()).toEqual(wanted.map((place) => [place, 30]));
  });

  test('their entries hold across a comment, a prop and another folder, and admit no eleventh mistake', async () => {
    const first = vueProject(VUE_SHOP, "{ baseline: 'known.json' }");
    await first.run({ env: UPDATE, args: ['a.test'] });
    const files = Object.keys(JSON.parse(first.read('known.json')).files['a.test.js']);
    expect(files).toEqual(SHOP_PLACES.map((place) => place.split(':')[0]).sort());

    const edited = Object.entries(VUE_SHOP).map(([name, text]) => [
      name,
      text.replace('<script setup>', '$&\n// a comment').replace('defineProps({', '$& unrelated: Boolean,'),
    ]);
    const second = vueProject(Object.fromEntries(edited), "{ baseline: 'known.json' }");
    cpSync(first.path('known.json'), second.path('known.json'));
    const { code, output } = await second.run({ args: ['a.test'] });
    expect(code, output).toBe(0);

    // One mistake is mended, and the same is made in another file.
    second.write('src/Offer.vue', VUE_SHOP['src/Offer.vue'].replace('<Price />', ''));
    second.write('src/Total.vue', VUE_SHOP['src/Total.vue'].replace(' :amount="1"', ''));
    expect((await second.run({ args: ['a.test'] })).failure('shop 10')).toMatch(/Missing required[\s\S]*Total\.vue:5/);
  });

  // 672ddba wrote the same file as bcfbedf.
  test.each(['bcfbedf', 'dfc6615'])('the entries that %s wrote admit them, and stay', async (release) => {
    const stored = readFileSync(join(repo, `test/formats/vue-shop-${release}.json`), 'utf8');
    const project = vueProject({ ...VUE_SHOP, 'known.json': stored }, "{ baseline: 'known.json' }");
    const { code, output } = await project.run({ args: ['a.test'] });
    expect(code, output).toBe(0);
    await project.run({ env: UPDATE, args: ['a.test'] });
    expect(JSON.parse(project.read('known.json'))).toEqual(JSON.parse(stored));
  });

  test('a file that is unknown decides no rule and no absence', async () => {
    const files = {
      ...VUE_SHOP,
      'node_modules/kit/package.json': '{ "type": "module", "main": "index.js" }',
      'node_modules/kit/index.js': `import { h } from 'vue';
        const Icon = { name: 'Icon', props: { size: Number }, render: () => h('i') };
        export const Button = { name: 'Button', render: () => h(Icon, { size: 'large' }) };`,
      'src/Innocent.js': `import { mount } from '@vue/test-utils'; import { Button } from 'kit';
        export const show = () => { mount(Button); };`,
      'only.test.js': `import { faults } from 'expect-faults'; import { show } from './src/Innocent.js';
        test('fails: a rule', () => { faults.allow({ from: 'src/Innocent.js' }); show(); });
        test('fails: an absence', () => { faults.allow('Invalid prop'); expect(show).not.toEmitWarning({ from: 'src/Line.vue' }); });
        test('by its component', () => { expect(show).toEmitWarning({ component: 'Icon' }); });`,
    };
    const result = await vueProject(files, "{ unclaimed: 'fail' }").run({ args: ['only'] });
    expectFailuresByTitle(result, 3);
    expect(unwrapped(result.failure('fails: an absence'))).toContain('It cannot tell');
  });

  test("a library's own warning leads to its component's tag, and its warnHandler hides no place", async () => {
    const files = {
      ...VUE_SHOP,
      'node_modules/kit/package.json': '{ "type": "module", "main": "index.js" }',
      'node_modules/kit/index.js': `import { getCurrentInstance, h, onMounted } from 'vue';
        export const Select = { name: 'Select', setup() {
          console.warn('Select is going away');
          getCurrentInstance().appContext.config.warnHandler = (...parts) => console.warn(...parts);
          return () => h('select');
        } };
        export const useFocus = () => onMounted(() => console.warn('nothing to focus'));`,
      'src/Field.vue':
        "<script setup>\nimport { useFocus } from 'kit';\nuseFocus();\n</script>\n<template><i /></template>",
      'src/Form.vue': `<script setup>
        import { Select } from 'kit'; import Field from './Field.vue'; import Price from './Price.vue';
        </script>
        <template>
          <Select />
          <Price v-for="text in ['a', 'b']" :key="text" :amount="text" />
          <Field />
        </template>`,
      'only.test.js': `import { mount } from '@vue/test-utils'; import Form from './src/Form.vue';
        test('form', () => { mount(Form); });`,
    };
    const project = vueProject(files, "{ baseline: 'known.json', json: 'faults.json' }");
    const failure = (await project.run({ args: ['only'] })).failure('form');
    const { faults } = JSON.parse(project.read('faults.json'));
    expect(faults.map(({ from, component }) => [from.file, from.line, component])).toEqual([
      ['src/Form.vue', 5, 'Select'],
      ['src/Form.vue', 6, 'Price'],
      ['src/Form.vue', 6, 'Price'],
      ['only.test.js', 2, undefined],
    ]);
    expect([failure.match(/Invalid prop/g).length, failure.includes('vnode')]).toEqual([1, false]);
  });

  test("React's warning about a component leads neither to its parent nor to the helper that renders it", async () => {
    const files = {
      'src/parts.jsx': `import { Component, useEffect } from 'react';
        export function Async() { useEffect(() => 1, []); return null; }
        export class Old extends Component { componentWillUpdate() {} render() { return null; } }
        export class Older extends Component { componentWillReceiveProps() {} render() { return null; } }`,
      'src/legacy/show.jsx': `import { createRoot } from 'react-dom/client'; import { flushSync } from 'react-dom';
        const Page = ({ Part }) => <Part />;
        export const show = (Part) => flushSync(() => createRoot(document.createElement('p')).render(<Page Part={Part} />));`,
      'a.test.js': `import { show } from './src/legacy/show.jsx'; import { Async, Old, Older } from './src/parts.jsx';
        test('an effect', () => { expect(() => show(Async)).toEmitError({ from: 'src/parts.jsx', component: 'Async' }); });
        test('fails: a rule', () => { show(Old); });
        test('fails: an absence', () => { expect(() => show(Older)).not.toEmitFault({ from: 'src/parts.jsx' }); });`,
      'vitest.config.mjs': `import { expectFaults } from 'expect-faults/vitest/plugin';
        export default {
          plugins: [expectFaults({ unclaimed: 'fail', rules: [{ match: { from: 'src/legacy/' }, action: 'ignore' }] })],
          test: { globals: true, environment: 'jsdom', reporters: [['json', { outputFile: 'results.json' }]] },
        };`,
    };
    const result = await createProject('vitest', files).run();
    expectFailuresByTitle(result, 3);
    expect(result.failure('fails: a rule')).toContain('in <Old>');
    expect(unwrapped(result.failure('fails: an absence'))).toContain('It cannot tell');
  });
});
