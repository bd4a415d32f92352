import type {} from '@jest/globals';
import type { AsymmetricFaultMatchers, FaultMatchers, Returns } from '../src/matchers/types.js';

// `@jest/globals` and `@jest/expect` both take their matchers from the package `expect`.
declare module 'expect' {
  interface Matchers<R extends void | Promise<void>, T = unknown> extends FaultMatchers {
    readonly '~faults': Returns<R, T>;
  }
  interface AsymmetricMatchers extends AsymmetricFaultMatchers {}
}

// The globals of `@types/jest`.
declare global {
  namespace jest {
    // biome-ignore lint/complexity/noBannedTypes: the parameters must be those of the interface that this merges into
    interface Matchers<R, T = {}> extends FaultMatchers {
      readonly '~faults': Returns<R, T>;
    }
    interface Expect extends AsymmetricFaultMatchers {}
    interface InverseAsymmetricMatchers extends AsymmetricFaultMatchers {}
  }
}
