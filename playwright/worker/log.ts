import type { BrowserContext, Page } from '@playwright/test';
import { markLogLoaded } from '../../src/channels/install.js';
import { placeOf } from '../../src/fault/places.js';
import { createLog } from '../../src/logs/log.js';
import type { FaultLog } from '../../src/logs/types.js';
import type { Owner } from '../../src/owners/owner.js';
import { resolveTrace } from '../../src/stacks/site.js';
import { captureTrace } from '../../src/stacks/trace.js';
import { pointAt, usageError } from '../../src/usage/errors.js';
import { checkValue } from '../../src/usage/input.js';
import { read } from '../../src/values/values.js';
import { watch } from './pages/contexts.js';
import { isBehind } from './pages/inbox.js';

/**
 * The fixture `faults`: the log of a test under Playwright.
 *
 * @example
 * test('the app is quiet', async ({ faults }) => faults.watch((await _electron.launch()).context()));
 */
export interface PageFaultLog extends FaultLog {
  /** Records the faults of a context, or of a page's, until it is closed. Only Electron's need this, and those of another copy of Playwright. */
  watch(target: BrowserContext | Page): void;
}

const READING = /^(\d+|length|isEmpty|first|last|messages|at|filter|claim|clear|toJSON|Symbol\(Symbol\.iterator\))$/;

function watchTarget(target: BrowserContext | Page): void {
  const context = 'context' in Object(target) ? (target as Page).context() : (target as BrowserContext);
  checkValue('faults.watch(context)', 'The argument', context, {
    test: (value) => typeof read(value, 'pages') === 'function',
    wanted: 'a browser context or a page',
  });
  watch(context);
}

/**
 * A test fails if it has read its log by hand while a fault was still on its way in, unless that line has read it again.
 *
 * @internal
 */
export function logOf(owner: Owner): PageFaultLog {
  markLogLoaded();
  const tooEarly = new Map<string, Error>();
  owner.finalChecks.push(() => [...tooEarly.values()][0]);
  function get(log: FaultLog, key: PropertyKey, receiver: unknown): unknown {
    if (key === 'watch') return watchTarget;
    if (READING.test(String(key)) && (isBehind() || tooEarly.size > 0)) {
      const trace = captureTrace(get);
      const { location } = resolveTrace(trace);
      const context = `Reading faults${location ? ` at ${placeOf(location)}` : ''}`;
      const problem = 'A fault had come that was not in the log yet.';
      const solution = 'Put await faults.settled() before that line, or use a matcher, which waits by itself.';
      if (isBehind()) tooEarly.set(context, pointAt(usageError({ context, problem, solution }), trace));
      else tooEarly.delete(context);
    }
    return Reflect.get(log, key, receiver);
  }
  return new Proxy(
    createLog(() => owner.contents),
    { get },
  ) as PageFaultLog;
}
