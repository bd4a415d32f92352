import { expect } from '@jest/globals';
import type { Owner } from '../../src/owners/owner.js';
import { realProcess } from '../../src/platform/node.js';
import { writeToStderr } from '../../src/routing/output.js';
import type { Settlement } from '../../src/session/host.js';
import { runnerChanged } from '../../src/session/refusals.js';
import type { Session } from '../../src/session/session.js';
import { headline, inspect } from '../../src/text/inspect.js';
import { type Block, type CircusState, errorIn, infoOf, skippedIn, type Test, testsIn } from './circus.js';
import { detachLogs } from './details.js';

/** Starts and ends the tests of one file in the session, and turns what comes of that into Jest's failures. */
export class Tests {
  /** The block whose `beforeAll` or `afterAll` ran last. */
  block: Block;
  readonly #session: Session;
  readonly #circus: CircusState;
  readonly #owners = new WeakMap<object, Owner>();
  readonly #ended = new WeakSet<Test>();
  /** It stands among the file's errors from the start, so that the file fails if its end never reaches this class. */
  readonly #unfollowed: object;

  constructor(session: Session, circus: CircusState) {
    this.#session = session;
    this.#circus = circus;
    this.block = circus.rootDescribeBlock;
    const error = (): Error => jestChanged('a test or the file ran without the event for its start or end');
    this.#unfollowed = {
      get message() {
        return error().message;
      },
      // Jest takes all before the first frame for the message.
      get stack() {
        return `${headline(error())}\n    at node:internal/jest-circus:1:1`;
      },
      toString: () => headline(error()),
    };
  }

  ownerOf(test: object | undefined): Owner | undefined {
    return test && this.#owners.get(test);
  }

  expectEnd(): void {
    this.#circus.unhandledErrors.push(this.#unfollowed);
  }

  create(test: Test): Owner {
    const owner = this.#session.createTest(infoOf(test));
    this.#owners.set(test, owner);
    return owner;
  }

  /** Judges a test. `thrown` is for a function whose error Jest has not seen yet. */
  async judge(test: Test, thrown?: unknown[]): Promise<Omit<Settlement, 'standing'> | undefined> {
    const owner = this.#owners.get(test);
    if (!owner) return undefined;
    const settlement = await this.#session.endTest(owner, () => {
      const errors = [...test.errors.map(errorIn), ...(thrown ?? [])];
      errors.forEach(detachLogs);
      const failed = thrown
        ? errors.length > 0
        : test.failing
          ? !errors.includes(test.asyncError)
          : errors.length > 0 || hasFailedExpectations();
      return { status: failed ? 'failed' : 'passed', errors };
    });
    this.#ended.add(test);
    withdraw(test.errors, settlement.claimedLate);
    return { ...settlement, errors: [...settlement.standing, ...settlement.errors] };
  }

  async end(test: Test): Promise<void> {
    const { errors = [], kept = [] } = (await this.judge(test)) ?? {};
    if (errors.length === 0) return;
    // `test.failing` takes these for the failure that it expects. If it has one of its own, an unhandled error is extra.
    const complaint = test.errors.findIndex((entry) => errorIn(entry) === test.asyncError);
    if (test.failing && complaint >= 0) test.errors.splice(complaint, 1);
    else if (!test.failing || kept.length > 0) test.errors.push(...errors);
  }

  async close(): Promise<void> {
    const { unhandledErrors, rootDescribeBlock } = this.#circus;
    const all = testsIn(rootDescribeBlock);
    for (const entry of [...unhandledErrors, ...all.flatMap(({ errors }) => errors)]) detachLogs(errorIn(entry));
    const ran = all.filter(({ status }) => status === 'done');
    // No hook runs for a test whose `beforeAll` has failed.
    if (ran.every((test) => this.#ended.has(test) || test.errors.length > 0))
      withdraw(unhandledErrors, [this.#unfollowed]);

    const { errors, claimedLate } = await this.#session.close({
      ranTests: ran.length > 0,
      failed: unhandledErrors.length > 0 || ran.some((test) => test.errors.length > 0),
      skipped: skippedIn(rootDescribeBlock),
    });
    withdraw(unhandledErrors, claimedLate);
    unhandledErrors.push(...errors);
    // Jest fails the run for these, but shows nothing of a file in which no test ran.
    if (ran.length === 0 && all.length > 0)
      for (const entry of unhandledErrors) writeToStderr(`${this.#session.runner.path}\n${inspect(errorIn(entry))}`);
  }
}

export function jestChanged(what: string): Error {
  return runnerChanged('Jest', what, [realProcess?.argv[1], expect.getState().testPath]);
}

/** A failed snapshot and a wrong number of assertions, which Jest adds to a test only after this library has judged it. */
function hasFailedExpectations(): boolean {
  const { suppressedErrors, assertionCalls, expectedAssertionsNumber, isExpectingAssertions } = expect.getState();
  const isMiscounted =
    (expectedAssertionsNumber ?? assertionCalls) !== assertionCalls || (isExpectingAssertions && assertionCalls === 0);
  return suppressedErrors.length > 0 || isMiscounted;
}

function withdraw(entries: unknown[], errors: readonly unknown[]): void {
  for (const error of errors) {
    const index = entries.findIndex((entry) => errorIn(entry) === error);
    if (index >= 0) entries.splice(index, 1);
  }
}
