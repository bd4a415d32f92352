import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

export default {
  test: {
    root,
    maxWorkers: 2,
    projects: [
      {
        test: {
          root,
          name: 'behaviour',
          include: ['test/behaviour/**/*.test.ts', 'test/libraries/**/*.test.ts'],
          globals: true,
          setupFiles: ['expect-faults/vitest/setup'],
        },
      },
      { test: { root, name: 'unit', include: ['test/unit/**/*.test.ts'] } },
      {
        test: {
          root,
          name: 'e2e',
          include: ['test/{e2e,types}/*.test.ts'],
          testTimeout: 240_000,
          pool: 'threads',
          hookTimeout: 240_000,
        },
      },
    ],
  },
};
