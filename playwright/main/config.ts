import { fileURLToPath } from 'node:url';
import { slash } from '../../src/platform/paths.js';
import type { SetupOptions } from '../../src/policy/types.js';
import { joinReporterOptions, splitOptions } from '../../src/report/config-options.js';
import type { ReporterOptions } from '../../src/report/types.js';
import { checkValue, OBJECT } from '../../src/usage/input.js';
import { AWAITED, REPORTER_VARIABLE } from '../shared/link.js';
import { optionsForPages, told } from '../shared/options.js';

/**
 * The options of {@link withFaults}: those of `setup`, but for `streams` and the action `throw`, and the reporter's.
 *
 * @example
 * const options: WithFaultsOptions = { unclaimed: 'fail', html: 'faults.html' };
 */
export interface WithFaultsOptions extends SetupOptions, ReporterOptions {}

type Entry = readonly [name: string, options?: ReporterOptions];

const CONTEXT = 'withFaults(config, options)';
const REPORTER = /expect-faults\/(dist\/\w+\/)?playwright\/reporter(\.js)?\b/;
const OWN_REPORTER = fileURLToPath(new URL('../../cjs/playwright/reporter.js', import.meta.url));

/**
 * Gives a Playwright config with the reporter, and hands the options to every test of `expect-faults/playwright`. A second
 * call overrides the first one's options key by key.
 *
 * @example
 * // playwright.config.ts
 * export default withFaults(defineConfig({ testDir: 'e2e' }), { baseline: 'faults.baseline.json', html: 'faults.html' });
 */
export function withFaults<Given extends object>(config: Given, options: WithFaultsOptions = {}): Given {
  checkValue(CONTEXT, 'The config', config, OBJECT);
  const { setup, reporter } = splitOptions(options, CONTEXT);
  optionsForPages(undefined, setup, CONTEXT);
  const { reporter: given = process.env.CI ? 'dot' : 'list' } = config as { reporter?: string | Entry[] };
  const entries: Entry[] = typeof given === 'string' ? [[given]] : given;
  const isOwn = ([name]: Entry): boolean => name === OWN_REPORTER || REPORTER.test(slash(name));
  const listed = entries.filter(isOwn).map(([, own = {}]) => own);
  const isWrapped = entries.some(([name]) => name === OWN_REPORTER);
  const earlier = isWrapped ? told.options : undefined;
  told.options = {
    setup: { ...earlier?.setup, ...setup },
    reporter: { ...earlier?.reporter, ...joinReporterOptions([...listed, reporter], CONTEXT) },
  };
  keepReporter(process.argv.slice(2));
  return { ...config, reporter: [...entries.filter((entry) => !isOwn(entry)), [OWN_REPORTER]] };
}

/**
 * `--reporter` replaces the config's list. Playwright adds the reporter in PW_TEST_REPORTER to any list, which it does not
 * document. Should this change, the variable is still AWAITED when a test starts, and that test fails.
 */
function keepReporter([command, ...args]: string[]): void {
  if ((command !== 'test' && command !== 'merge-reports') || args.some((arg) => arg.startsWith('--ui'))) return;
  process.env[REPORTER_VARIABLE] = AWAITED;
  if (args.some((arg) => /^--reporter(=|$)/.test(arg)) && !args.some((arg) => REPORTER.test(slash(arg))))
    process.env.PW_TEST_REPORTER ||= OWN_REPORTER;
}
