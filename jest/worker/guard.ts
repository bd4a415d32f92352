import { requireSupportedNode } from '../../src/session/refusals.js';
import { usageError } from '../../src/usage/errors.js';
import { circusState } from './circus.js';

// The first import of Jest's entry points, since `@jest/globals` fails in ways that do not name the mistake.

if ('__vitest_worker__' in globalThis) {
  const problem = "This is Jest's entry point, and the runner is Vitest.";
  const solution =
    "Add the plugin from 'expect-faults/vitest/plugin', or import 'expect-faults/vitest' or 'expect-faults/vitest/setup'.";
  throw usageError({ context: "Loading 'expect-faults/jest'", problem, solution });
}
if (!circusState()) {
  const problem = "Jest's test runner, jest-circus, is not there. Files in setupFiles run before it is set up.";
  const solution =
    'List this in setupFilesAfterEnv, not setupFiles, and use the default testRunner. If it is so listed, this Jest has changed inside: upgrade expect-faults.';
  throw usageError({ context: "Loading 'expect-faults/jest'", problem, solution });
}
requireSupportedNode();
