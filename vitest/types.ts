import type { expect } from 'vitest';
import type { AsymmetricFaultMatchers, FaultMatchers, Returns } from '../src/matchers/types.js';

// Vitest 4 has `Assertion<T>` and Vitest 5 has `Assertion<R, T>`. A declaration with no parameters merges with both, so
// the subject and the return type are read back from the assertion itself.
type AssertionOn<Subject> = ReturnType<typeof expect<Subject>>;
type SubjectOf<A> = A extends AssertionOn<infer Subject> ? Subject : unknown;

declare module 'vitest' {
  interface Assertion extends FaultMatchers {
    readonly '~faults': Returns<ReturnType<this['toBeNull']>, SubjectOf<this>>;
  }
  interface AsymmetricMatchersContaining extends AsymmetricFaultMatchers {}
}
