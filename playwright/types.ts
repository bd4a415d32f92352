import type {} from '@playwright/test';
import type { SetupOptions } from '../src/policy/types.js';

// With this, `use` in a config takes the option without a type argument.
declare module '@playwright/test' {
  interface PlaywrightTestOptions {
    /** Options of expect-faults for a project, a file or a block. They override those of `withFaults` key by key. */
    faultOptions: SetupOptions;
  }
}
