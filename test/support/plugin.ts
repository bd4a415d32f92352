import { createProject } from './project';

const RESULTS = "reporters: ['default', ['json', { outputFile: 'results.json' }]]";

/** A Vitest project with the plugin. `options`, `test` and `plugins` are source text for its config. */
export function pluginProject(options, files, test = '', plugins = '') {
  const config = `import { expectFaults } from 'expect-faults/vitest/plugin';
    export default { plugins: [expectFaults(${options}), ${plugins}], test: { globals: true, ${RESULTS}, ${test} } };`;
  return createProject('vitest', { ...files, 'vitest.config.mjs': config });
}
