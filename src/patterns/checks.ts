import { brief } from '../text/text.js';
import { isInstance, read } from '../values/values.js';
import { acceptsSubject } from './asymmetric.js';
import { errorFields } from './equality.js';
import type { Subject } from './fields.js';
import { patternText } from './text.js';
import type { AsymmetricMatcher } from './types.js';

/** One part of a pattern. */
export interface Check {
  test(subject: Subject): boolean;
  differences(subject: Subject): string[];
}

/** What an error has beside its class, its message and its stack. */
export function ownFieldsOf(error: Error): Record<string, unknown> {
  const { '[class]': _, name, message, ...own } = errorFields(error);
  return Object.hasOwn(error, 'name') ? { name, ...own } : own;
}

/** An error as a pattern: its class and its whole message. Its own fields are checked as `fields`. */
export function errorChecks(pattern: Error): Check[] {
  const { constructor: type, message } = pattern;
  const messageIn = ({ error }: Subject): unknown => read(error, 'message');
  return [
    {
      test: ({ error }) => isInstance(error, type),
      differences: ({ error }) => [
        `is: expected ${brief(type)}, got ${error === undefined ? 'no error' : brief(error)}`,
      ],
    },
    {
      test: (subject) => messageIn(subject) === message,
      differences: (subject) => [`message: expected exactly ${brief(message)}, got ${brief(messageIn(subject))}`],
    },
  ];
}

export function subjectCheck(matcher: AsymmetricMatcher, thrown: boolean): Check {
  return {
    test: (subject) => acceptsSubject(matcher, subject, thrown),
    differences: () => [`it does not satisfy ${patternText(matcher)}`],
  };
}
