export { type Explanation, explain } from '../text/explain.js';
export type { Result } from '../values/result.js';
export { assume, attempt, collect, ignore, orNull, rootCause } from './attempt.js';
export { type DefineOptions, defineFaults, type FaultCase, type FaultSpec, type NamedFault } from './faults.js';
