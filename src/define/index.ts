export { assume, attempt, collect, ignore, orNull, type Result, rootCause } from './attempt.js';
export { type Explanation, explain } from './explain.js';
export { type DefineOptions, defineFaults, type FaultCase, type FaultSpec, type NamedFault } from './faults.js';
