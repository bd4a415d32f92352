import { join } from 'node:path';
import { createProject, exec, packageFolder } from './project';

const architect = {
  build: {
    builder: '@angular/build:application',
    options: { browser: 'src/main.ts', tsConfig: 'tsconfig.json', index: false },
    configurations: { development: { optimization: false, sourceMap: true } },
  },
  test: {
    builder: '@angular/build:unit-test',
    options: { tsConfig: 'tsconfig.json', runnerConfig: 'vitest.config.mjs' },
  },
};
const compilerOptions = {
  strict: true,
  skipLibCheck: true,
  target: 'ES2022',
  module: 'preserve',
  types: ['vitest/globals'],
};

/** An Angular workspace whose `ng test` has the plugin with these options, and after it `plugins`. */
export function angularProject(files, options, plugins = '') {
  const project = createProject('vitest', {
    'angular.json': JSON.stringify({
      version: 1,
      cli: { analytics: false },
      projects: { app: { projectType: 'application', root: '', sourceRoot: 'src', architect } },
    }),
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src/**/*.ts'] }),
    'vitest.config.mjs': `import { expectFaults } from 'expect-faults/vitest/plugin';
      export default { plugins: [expectFaults(${options}), ${plugins}] };`,
    'src/main.ts': 'export {};',
    ...files,
  });
  const command = [join(packageFolder('@angular/cli'), 'bin/ng.js'), 'test', '--watch=false'];
  const run = (env) => exec(command, { cwd: project.root, env: { NG_CLI_ANALYTICS: 'false', ...env } });
  return { ...project, run };
}
