import { describe, expect, test } from 'vitest';
import { DOM_FAILURES, DOM_SUITE } from '../support/dom-suite';
import { majorOf, RUNNERS, runSample, timesPrinted } from '../support/project';

const ENVIRONMENTS = {
  vitest: ['jsdom', 'happy-dom'].flatMap((environment) =>
    ['forks', 'vmThreads'].map((pool) => [environment, pool, { environment, pool }]),
  ),
  jest: [
    ['jsdom', 'its sandbox', { testEnvironment: 'jsdom' }],
    ['happy-dom', 'its sandbox', { testEnvironment: '@happy-dom/jest-environment' }],
  ],
};

describe.each(RUNNERS)('%s', (runner) => {
  describe.each(ENVIRONMENTS[runner])('%s in %s', (environment, _, config) => {
    test('each error is one fault, of the right test', async () => {
      // React 18 never reports the error itself to happy-dom, only its own summary.
      const lacksError = environment === 'happy-dom' && majorOf('react') < 19;
      const suite = lacksError ? DOM_SUITE.replace("message: 'boom'", "message: 'The above error'") : DOM_SUITE;
      const { failed, failure, output, tests } = await runSample(runner, suite, { config });
      expect([failed, Object.keys(tests).length], output).toEqual([DOM_FAILURES, 11]);
      expect(failure(DOM_FAILURES[0])).toMatch(/left 1 fault unclaimed:\n.*the other one/);
      expect(output).not.toMatch(/Unhandled Error|Error: (timer|listener|reported|boom)/);
    });

    test.runIf(environment === 'jsdom')("jsdom's own complaints are one fault each, and fail nothing", async () => {
      const source = `
        test('asserted', () => expect(() => window.alert('hi')).toEmitExactFaults([{ level: 'error', message: /not implemented/i }]));
        test('unclaimed', () => window.scrollTo(0, 1));`;
      const { code, output } = await runSample(runner, source, { config });
      expect(code, output).toBe(0);
      expect(output).not.toMatch(/implemented.*alert/i);
      expect(
        [output.match(/implemented.*scrollTo/gi)?.length, timesPrinted(output, 'error (console)')],
        output,
      ).toEqual([1, 1]);
    });
  });
});
