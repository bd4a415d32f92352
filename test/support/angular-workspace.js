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

/** The files that `ng test` needs beside vitest.config.mjs and the tests in src/. */
export const ANGULAR_WORKSPACE = {
  'angular.json': JSON.stringify({
    version: 1,
    cli: { analytics: false },
    projects: { app: { projectType: 'application', root: '', sourceRoot: 'src', architect } },
  }),
  'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src/**/*.ts'] }),
  'src/main.ts': 'export {};',
};
