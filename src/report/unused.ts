import type { Exemption } from '../data/types.js';
import { placeText } from '../stacks/place.js';
import { groupBy } from '../values/values.js';
import type { Report, Share } from './types.js';

/** What stands in many test files, as a setup's rules do, is one exemption, and is used if any of them has used it. */
export function joinExemptions(all: readonly Exemption[]): Exemption[] {
  return groupBy(all, (each) => JSON.stringify([labelOfExemption(each), each.reason])).map((same) => ({
    ...same[0],
    used: same.some(({ used }) => used),
    hindrance: same.find(({ hindrance }) => hindrance)?.hindrance,
  }));
}

export function joinShares(all: readonly Share[]): Share[] {
  const suites = groupBy(all, ({ suite, of }) => `${suite} ${of}`);
  return suites.map((same) => ({ ...same[0], has: [...new Set(same.flatMap(({ has }) => has))] }));
}

/** A test that has not run to its end may have needed any rule, and any call of `allow` that can reach it. */
export function unusedIn({ exemptions = [], shares, testFiles, unwatched }: Report): Exemption[] {
  if (!shares?.every(({ of, has }) => has.length === of) || unwatched) return [];
  return exemptions.filter(({ used, location }) => {
    const own = testFiles.filter(({ path }) => path === location?.file);
    return !used && (own.length > 0 ? own : testFiles).every(({ complete }) => complete);
  });
}

export function labelOfExemption({ kind, match, index, location }: Exemption): string {
  if (kind === 'rule') return `rules[${index}], for ${match}`;
  return `allow(${match === '{}' ? '' : match})${location ? ` at ${placeText(location)}` : ''}`;
}
