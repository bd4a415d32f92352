import { defineFaults } from 'expect-faults/define';
import { err, ok } from 'neverthrow';

export const Signup = defineFaults('Signup', {
  MissingEmail: '{name} gave no email address',
});

export interface Form {
  name: string;
  email?: string;
}

/** Warns, and goes on. */
export function draft({ name, email }: Form): Form {
  if (!email) Signup.MissingEmail.warn({ name });
  return { name, email: email ?? '' };
}

/** Throws. */
export function submit({ name, email }: Form): string {
  if (!email) throw Signup.MissingEmail({ name });
  return email;
}

/** Returns the plain case, which costs no stack. */
export function check({ email }: Form) {
  return email ? undefined : Signup.MissingEmail;
}

/** Returns a Result. */
export function validate({ name, email }: Form) {
  return email ? ok(email) : err(Signup.MissingEmail({ name }));
}
