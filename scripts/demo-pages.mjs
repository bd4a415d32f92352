// The part of the demo that needs a browser.
import { chromiumPath } from '../test/support/browser.js';
import { runPlaywright, serve } from '../test/support/pages.js';

const folder = `${process.cwd()}/examples/pages`;

function browserIfAny() {
  try {
    return chromiumPath();
  } catch (error) {
    console.log(`\nThe Playwright part of the demo is skipped. ${error.message}`);
  }
}

const CHROMIUM = browserIfAny();
if (CHROMIUM) {
  const server = await serve(folder);
  const { code, stdout, output } = await runPlaywright(folder, { env: { CHROMIUM, APP: server.url } });
  server.close();
  console.log(code === 0 ? stdout : output);
  process.exitCode = code;
}
