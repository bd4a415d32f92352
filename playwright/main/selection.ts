import type { FullConfig, Suite, TestCase } from '@playwright/test/reporter';
import { read } from '../../src/values/values.js';
import type { Selection } from '../shared/link.js';

// Playwright does not tell a reporter which tests it has left out. So whatever is not known to leave out none counts as a
// filter, which only keeps baseline entries and rules.

const SWITCH =
  /^(-x|--(fail-on-flaky-tests|forbid-only|fully-parallel|headed|ignore-snapshots|pass-with-no-tests|quiet|shuffle|update-snapshots)(=.*)?|-u)$/;
const WITH_VALUE =
  /^(-[cj]|--(add-reporter|config|global-timeout|max-failures|output|repeat-each|reporter|retries|shard|timeout|trace|tsconfig|workers))(=|$)/;

export function selectionOf({ grep, grepInvert, shard }: FullConfig, suite: Suite): Selection {
  const [command, ...args] = process.argv.slice(2);
  const takesValue = (arg = ''): boolean => WITH_VALUE.test(arg) && !arg.includes('=');
  const filters = args.filter(
    (arg, index) => !SWITCH.test(arg) && !WITH_VALUE.test(arg) && !takesValue(args[index - 1]),
  );
  const cuts =
    command !== 'test' ||
    filters.some((arg) => /^-|:\d+$/.test(arg)) ||
    String(grep) !== '/.*/' ||
    Boolean(grepInvert) ||
    suite.allTests().some(mayBeFocused);
  return { cuts, narrows: cuts || filters.length > 0, shard };
}

/** The mark of `.only` is private. Should it move, every run counts as one with a filter. */
function mayBeFocused(test: TestCase | Suite): boolean {
  return read(test, '_only') !== false || (test.parent !== undefined && mayBeFocused(test.parent));
}
