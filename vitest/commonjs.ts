import { explain } from '../src/text/explain.js';
import { named, USAGE_ERROR } from '../src/usage/named.js';

// Stands in for Vitest's entry points where they are resolved as CommonJS: by `require.resolve`, under Yarn's
// Plug'n'Play, and by Jest. The build adds the line that leads on to the ES module.

if (!('__vitest_worker__' in globalThis)) {
  const problem = "This is Vitest's entry point, and the runner is not Vitest.";
  const solution =
    "Under Jest, list 'expect-faults/jest/setup' in setupFilesAfterEnv, or require 'expect-faults/jest'.";
  throw named(USAGE_ERROR, explain({ context: "Loading 'expect-faults/vitest'", problem, solution }));
}
