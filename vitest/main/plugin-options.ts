import { isRegExp } from '../../src/patterns/fields.js';
import { OPTION_SHAPES, policyOf } from '../../src/policy/options.js';
import type { SetupOptions } from '../../src/policy/types.js';
import { REPORTER_SHAPES } from '../../src/report/publish.js';
import type { ReporterOptions } from '../../src/report/types.js';
import { brief } from '../../src/text/text.js';
import { usageError } from '../../src/usage/errors.js';
import { checkOptions } from '../../src/usage/input.js';
import { isPlainObject } from '../../src/values/errors.js';
import type { PluginApi } from './plugin-api.js';

const CONTEXT = 'expectFaults(options)';

/** Checks the plugin's options, and parts those of the reporter from those that go to the workers. */
export function splitOptions(options: SetupOptions & ReporterOptions): PluginApi {
  checkOptions(CONTEXT, options, { ...OPTION_SHAPES, ...REPORTER_SHAPES });
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const setup = Object.fromEntries(given.filter(([key]) => key in OPTION_SHAPES));
  requirePlainData(setup, '');
  policyOf(setup, {}, CONTEXT);
  return { setup, reporter: Object.fromEntries(given.filter(([key]) => key in REPORTER_SHAPES)) };
}

function requirePlainData(value: unknown, path: string): void {
  if (Array.isArray(value)) for (const [index, item] of value.entries()) requirePlainData(item, `${path}[${index}]`);
  else if (isPlainObject(value))
    for (const [key, item] of Object.entries(value)) requirePlainData(item, path ? `${path}.${key}` : key);
  else if (
    value !== null &&
    !isRegExp(value) &&
    !['string', 'number', 'boolean'].includes(typeof value) &&
    !(value === undefined && path.endsWith('.reason'))
  ) {
    throw usageError({
      context: CONTEXT,
      problem: `${path} is ${typeof value === 'function' ? 'a function or a class' : brief(value)}, which cannot reach a test worker.`,
      solution:
        "Pass that option to setup() from 'expect-faults/vitest', in a file listed in setupFiles. It overrides the plugin's options key by key.",
    });
  }
}

/** The counterpart of `decodeOptions`. */
export function encodeOptions(options: SetupOptions): string {
  return JSON.stringify(options, (_, value) => {
    if (isRegExp(value)) return { $regExp: [value.source, value.flags] };
    return typeof value === 'number' && !Number.isFinite(value) ? { $number: String(value) } : value;
  });
}
