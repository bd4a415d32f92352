import { withoutBuild } from '../../src/baseline/key.js';
import { dirname, slash } from '../../src/platform/paths.js';
import { shared } from '../../src/platform/shared.js';
import { policyOf } from '../../src/policy/options.js';
import { hasAction, UNCLAIMED_VARIABLE } from '../../src/policy/policy.js';
import type { SetupOptions } from '../../src/policy/types.js';
import type { ConfigOptions } from '../../src/report/config-options.js';
import { stackSettings } from '../../src/stacks/settings.js';
import { usageError } from '../../src/usage/errors.js';

/** What `withFaults` was given. Playwright loads the config in each of its processes. */
export const told = shared('playwright config', (): { options?: ConfigOptions } => ({}));

/** The files of the functions that Next's dev server puts on the console, from Next 14 on. */
const NEXT_WRAPPERS =
  /node_modules\/next\/.*\/(next-devtools\/|react-dev-overlay\/|intercept-console-error\.|client\/app-index\.)/;

/** Lays a file's options over the config's, and refuses those that cannot work with a page. */
export function optionsForPages(base: SetupOptions | undefined, own: SetupOptions, context: string): SetupOptions {
  const policy = policyOf(own, { base, override: process.env[UNCLAIMED_VARIABLE] }, context);
  if (hasAction(policy, 'throw')) {
    const problem =
      "The action 'throw' cannot work under Playwright, which hears of a fault after the page has gone on.";
    throw usageError({ context, problem, solution: "Use 'fail'." });
  }
  if (policy.streams.length > 0)
    throw usageError({ context, problem: 'A page has no "streams".', solution: 'Remove that option.' });
  if (policy.oncePer === 'test')
    throw usageError({
      context,
      problem: 'A page has no util.deprecate, which "oncePer" is for.',
      solution: 'Remove that option.',
    });
  return { ...own, normalize: [withoutBuild, ...policy.normalize], wrappers: [NEXT_WRAPPERS, ...policy.wrappers] };
}

export function readStacksAsPages(): void {
  Object.assign(stackSettings, { keepsUrls: true, runners: /^(playwright(-core)?|@playwright\/test)$/ });
}

/** Paths are relative to the config's folder. */
export function rootOf({ configFile }: { configFile?: string | undefined }): string {
  return configFile ? dirname(slash(configFile)) : slash(process.cwd());
}
