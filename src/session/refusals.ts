import { builtin, localProcess } from '../platform/node.js';
import { usageError } from '../usage/errors.js';
import { orUndefined } from '../values/values.js';

const PACKAGES = { Jest: 'jest', Vitest: 'vitest', Playwright: '@playwright/test' };

/** The error for a private part of a runner that is not as this library knows it. It is never the user's mistake. */
export function runnerChanged(
  runner: keyof typeof PACKAGES,
  what: string,
  from: readonly (string | undefined)[],
): Error {
  const manifest = `${PACKAGES[runner]}/package.json`;
  const versions = from.map((path) =>
    orUndefined(() => builtin('module')?.createRequire(path ?? '')(manifest).version),
  );
  return usageError({
    problem: `expect-faults cannot follow the tests in ${runner} ${versions.find(Boolean) ?? '(version unknown)'}: ${what}. Faults may have gone unseen. Your tests are not the cause.`,
    solution: `Upgrade expect-faults, or use a version of ${runner} that it supports.`,
  });
}

export function requireSupportedNode(): void {
  if (localProcess && !builtin('fs'))
    throw new Error(`expect-faults needs Node 20.16, 22.3 or later, and this is ${localProcess.version}.`);
}
