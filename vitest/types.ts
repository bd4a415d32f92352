import type { expect } from 'vitest';
import type { AsymmetricFaultMatchers, FaultMatchers, Returns } from '../src/matchers/types.js';

// Vitest 4 has `Assertion<T>` and Vitest 5 has `Assertion<R, T>`. A declaration with no parameters merges with both, so
// the subject and the return type are read back from two of its members. Reading them from the whole would be circular.
type SnapshotMatcherOn<Subject> = ReturnType<typeof expect<Subject>>['toMatchSnapshot'];
type SubjectOf<Matcher> = Matcher extends SnapshotMatcherOn<infer Subject> ? Subject : unknown;

declare module 'vitest' {
  interface Assertion extends FaultMatchers {
    readonly '~faults': Returns<ReturnType<this['toBeNull']>, SubjectOf<this['toMatchSnapshot']>>;
  }
  interface AsymmetricMatchersContaining extends AsymmetricFaultMatchers {}
}
