import { read } from '../values/values.js';
import { messagesOf, type Subject } from './fields.js';
import type { AsymmetricMatcher } from './types.js';

/**
 * Whether an asymmetric matcher accepts one of several forms of a value. A matcher that throws on a form is not meant
 * for it. An inverse one, such as `expect.not.toInclude(…)`, accepts whatever it does not understand, so it has to
 * accept every form.
 */
export function accepts(matcher: AsymmetricMatcher, forms: readonly unknown[]): boolean {
  const isInverse = read(matcher, 'inverse') === true;
  const errors: unknown[] = [];
  for (const form of forms) {
    try {
      if (Boolean(matcher.asymmetricMatch(form)) !== isInverse) return !isInverse;
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length === forms.length) throw errors[0];
  return isInverse;
}

/** Most matchers do not say what they are for, so they are shown the fault, a thrown error itself, and the message. */
export function acceptsSubject(matcher: AsymmetricMatcher, subject: Subject, thrown: boolean): boolean {
  const isForObjects = (matcher as { getExpectedType?(): string }).getExpectedType?.() === 'object';
  return accepts(matcher, [subject, ...(thrown ? [subject.error] : []), ...(isForObjects ? [] : messagesOf(subject))]);
}
