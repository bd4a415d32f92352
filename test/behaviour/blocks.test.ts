import { capture, faults } from 'expect-faults';
import { claimLeftovers, failureOf, misuseOf } from './support';

claimLeftovers();

function claimsOf(...messages) {
  for (const message of messages) console.warn(message);
  return [...faults].map((fault) => fault.claimed);
}

faults.allow('for the file');

describe('allow in beforeAll', () => {
  beforeAll(() => faults.allow('for the hook'));
  test('covers the tests of its block', () =>
    expect(claimsOf('for the hook', 'for the file', 'for the body')).toEqual([true, true, false]));
  describe('and', () => test('those further in', () => expect(claimsOf('for the hook')).toEqual([true])));
});

describe('allow in a describe body', () => {
  faults.allow('for the body');
  test('covers the tests of its block', () => expect(claimsOf('for the hook', 'for the body')).toEqual([false, true]));
});

test('and no others', () =>
  expect(claimsOf('for the hook', 'for the body', 'for the file')).toEqual([false, false, true]));

describe('console groups', () => {
  function grouped() {
    console.group('loading %s', 'users');
    console.groupCollapsed('row 7');
    console.warn('inner');
    console.groupEnd();
    console.warn('outer');
    console.groupEnd();
    console.warn('outside');
  }

  test('are recorded, matched like a message, and shown', () => {
    const log = capture(grouped).faults;
    expect([...log].map((fault) => fault.group)).toEqual([['loading users', 'row 7'], ['loading users'], []]);
    const matching = (group) => log.filter({ group }).messages;
    expect([matching('users'), matching(/^row \d$/), matching(expect.stringContaining('row'))]).toEqual([
      ['inner', 'outer'],
      ['inner'],
      ['inner'],
    ]);
    expect(log).not.toHaveWarning({ group: 'orders' });
    expect(failureOf(() => expect(log).toHaveWarning({ message: 'inner', group: 'orders' }))).toMatch(
      /in the group loading users > row 7[\s\S]*group: expected "orders", got \[ 'loading users', 'row 7' \]/,
    );
    expect(misuseOf(() => expect(new Error('e')).not.toBeFault({ group: 'a' }))).toContain(
      'only a recorded fault has it',
    );
  });
});

test('asserting on the channel stream while it is off is a usage error', () => {
  for (const assertion of [
    () => expect(faults).not.toHaveFault({ channel: 'stream' }),
    () => expect(() => {}).toEmitWarning({ channel: ['console', 'stream'] }),
    () => expect(faults).toHaveExactFaults([{ channel: 'stream' }]),
  ]) {
    expect(misuseOf(assertion)).toContain('The channel "stream" is off');
  }
});
