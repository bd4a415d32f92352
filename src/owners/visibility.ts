import { type Caller, hasAsyncContext, isWithin } from './context.js';
import { type Scope, state } from './state.js';

/** The open scopes that see a fault, innermost first, and those that cannot tell whether it is theirs. */
export interface ScopesAround {
  seeing: readonly Scope[];
  unsure: readonly Scope[];
}

const NOBODY: ScopesAround = { seeing: [], unsure: [] };

export function scopesAround({ scope: home, test, logOwner, ambiguous }: Caller): ScopesAround {
  const { scopes } = state;
  if (scopes.length === 0) return NOBODY;

  const around = scopes.filter((scope) => isWithin(home, scope));
  const others = scopes.filter((scope) => {
    const isSibling = home !== undefined && home.owner === scope.owner && !isWithin(scope, home);
    // `silence` and `passThrough` leave alone what their test does outside them. They do cover shared work, such as a
    // server from `beforeAll`, because that has no context of its own.
    const reaches = scope.kind === 'watch' || !(hasAsyncContext && test?.running);
    return !around.includes(scope) && !isSibling && reaches && (ambiguous || scope.owner === logOwner);
  });

  const active = others.filter(({ paused }) => !paused);
  const [innermost] = active;
  const areSiblings = active.some((scope) => !isWithin(innermost, scope));
  if (ambiguous || (!hasAsyncContext && areSiblings)) return { seeing: around, unsure: others };
  return { seeing: scopes.filter((scope) => around.includes(scope) || others.includes(scope)), unsure: [] };
}
