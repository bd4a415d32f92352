import { usageError } from '../../src/usage/errors.js';

// The entry point imports this first, since an older Playwright may not even get through the rest of it.

const OLDEST_MINOR = 44;

const { version } = require('@playwright/test/package.json') as { version: string };
const [major, minor = 0] = version.split('.').map(Number);

export function isOlderThan(wanted: number): boolean {
  return major === 1 && minor < wanted;
}

if (isOlderThan(OLDEST_MINOR)) {
  throw usageError({
    problem: `expect-faults needs Playwright 1.${OLDEST_MINOR} or later, and this is ${version}.`,
    solution: 'Upgrade @playwright/test.',
  });
}
