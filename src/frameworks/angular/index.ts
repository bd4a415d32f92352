import type { Framework } from '../types.js';
import { componentOf } from './component.js';
import { clueOf, followComponents } from './internals.js';

export const angular: Framework = {
  follow: followComponents,
  clueNow: clueOf,
  componentOf,
  advice: [/(?<=^NG030[34]: .*):?(\n\d\. .*)+/, /\.? Find more at https:\/\/(\w+\.)?angular\.\w+\/errors\S*/],
  data: {
    of: /\bNG0(100|955): /,
    parts: [
      / Previous value(?: for '[^']*')?: '.*'\. Current value: '.*'\./,
      /\s*Duplicated keys were:\s*(?:key .*\n?)+/,
    ],
  },
  // TestBed has the app's ErrorHandler log an error, and then throws it, or rejects `whenStable` with it.
  announces: ([first, error], callers) =>
    first === 'ERROR' && callers().includes('TestBedApplicationErrorHandler') ? { error } : undefined,
};
