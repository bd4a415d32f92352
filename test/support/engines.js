// A provider for Vitest's browser mode that opens a URL in the system's Firefox or WebKitGTK. It has no input events.
import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { defineBrowserProvider } from '@vitest/browser';

function miniBrowser() {
  const folders = ['/usr/lib', '/usr/libexec']
    .filter(existsSync)
    .flatMap((top) => [top, ...readdirSync(top).map((name) => join(top, name))]);
  const found = folders
    .flatMap((folder) => ['4.0', '4.1'].map((api) => join(folder, `webkit2gtk-${api}/MiniBrowser`)))
    .find(existsSync);
  if (!found) throw new Error("WebKitGTK's MiniBrowser is missing. On Debian it comes with webkit2gtk-driver.");
  return found;
}

const COMMANDS = {
  firefox: (home) => ['firefox-esr', '--headless', '--no-remote', '--profile', home],
  webkit: () => ['xvfb-run', '--auto-servernum', miniBrowser()],
};

function open(engine, url) {
  const home = mkdtempSync(join(tmpdir(), `${engine}-`));
  const [command, ...args] = COMMANDS[engine](home);
  // WebKit's sandbox cannot start inside the namespace that keeps it off the network.
  const env = { ...process.env, HOME: home, TMPDIR: home, WEBKIT_DISABLE_SANDBOX_THIS_IS_DANGEROUS: '1' };
  const child = spawn(command, [...args, url], { env, stdio: 'ignore', detached: true });
  const ended = new Promise((resolve) => child.once('close', resolve));
  return async () => {
    process.kill(-child.pid);
    await ended;
    rmSync(home, { recursive: true, force: true, maxRetries: 10 });
  };
}

export function systemBrowser() {
  return defineBrowserProvider({
    name: 'system',
    supportedBrowser: Object.keys(COMMANDS),
    providerFactory({ config }) {
      const closers = [];
      return {
        name: 'system',
        supportsParallelism: false,
        getCommandsContext: () => ({}),
        openPage: async (_, url) => void closers.push(open(config.browser.name, url)),
        close: () => Promise.all(closers.splice(0).map((close) => close())),
      };
    },
  });
}
