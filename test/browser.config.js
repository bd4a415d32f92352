// The behaviour suite in the browser that TEST_ENGINE names. The matrix runs it, with no network but loopback.
import { fileURLToPath } from 'node:url';
import { systemBrowser } from './support/engines.js';

const at = (path) => fileURLToPath(new URL(path, import.meta.url));

export default {
  resolve: { alias: [{ find: /^node:(fs|stream|vm)$/, replacement: at('support/no-node.js') }] },
  optimizeDeps: { include: ['@jridgewell/trace-mapping', 'sinon', '@sinonjs/fake-timers'] },
  test: {
    root: at('..'),
    include: ['test/behaviour/*.test.ts'],
    // These are about Node's own warnings, and about async context.
    exclude: ['**/{once,process,concurrent,ownership}.test.ts'],
    globals: true,
    setupFiles: ['expect-faults/vitest/setup', at('support/in-browser.js')],
    browser: {
      enabled: true,
      headless: true,
      screenshotFailures: false,
      provider: systemBrowser(),
      instances: [{ browser: process.env.TEST_ENGINE }],
    },
  },
};
