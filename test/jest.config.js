import { fileURLToPath } from 'node:url';

export default {
  rootDir: '..',
  roots: ['test'],
  testMatch: ['**/test/{behaviour,libraries}/**/*.test.ts'],
  setupFilesAfterEnv: ['expect-faults/jest/setup'],
  transform: {
    '\\.(ts|m?js)$': ['babel-jest', { configFile: fileURLToPath(new URL('support/babel.json', import.meta.url)) }],
  },
  // These are published as ESM only.
  transformIgnorePatterns: [
    '<rootDir>/dist/',
    '/node_modules/(?!(better-result|option-t|true-myth|effect|intl-messageformat|@formatjs)/)',
  ],
};
