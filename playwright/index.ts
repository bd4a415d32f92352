import './worker/version.js';
import './types.js';

// All of Playwright's own exports, so that changing the import is the whole edit. Those below take the place of theirs.
export * from '@playwright/test';
export type { SetupOptions } from '../src/policy/types.js';
export { type FaultFixtures, test, test as default } from './worker/fixtures.js';
export type { PageFaultLog } from './worker/log.js';
export { expect, type PlaywrightMatchers } from './worker/matchers.js';
