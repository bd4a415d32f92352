import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

const inChildProcesses = (name, files) => ({
  test: { root, name, include: [files], testTimeout: 240_000, hookTimeout: 240_000, pool: 'threads' },
});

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
      inChildProcesses('e2e', 'test/{e2e,types}/*.test.ts'),
      inChildProcesses('long', 'test/long/*.test.ts'),
      inChildProcesses('playwright', 'test/playwright/*.test.ts'),
      inChildProcesses('scale', 'test/scale/*.test.ts'),
    ],
  },
};
