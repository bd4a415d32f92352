// biome-ignore lint/suspicious/noTsIgnore: it is an error only for a user who has no Vitest
/** @ts-ignore Vitest is an optional peer, and every user gets these declarations. */
import type { expect } from 'vitest';
import type { AsymmetricFaultMatchers, FaultMatchers, Returns } from '../src/matchers/types.js';

// Vitest 4 has `Assertion<T>` and Vitest 5 has `Assertion<R, T>`. A declaration with no parameters merges with both, so
// the subject and the return type are read back from two of its members. Reading them from the whole would be circular.
// All of it also has to compile where Vitest, and with it those members, is absent.
type SnapshotMatcherOn<Subject> = ReturnType<typeof expect<Subject>>['toMatchSnapshot'];
type SubjectOf<Matcher> = Matcher extends SnapshotMatcherOn<infer Subject> ? Subject : unknown;
type ResultOf<Matcher> = Matcher extends () => infer Result ? Result : unknown;

declare module 'vitest' {
  interface Assertion extends FaultMatchers {
    readonly '~faults': Returns<
      ResultOf<this[keyof this & 'toBeNull']>,
      SubjectOf<this[keyof this & 'toMatchSnapshot']>
    >;
  }
  interface AsymmetricMatchersContaining extends AsymmetricFaultMatchers {}
}
