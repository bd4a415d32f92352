import { VitestTestRunner } from 'vitest/runners';
import { getCurrentSuite } from 'vitest/suite';

export const TestRunner = { prototype: VitestTestRunner.prototype, getCurrentSuite };
