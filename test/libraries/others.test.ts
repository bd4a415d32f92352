import { Effect } from 'effect3';
import { capture, faults, thrownBy } from 'expect-faults';
import { toBeEmpty, toInclude } from 'jest-extended';
import { failureOf } from '../behaviour/support';

expect.extend({ toBeEmpty, toInclude });

test("jest-extended's matchers see a message and a log as they look", () => {
  const log = capture(() => console.warn('abc')).faults;
  expect(failureOf(() => expect(log).not.toHaveWarning(expect.toInclude('ab')))).toContain('Matched:  1');
  expect(log).not.toHaveWarning(expect.toInclude('x'));
  expect(log).not.toBeEmpty();
  expect(faults).toBeEmpty();
});

test("the error inside Effect 3's FiberFailure is its cause", async () => {
  const missing = Object.assign(new RangeError('no user'), { status: 404 });
  await expect(Effect.runPromise(Effect.fail(missing))).rejects.toBeFault({
    cause: { is: RangeError, fields: { status: 404 } },
  });
  const died = thrownBy(() => Effect.runSync(Effect.die(missing)), { rootCause: missing });
  expect(died).not.toBeFault({ cause: TypeError });
});
