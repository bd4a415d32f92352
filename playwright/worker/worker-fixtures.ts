import { type TestInfo, test } from '@playwright/test';
import type { TrackedFault } from '../../src/fault/fault.js';
import type { Owner } from '../../src/owners/owner.js';
import { activeFile } from '../../src/owners/state.js';
import type { SetupOptions } from '../../src/policy/types.js';
import { claimIfAllowed } from '../../src/routing/route.js';
import { orUndefined } from '../../src/values/values.js';
import type { Around, Fixture } from './internals.js';
import { arrivals, lastWait } from './pages/contexts.js';
import { recorded } from './pages/inbox.js';
import { type WorkerSetup, workerSetup } from './pages/watch.js';
import { Visit } from './visit.js';

// Playwright sets a worker fixture up in whichever test first needs it. What its pages raise meanwhile is taken out of
// that test, and judged under the fixture's own file.

const unjudged: { fixture: Fixture; faults: ReadonlySet<TrackedFault> }[] = [];

export function aroundWorkerFixture(fixture: Fixture): Around {
  const setup: WorkerSetup = { faults: new Set(), hasContext: false };
  let interim: Visit | undefined;
  return {
    async before() {
      // An automatic fixture comes before the test's own visit, which will show any error in the options.
      const info = test.info();
      if (!activeFile()) interim = orUndefined(() => new Visit(info, info.project.use.faultOptions ?? {}));
      await arrivals(lastWait());
      workerSetup.current = setup;
    },
    async after() {
      await arrivals(lastWait());
      workerSetup.current = undefined;
      await recorded();
      const { faults, hasContext } = setup;
      const file = activeFile();
      for (const owner of file ? [file.owner, ...file.running] : []) {
        owner.charged = owner.charged.filter((fault) => !faults.has(fault));
        owner.contents.faults = owner.contents.faults.filter((fault) => !faults.has(fault));
      }
      interim?.abandon();
      if (hasContext || faults.size > 0) unjudged.push({ fixture, faults });
    },
  };
}

/** Judges them by the options of the test or hook that has set them up, and by what that has allowed. */
export async function judgeWorkerFixtures(info: TestInfo, options: SetupOptions, user: Owner): Promise<unknown[]> {
  const errors: unknown[] = [];
  for (const { fixture, faults } of unjudged.splice(0)) {
    const visit = new Visit(info, options, fixture);
    visit.owner.charged = [...faults];
    for (const fault of faults) claimIfAllowed(fault, user, visit.owner);
    errors.push(...(await visit.close()));
  }
  return errors;
}
