import { faults } from 'expect-faults';
import {
  asyncFailureOf,
  claimLeftovers,
  failureOf,
  lineOf,
  misuseOf,
  mocker,
  nodeTest,
  sleep,
  thisLine,
} from './support';

claimLeftovers();
const hintsOf = (assertion) => failureOf(assertion).match(/^Hint: .*/gm) ?? [];
const later = () => sleep(0).then(() => console.warn('seen before'));

test('an earlier test raises the fault', () => expect(later).toEmitWarning('seen before'));

test('a source that warns once', () => {
  expect(hintsOf(() => expect(() => {}).toEmitWarning('seen before'))).toEqual([
    expect.stringContaining('fired earlier in this file'),
  ]);
  expect(hintsOf(() => expect(() => {}).toEmitWarning('never seen'))).toEqual([]);
});

nodeTest('a promise that was not returned', async () => {
  expect(hintsOf(() => expect(() => void later()).toEmitWarning('seen before'))).toEqual([
    expect.stringContaining('did not return it'),
  ]);
  await sleep(1);
});

test('a spy', () => {
  const spy = mocker.spyOn(console, 'warn').mockImplementation(() => {});
  const hints = hintsOf(() => expect(() => console.warn('seen before')).toEmitWarning('seen before'));
  spy.mockRestore();
  expect(hints).toEqual([expect.stringContaining('replaced by a mock')]);
});

test('console.log', () => {
  const hint = [expect.stringContaining('went to console.log')];
  expect(hintsOf(() => expect(() => console.info('seen %s', 'before')).toEmitFault('seen before'))).toEqual(hint);
  expect(hintsOf(() => expect(faults).toHaveWarning('seen before'))).toEqual(hint);
  expect(hintsOf(() => expect(faults).toHaveWarning('something else'))).toEqual([]);
});

describe('a function that throws', () => {
  const error = new Error('boom');
  const fail = () => {
    throw error;
  };
  const thrown = (assertion) => {
    try {
      assertion();
    } catch (caught) {
      return caught;
    }
  };

  test('what toEmitError looks for is pointed to toThrowFault', async () => {
    expect(misuseOf(() => expect(fail).toEmitError('boom'))).toMatch(/threw Error: boom.*use toThrowFault/);
    await expect(expect(async () => fail()).toEmitError('boom')).rejects.toThrow('toThrowFault');
  });

  test('anything else lets its error out unchanged', async () => {
    expect(thrown(() => expect(fail).toEmitError('other'))).toBe(error);
    expect(thrown(() => expect(fail).not.toEmitError('boom'))).toBe(error);
    expect(thrown(() => expect(fail).toEmitWarning('boom'))).toBe(error);
    expect(thrown(() => expect(() => fail(console.error(error))).toEmitError('boom'))).toBe(error);
    expect(await asyncFailureOf(() => expect(async () => fail()).toEmitFault())).toBe('boom');
  });

  test("a usage error has the user's line, and no frame of the library", () => {
    const [{ stack }, line] = [thrown(() => void expect(faults).toHaveWarning({ mesage: 'a' })), thisLine()];
    const [frame] = stack.match(/^ +at .*hints\.test\.ts.*/m);
    expect(lineOf(frame)).toBe(line);
    expect(stack).not.toMatch(/dist\/(esm|cjs)\//);
  });
});
