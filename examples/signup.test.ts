// One fault, defined once in signup.ts, and asserted in each of the four ways in which code can raise it.
import { faults, unwrapErr } from 'expect-faults';
import { check, draft, Signup, submit, validate } from './signup';

const form = { name: 'Ada' };

test('warned', () => {
  expect(draft(form)).toEqual({ name: 'Ada', email: '' });
  expect(faults).toHaveWarning(Signup.MissingEmail);
});

test('thrown', () => {
  expect(() => submit(form)).toThrowFault({ is: Signup.MissingEmail, context: { name: 'Ada' } });
});

test('returned', () => {
  expect(check(form)).toBeFault(Signup.MissingEmail);
});

test('wrapped in a neverthrow Result', () => {
  expect(validate(form)).toBeErr(Signup.MissingEmail);
  expect(unwrapErr(validate(form)).message).toBe('Signup.MissingEmail: Ada gave no email address');
});
