import { faults } from 'expect-faults';

test('toBeFault claims the one fault of a log that it passes on', () => {
  console.warn('first');
  console.error(new RangeError('second'));
  expect(faults.at(0)).not.toBeFault('second');
  expect(faults).toEqual([expect.toBeFault('first'), expect.toBeFault(RangeError)]);
  expect(() => expect(faults.at(0)).toBeFault({ level: 'error' })).toThrow('level: expected "error", got "warning"');
  expect(() => expect(faults.at(0)).not.toBeFault('first')).toThrow('Expected: no fault matching "first"');
  expect(faults.filter({ claimed: false })).toHaveLength(2);

  expect(faults.at(1)).toBeFault({ is: RangeError, channel: 'console' });
  expect(faults.filter({ claimed: true }).messages).toEqual(['RangeError: second']);
  expect(() => expect(faults).not.toHaveFault({ claimed: false })).toThrow('first');
  expect(faults.at(0)).toBeFault({ fields: { level: 'warning' } });
  expect(faults).not.toHaveFault({ claimed: false });
});

test('claimed is a boolean, and only a recorded fault has it', () => {
  expect(() => faults.filter({ claimed: 'no' })).toThrow('true or false');
  expect(() => expect(new Error('a')).toBeFault({ claimed: true })).toThrow('only a recorded fault');
});
