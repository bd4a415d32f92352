import { resolve } from 'node:path';
import { onTestFinished } from 'vitest';
import { configSource, runPlaywright, serve } from './pages';
import { createProject, node } from './project';

export const IMPORT = "import { expect, test } from 'expect-faults/playwright';";

/** `run(code)` runs that code in a script of the page's own, which Playwright does not wait for. */
const PRELUDE =
  'const run = (page, content) => page.addScriptTag({ content }); const refusal = (promise) => promise.then(() => "passed", (error) => error.message.replace(/\\u001b\\[\\d+m/g, "").replace(/\\s+/g, " "));';

export const spec = (source) => `${IMPORT} ${PRELUDE}${source}`;

/** A project whose folder `app` is served anew, on another port, for each run. */
export function pageProject(files, options = '{}', config = {}) {
  const project = createProject('vitest', {
    'app/index.html': '<p>app</p>',
    'playwright.config.mjs': configSource(options, config),
    ...files,
  });
  async function run({ env, served = 'app', ...rest } = {}) {
    const server = await serve(resolve(project.root, served));
    onTestFinished(server.close);
    const result = await runPlaywright(project.root, { node, env: { APP: server.url, ...env }, ...rest });
    return { ...result, server };
  }
  return { ...project, run, json: (name) => JSON.parse(project.read(name)) };
}
