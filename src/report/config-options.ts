import { isRegExp } from '../patterns/fields.js';
import { OPTION_SHAPES, policyOf } from '../policy/options.js';
import type { SetupOptions } from '../policy/types.js';
import { brief } from '../text/text.js';
import { usageError } from '../usage/errors.js';
import { checkOptions } from '../usage/input.js';
import { isPlainObject } from '../values/errors.js';
import { REPORTER_SHAPES } from './publish.js';
import type { ReporterOptions } from './types.js';

/** The options in a runner's config, parted into those of the workers and those of the reporter. */
export interface ConfigOptions {
  setup: SetupOptions;
  reporter: ReporterOptions;
}

/** Checks the options that `context` was given. `setupFile` says where those go that cannot reach a worker, if any cannot. */
export function splitOptions(
  options: SetupOptions & ReporterOptions,
  context: string,
  setupFile?: string,
): ConfigOptions {
  function requirePlainData(value: unknown, path: string): void {
    if (Array.isArray(value)) for (const [index, item] of value.entries()) requirePlainData(item, `${path}[${index}]`);
    else if (isPlainObject(value))
      for (const [key, item] of Object.entries(value)) requirePlainData(item, path ? `${path}.${key}` : key);
    else if (!isPlain(value) && !(value === undefined && path.endsWith('.reason'))) {
      const pair = path.startsWith('normalize') ? 'Write the step as [RegExp, replacement]. Or pass' : 'Pass';
      throw usageError({
        context,
        problem: `${path} is ${typeof value === 'function' ? 'a function or a class' : brief(value)}, which cannot reach a test worker.`,
        solution: `${pair} that option to ${setupFile}. It overrides the config's options key by key.`,
      });
    }
  }
  checkOptions(context, options, { ...OPTION_SHAPES, ...REPORTER_SHAPES });
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const setup = Object.fromEntries(given.filter(([key]) => key in OPTION_SHAPES));
  if (setupFile) requirePlainData(setup, '');
  policyOf(setup, {}, context);
  return { setup, reporter: Object.fromEntries(given.filter(([key]) => key in REPORTER_SHAPES)) };
}

function isPlain(value: unknown): boolean {
  return value === null || isRegExp(value) || ['string', 'number', 'boolean'].includes(typeof value);
}

/** One reporter serves a whole run, so the options of all its mentions are joined. */
export function joinReporterOptions(all: readonly ReporterOptions[], context: string): ReporterOptions {
  for (const key of ['json', 'html', 'stale', 'unused'] as const) {
    const values = [...new Set(all.flatMap((each) => each[key] ?? []))];
    if (values.length < 2) continue;
    throw usageError({
      context,
      problem: `"${key}" is given as ${values.map(brief).join(' and ')}, but one reporter serves the whole run.`,
      solution: 'Give that option once, or the same everywhere.',
    });
  }
  return Object.assign({}, ...all);
}
