import { browserSource } from '../test/support/browser.js';
import { createProject } from './project.mjs';
import { interleave, median } from './sample.mjs';

const FILES = 3;
/** Without these Vue gives a second warning. */
const VUE_FLAGS = {
  __VUE_OPTIONS_API__: true,
  __VUE_PROD_DEVTOOLS__: false,
  __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: false,
};

// Each file has a page of its own, so each warning is a first one. The time runs from before the call that warns to the
// start of the next test.
const source = (head, act, after) => `${head}
  import { createElement } from 'react';
  import { flushSync } from 'react-dom';
  import { createRoot } from 'react-dom/client';
  import { createApp } from 'vue';
  const react = () => flushSync(() => createRoot(document.createElement('div')).render(createElement('ul', null, [createElement('li')])));
  const vue = () => createApp({}).mount('#nowhere');
  let start;
  test('warns', () => { start = performance.now(); ${act}(); ${after} });
  test('next', () => console.log('took', String(performance.now() - start)));`;

export const title = 'One warning in Chromium, over the bare runner';
export const runners = ['vitest'];

export function measure(runner, rounds) {
  const { imports, browser } = browserSource(4);
  function timer(plugin, text) {
    const config = `${imports} import { expectFaults } from 'expect-faults/vitest/plugin';
      export default { plugins: [${plugin}], define: ${JSON.stringify(VUE_FLAGS)}, server: { fs: { strict: false } }, test: { globals: true, fileParallelism: false, browser: ${browser} } };`;
    const files = Array.from({ length: FILES }, (_, index) => [`${index}.test.js`, text]);
    const run = createProject(runner, 'bare', { ...Object.fromEntries(files), 'vitest.config.mjs': config });
    return () => median([...run().output.matchAll(/took ([\d.]+)/g)].map(([, time]) => Number(time)));
  }
  const rows = ['react', 'vue'].flatMap((act) => {
    const asserting = source(
      "import { faults } from 'expect-faults';",
      act,
      'expect(faults).toHaveFault(/key|mount/);',
    );
    const { bare, unwanted, asserted } = interleave(
      {
        bare: timer('', source('', act, '')),
        unwanted: timer('expectFaults()', source('', act, '')),
        asserted: timer("expectFaults({ unclaimed: 'fail' })", asserting),
      },
      rounds,
    );
    function added(times) {
      const all = times.map((time, round) => time - bare[round]);
      return `${median(all).toFixed(1)} ms (${Math.min(...all).toFixed(1)} to ${Math.max(...all).toFixed(1)})`;
    }
    return [
      [`${act}: the bare runner`, `${median(bare).toFixed(1)} ms`],
      [`${act}: added by a warning that nobody wants`, added(unwanted)],
      [`${act}: added by a file's first asserted warning`, added(asserted)],
    ];
  });
  return Object.fromEntries(rows);
}
