import type { Framework } from '../types.js';
import { componentOf } from './component.js';

export const angular: Framework = {
  componentOf,
  // TestBed has the app's ErrorHandler log an error, and then throws it, or rejects `whenStable` with it.
  announces: ([first, error], callers) =>
    first === 'ERROR' && callers().includes('TestBedApplicationErrorHandler') ? { error } : undefined,
};
