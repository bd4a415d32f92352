import { type BrowserContext, chromium } from '@playwright/test';
import { runnerChanged } from '../src/session/refusals.js';
import { read } from '../src/values/values.js';

// All that a worker uses of Playwright's private parts. The matrix tests it with the oldest release and with later ones.

export function changed(what: string): Error {
  return runnerChanged('Playwright', what, [__filename]);
}

function methodOf(holder: unknown, key: string): (...args: unknown[]) => unknown {
  const method = read(holder, key);
  if (typeof method !== 'function') throw changed(`it has no ${key}`);
  return method as () => unknown;
}

export interface ContextHooks {
  opened(context: BrowserContext): void;
  /** Playwright closes the context once this has resolved. */
  closing(context: BrowserContext): Promise<void>;
}

const hooked = new WeakSet<object>();

/**
 * Hears of every context of the copy of Playwright that has made `owner`, as its own tracing does. The public event is
 * only for a browser that one has in hand, and so misses those that a fixture launches.
 */
export function hookContexts(owner: object, { opened, closing }: ContextHooks): void {
  const instrumentation = read(owner, '_instrumentation') as object;
  if (hooked.has(instrumentation)) return;
  methodOf(instrumentation, 'addListener').call(instrumentation, {
    runAfterCreateBrowserContext: opened,
    runBeforeCloseBrowserContext: closing,
    // Their names in 1.44.
    onDidCreateBrowserContext: opened,
    onWillCloseBrowserContext: closing,
  });
  hooked.add(instrumentation);
}

/** Makes calls of Playwright's that are no steps of the test, and so show in no report and no trace. */
export function quietly<T>(calls: () => Promise<T>): Promise<T> {
  return methodOf(chromium, '_wrapApiCall').call(chromium, calls, { internal: true }) as Promise<T>;
}
