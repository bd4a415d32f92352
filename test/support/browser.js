import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The program that a variable names, or else the first of these on the PATH. */
export function onPath(names, variable) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const candidates = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env[variable] ?? candidates.find(existsSync);
  if (!found) throw new Error(`No ${names[0]} is on the PATH. Install it, or set ${variable} to its path.`);
  return found;
}

export function chromiumPath() {
  return onPath(['chromium', 'chromium-browser', 'google-chrome'], 'CHROMIUM');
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
