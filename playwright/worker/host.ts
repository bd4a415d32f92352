import { existsSync } from 'node:fs';
import { expect, type TestInfo } from '@playwright/test';
import { MODE_VARIABLE } from '../../src/baseline/mode.js';
import { LEVELS } from '../../src/fault/types.js';
import type { BlindSpot } from '../../src/owners/runner.js';
import { resolve, slash } from '../../src/platform/paths.js';
import { UNCLAIMED_VARIABLE } from '../../src/policy/policy.js';
import type { Host, ReporterLink } from '../../src/session/host.js';
import { RECIPE } from '../shared/link.js';
import { rootOf, told } from '../shared/options.js';
import type { Fixture } from './internals.js';
import { arrivals, isAnyBlocked, loadedUrls } from './pages/contexts.js';

const NO_CONTEXT: BlindSpot = {
  channels: ['console', 'exception', 'rejection'],
  levels: LEVELS,
  problem: 'This test has no browser context that is watched.',
  solution: "Open a page. If it is Electron's, or of another copy of Playwright, pass it to faults.watch(page).",
};

const BLOCKED: BlindSpot = {
  ...NO_CONTEXT,
  isClosed: () => !isAnyBlocked(),
  problem: 'A page does not answer, so its last faults may not have arrived. A dialog or an endless task blocks it.',
  solution: 'Wait for that to end, or close the page.',
};

/** The parts of a host that are its visit's to give. */
interface Own extends Pick<ReporterLink, 'present' | 'send'>, Required<Pick<Host, 'onUnclaimed'>> {
  hasWatched(): boolean;
  /** The worker fixture that is judged, in the place of a test. */
  fixture: Fixture | undefined;
}

export function hostOf({ config, file, titlePath }: TestInfo, own: Own): Host {
  const { present, send, onUnclaimed, hasWatched, fixture } = own;
  const root = rootOf(config);
  return {
    root,
    // `file` is that of a helper, where one has declared the test.
    path: fixture?.file ?? (titlePath[0] ? resolve(slash(config.rootDir), titlePath[0]) : file),
    fixture: fixture?.title,
    sharesProcess: false,
    base: told.options?.setup,
    override: process.env[UNCLAIMED_VARIABLE],
    expect,
    arrivals,
    yieldsToListeners: false,
    holdsUnhandled: () => false,
    // Playwright fails no test for a page's error, so the options decide on it as on any other fault.
    hasSwitch: () => true,
    currentBlocks: () => [],
    loadedFiles: () =>
      loadedUrls()
        .map((url) => resolve(root, `.${new URL(url).pathname}`))
        .filter(existsSync),
    snapshots: () => 0,
    tap: () => ({ blindSpots: () => (hasWatched() ? (isAnyBlocked() ? [BLOCKED] : []) : [NO_CONTEXT]) }),
    onUnclaimed,
    reporter: { present, recipe: RECIPE, baselineMode: process.env[MODE_VARIABLE], willBeRead: () => true, send },
  };
}
