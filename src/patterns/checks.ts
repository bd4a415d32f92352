import { brief, indent } from '../text/text.js';
import { isInstance, read } from '../values/values.js';
import { acceptsSubject } from './asymmetric.js';
import { type Comparing, differenceOf } from './difference.js';
import { ambientEquals } from './equality.js';
import { errorText, type Subject } from './fields.js';
import { type Parts, partsOfError, partsUnder } from './parts.js';
import { patternText } from './text.js';
import type { AsymmetricMatcher } from './types.js';

/** One part of a pattern. */
export interface Check {
  test(subject: Subject): boolean;
  differences(subject: Subject): string[];
}

/** An error as a pattern. Each part that it has must be equal, and it leaves the others open, as it does a subclass. */
export function errorChecks(pattern: Error, comparing: Comparing): Check[] {
  const { equals = ambientEquals } = comparing;
  const type = pattern.constructor;
  const { name, message, ...own } = partsOfError(pattern);
  const hasOwnName = Object.hasOwn(pattern, 'name') || name !== read(type.prototype, 'name');
  const asked: Parts = hasOwnName ? { name, ...own } : own;
  const messageIn = ({ error }: Subject): unknown => read(error, 'message');
  const partsIn = ({ error }: Subject): Parts => partsUnder(error, Reflect.ownKeys(asked));
  return [
    {
      test: ({ error }) => isInstance(error, type),
      differences: ({ error }) => [`is: expected ${brief(type)}, got ${errorText(error, type)}`],
    },
    {
      test: (subject) => equals(messageIn(subject), message, 'inError'),
      differences: (subject) => [`message: expected exactly ${brief(message)}, got ${brief(messageIn(subject))}`],
    },
    {
      test: (subject) => equals(partsIn(subject), asked, 'inError'),
      differences: (subject) => [`fields:\n${indent(differenceOf(partsIn(subject), asked, 'inError', comparing))}`],
    },
  ];
}

export function subjectCheck(matcher: AsymmetricMatcher, thrown: boolean): Check {
  return {
    test: (subject) => acceptsSubject(matcher, subject, thrown),
    differences: () => [`it does not satisfy ${patternText(matcher)}`],
  };
}
