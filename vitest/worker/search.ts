import { withoutComments } from '../../src/guesses/code.js';
import { readText } from '../../src/platform/files.js';
import { builtin, localProcess, realFs } from '../../src/platform/node.js';
import { dirname, resolve } from '../../src/platform/paths.js';
import { orUndefined } from '../../src/values/values.js';

// Vitest tells its workers nothing of `dangerouslyIgnoreUnhandledErrors`, `onUnhandledError` or the reporters. Where
// neither the plugin nor the reporter does, the text of the command line and of the config is searched for them.
// Callers must do no harm on a false match.

const CONFIG_NAMES = ['vitest.config', 'vite.config'];
const EXTENSIONS = ['.ts', '.mts', '.cts', '.js', '.mjs', '.cjs'];
const MOST_FILES = 30;

// Taken before a test can mock them.
const [startedIn, platform] = [localProcess?.cwd(), localProcess?.platform];

let settings: string | undefined;

export function settingsMention(word: RegExp, root: string): boolean {
  if (settings === undefined) {
    const commands = commandLines().join('\n');
    settings = [commands, ...configTexts(root, commands)].join('\n');
  }
  return word.test(settings);
}

/** Those of this process and its parents. Vitest 3 overwrites its own, but the shell or npm above it still has it. */
function commandLines(): string[] {
  if (!localProcess) return [];
  const lines = [localProcess.env.npm_lifecycle_script ?? ''];
  for (let pid = localProcess.pid, depth = 0; pid > 1 && depth < 4; depth++) {
    const { parent = 0, command = '' } = orUndefined(() => describeProcess(pid)) ?? {};
    lines.push(command);
    pid = parent;
  }
  return lines;
}

function describeProcess(pid: number): { parent: number; command: string } | undefined {
  if (platform === 'win32') return undefined;
  if (platform === 'linux') {
    const read = (name: string): string => realFs?.readFileSync(`/proc/${pid}/${name}`, 'utf8') ?? '';
    return {
      parent: Number(/^PPid:\s*(\d+)/m.exec(read('status'))?.[1]),
      command: read('cmdline').replaceAll('\0', ' '),
    };
  }
  const command = String(builtin('child_process')?.execFileSync('ps', ['-ww', '-o', 'ppid=,args=', '-p', String(pid)]));
  return { parent: Number.parseInt(command, 10), command };
}

/** The config files of the project and the working directory, and what they import by a relative path. */
function configTexts(root: string, commands: string): string[] {
  const cwd = startedIn ?? root;
  const given = /(?:--config|\s-c)[ =](\S+\.[cm]?[jt]s)\b/.exec(commands)?.[1];
  // Vitest also looks for its config in the folders above.
  const usual = [...(localProcess ? foldersUpFrom(root) : [root]), cwd].flatMap((folder) =>
    CONFIG_NAMES.map((name) => resolve(folder, name)),
  );
  const paths = new Set(given ? [resolve(cwd, given), resolve(root, given), ...usual] : usual);
  const texts: string[] = [];
  for (const path of paths) {
    const stem = path.replace(/\.[cm]?[jt]s$/, '');
    const text =
      [
        path,
        ...EXTENSIONS.flatMap((extension) => [
          stem + extension,
          ...(usual.includes(path) ? [] : [`${stem}/index${extension}`]),
        ]),
      ]
        .map((each) => orUndefined(() => readText(each)))
        .find(Boolean) ?? '';
    const code = withoutComments(text);
    texts.push(code);
    for (const [, imported = ''] of code.matchAll(/(?:from|require\()\s*['"](\.[^'"]+)['"]/g)) {
      if (paths.size < usual.length + MOST_FILES) paths.add(resolve(dirname(path), imported));
    }
  }
  return texts;
}

function foldersUpFrom(folder: string): string[] {
  return dirname(folder).length < folder.length ? [folder, ...foldersUpFrom(dirname(folder))] : [folder];
}
