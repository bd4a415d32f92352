// What TypeScript sees of `expect-faults`: the API, and the matchers on whichever runners are installed.
import './jest/types.js';
import './vitest/types.js';

export * from './src/index.js';
