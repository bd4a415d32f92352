import type { Pattern } from '../patterns/types.js';
import type { ResultReader } from '../results/types.js';

export const ACTIONS = ['print', 'fail', 'throw', 'ignore', 'print-on-failure'] as const;

/**
 * What becomes of an unclaimed fault: it is printed, fails its test when that ends, is thrown at its call site, is
 * ignored, or is printed only if its test fails.
 *
 * @example
 * const unclaimed: Action = process.env.CI ? 'fail' : 'print';
 */
export type Action = (typeof ACTIONS)[number];

/**
 * An action for the unclaimed faults that match a pattern.
 *
 * @example
 * const rule: Rule = { match: { deprecation: true, origin: 'indirect' }, action: 'ignore', reason: 'not ours to fix' };
 */
export interface Rule {
  match: Pattern;
  action: Action;
  /** Shown in failures and reports. */
  reason?: string;
}

/**
 * The options of `setup`.
 *
 * @example
 * const options: SetupOptions = { unclaimed: 'fail', baseline: 'faults.baseline.json' };
 */
export interface SetupOptions {
  /** The action for faults that no rule matches. The default is `print`, or `fail` with a baseline. */
  unclaimed?: Action | undefined;
  /** The first match wins. */
  rules?: readonly Rule[] | undefined;
  /** The file of known faults, relative to the runner's root. `EXPECT_FAULTS_BASELINE=update` writes it. */
  baseline?: string | undefined;
  /** With `false`, an entry of the baseline admits its fault any number of times. */
  baselineCounts?: boolean | undefined;
  /** Applied in turn to a message before it is looked up in the baseline, to remove what changes from run to run. */
  normalize?: readonly (readonly [find: RegExp, replacement: string] | ((message: string) => string))[] | undefined;
  /** Also records `console.log`, `info` and `debug`. */
  notices?: boolean | undefined;
  /** Under Playwright, also counts Chromium's own deprecations, and the violations of a content security policy that it does not log as errors. */
  browserIssues?: boolean | undefined;
  /** Records each line that is written to these streams: a `warning` from stderr, a `notice` from stdout. */
  streams?: readonly ('stderr' | 'stdout')[] | undefined;
  /** Files that only pass a message on, such as a logger. A fault's location and origin skip them. */
  wrappers?: readonly (string | RegExp)[] | undefined;
  /** Prints each fault at once, claimed or not. */
  echo?: boolean | undefined;
  /** With `test`, a function made by `util.deprecate` warns once in each test. The default is `process`, as in Node. */
  oncePer?: 'process' | 'test' | undefined;
  /** The most faults in one test; past it the test fails. The default is 100,000. */
  limit?: number | undefined;
  /** Readers of further Result shapes, tried before the built-in ones. See `resultReaders`. */
  results?: readonly ResultReader[] | undefined;
}

export const OUTCOMES = ['failed', 'printed', 'baselined', 'ignored', 'silenced', 'claimed'] as const;

/**
 * What became of a fault.
 *
 * @example
 * const fixable = report.faults.filter((fault) => fault.outcome === 'baselined');
 */
export type Outcome = (typeof OUTCOMES)[number];
