import { hasDeprecationName, saysDeprecated } from '../fault/deprecation.js';
import { identityOf } from '../fault/fault.js';
import { resolveTrace } from '../stacks/site.js';
import { messageOf } from '../text/format.js';
import { isObject, orUndefined, read } from '../values/values.js';
import type { Thrown } from './types.js';

/** Gives any thrown or returned value the fields that patterns look at. */
export function thrownView(error: unknown): Thrown {
  const keys = (isObject(error) && orUndefined(() => Object.keys(error))) || [];
  const identity = identityOf(error);
  const message = messageOf(error);
  return {
    ...Object.fromEntries(keys.map((key) => [key, read(error, key)])),
    ...identity,
    message,
    error,
    deprecation: read(error, 'deprecation') === true || hasDeprecationName(identity.name) || saysDeprecated(message),
    get location() {
      return resolveTrace(error).location;
    },
  };
}
