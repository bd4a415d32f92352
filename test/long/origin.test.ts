import { describe, expect, test } from 'vitest';
import { createProject, RUNNERS, runSample, sample } from '../support/project';

const manifest = (name, dependencies, more) => JSON.stringify({ name, dependencies, ...more });

/** Each is the code of a function of `outer`, which depends on `inner`, `carrier` and `twin`. */
const CALLS = [
  ['indirect', 'inner.byUtil()'],
  ['indirect', 'inner.byDepd()'],
  ['indirect', 'inner.byConsole()'],
  ['indirect', 'inner.byCarrier()'],
  ['direct', "util.deprecate(() => {}, 'its own function')()"],
  ['direct', 'callback()'],
  ['direct', "carrier('your option is deprecated')"],
  ['direct', 'inner.validate(value)'],
  ['direct', 'inner.log(new Error(value))'],
  ['direct', "require('twin').old()"],
];
const PACKAGES = {
  'node_modules/outer/package.json': manifest(
    'outer',
    { inner: '1', carrier: '1', twin: '1' },
    { repository: 'a/outer' },
  ),
  'node_modules/outer/index.js': `const inner = require('inner'), carrier = require('carrier'), util = require('util');
    exports.calls = [${CALLS.map(([, code]) => `(value, callback) => { ${code}; }`)}];`,
  'node_modules/inner/package.json': manifest('inner', { carrier: '1' }),
  'node_modules/inner/index.js': `exports.byUtil = require('util').deprecate(() => {}, 'use another');
    exports.byDepd = require('depd')('inner').function(() => {}, 'byDepd');
    exports.byConsole = () => { console.warn('%s is deprecated', 'byConsole'); };
    exports.byCarrier = () => { require('carrier')('byCarrier is deprecated'); };
    exports.validate = (value) => { console.warn('this is no number:', value); };
    exports.log = (error) => { console.error(error); };`,
  'node_modules/carrier/package.json': manifest('carrier'),
  'node_modules/carrier/index.js': 'module.exports = (text) => { console.warn(text); };',
  'node_modules/twin/package.json': manifest('twin', {}, { repository: { url: 'a/outer' } }),
  'node_modules/twin/index.js': "exports.old = () => { console.warn('your option is deprecated'); };",
};

describe.each(RUNNERS)('%s', (runner) => {
  test("a fault is indirect only on evidence that it is between a dependency and that one's own", async () => {
    const source = sample(`import { deprecate } from 'node:util'; import outer from 'outer';
      test.each(${JSON.stringify(CALLS.map((call, index) => [...call, index]))})('%s: %s', (origin, _, index) => {
        const call = () => outer.calls[index]('deprecated', deprecate(() => {}, 'by the project', 'DEP9999'));
        expect([...capture(call).faults].map((fault) => fault.origin)).toEqual([origin]);
      });`);
    const { code, tests, output } = await createProject(runner, { ...PACKAGES, 'a.test.js': source }).run();
    expect([code, Object.keys(tests).length], output).toEqual([0, CALLS.length]);
  });

  test("the project's Vue props and its own error in a Fastify log are never indirect", async () => {
    const source = `
      const { createApp, h } = require('@vue/runtime-dom');
      const mount = (component) => void createApp(component).mount(document.createElement('div'));
      test('a required prop', () => mount({ props: { amount: { required: true } }, render: () => null }));
      test('a handler', () => mount({ render: () => h('p', { onClick: 'save' }) }));
      test('a deprecated option', () => { createApp({}).config.isCustomElement = () => true; });`;
    const server = `test('an error', async () => {
      const app = require('fastify')({ logger: { level: 'warn' } }).get('/', async () => { throw new Error('v1 is deprecated'); });
      await fetch(await app.listen({ host: '127.0.0.1', port: 0 }));
      await app.close();
    });`;
    const setup =
      "{ unclaimed: 'fail', streams: ['stdout'], rules: [{ match: { origin: 'indirect' }, action: 'ignore' }] }";
    const header = `/** @${runner}-environment jsdom */`;
    const config = runner === 'jest' ? { testEnvironmentOptions: { customExportConditions: ['node'] } } : {};
    const files = { 'vue.test.js': header + source };
    const { failed, output } = await runSample(runner, server, { setup, files, config });
    expect(failed.sort(), output).toEqual(['a deprecated option', 'a handler', 'a required prop', 'an error']);
    expect(output.match(/left 1 fault unclaimed/g).length, output).toBeGreaterThanOrEqual(4);
  });
});

test('an ES module that imports deprecate by name is known as its author', async () => {
  const files = {
    'node_modules/outer/package.json': manifest('outer', { inner: '1' }, { type: 'module' }),
    'node_modules/outer/index.js': "import { old } from 'inner'; export function run() { old(); }",
    'node_modules/inner/package.json': manifest('inner', {}, { type: 'module' }),
    'node_modules/inner/index.js':
      "import { deprecate } from 'node:util'; export const old = deprecate(() => {}, 'old');",
  };
  const source = "import { run } from 'outer'; test('a', () => expect(run).toEmitDeprecation({ origin: 'indirect' }));";
  const { code, output } = await runSample('vitest', source, { files });
  expect(code, output).toBe(0);
});
