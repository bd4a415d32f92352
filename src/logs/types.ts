import type { Fault } from '../fault/types.js';
import type { Pattern } from '../patterns/types.js';

/**
 * The faults of a test or a scope, oldest first. The `toHave…` matchers take one.
 *
 * @example
 * const { faults } = capture(() => parse('a,b'));
 * expect(faults.messages).toEqual(['strings are deprecated']);
 */
export interface FaultLog extends Iterable<Fault> {
  readonly length: number;
  readonly isEmpty: boolean;
  readonly first: Fault | undefined;
  readonly last: Fault | undefined;
  readonly messages: string[];
  /** A negative index counts from the end. */
  at(index: number): Fault | undefined;
  /** The faults that match now, as a log. It claims nothing. */
  filter(pattern?: Pattern): FaultLog;
  /** Claims the faults that match now, and gives them as a log. */
  claim(pattern?: Pattern): FaultLog;
  /**
   * Claims the past and future faults of this test that match, without requiring any. In a `beforeAll` or a `describe`
   * body it covers that block's tests. Without a pattern it takes unhandled errors too.
   */
  allow(pattern?: Pattern): void;
  /** Empties the log. What was unclaimed is still printed, or still fails the test. */
  clear(): void;
  /** Calls `listener` for each future match, which it claims by returning `true`. Gives a function that stops this. */
  on(pattern: Pattern, listener: (fault: Fault) => unknown): () => void;
  /** Waits one turn of the real event loop, so that pending rejections land. */
  settled(): Promise<void>;
}
