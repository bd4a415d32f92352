export type { SetupOptions } from '../src/policy/types.js';
export { type FaultFixtures, test } from './fixtures.js';
export type { PageFaultLog } from './log.js';
export { expect } from './matchers.js';
