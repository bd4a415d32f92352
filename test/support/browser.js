import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The browser named by CHROMIUM, or else the first on the PATH. */
export function chromiumPath() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const candidates = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const found = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!found) throw new Error('No Chromium is on the PATH. Install it, or set CHROMIUM to its path.');
  return found;
}

/** The source of the option `browser` for this major version of Vitest, and the import that it needs. */
export function browserSource(major) {
  const launch = JSON.stringify({ executablePath: chromiumPath(), args: ['--disable-background-networking'] });
  const provider =
    major < 4
      ? `provider: 'playwright', instances: [{ browser: 'chromium', launch: ${launch} }]`
      : `provider: playwright({ launchOptions: ${launch} }), instances: [{ browser: 'chromium' }]`;
  return {
    imports: major < 4 ? '' : "import { playwright } from '@vitest/browser-playwright';",
    browser: `{ enabled: true, headless: true, screenshotFailures: false, ${provider} }`,
  };
}
