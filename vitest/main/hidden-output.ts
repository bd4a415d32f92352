import type { FaultData } from '../../src/data/types.js';
import { messageIn } from '../../src/text/format.js';
import { read } from '../../src/values/values.js';
import type { TestModule, Vitest } from './node-api.js';

/** The letters and digits of each line. A browser's Vitest quotes and wraps values in its own way. */
function wordsByLine(text: string): string[] {
  return text.split('\n').flatMap((line) => line.replace(/[^\p{L}\d]+/gu, '') || []);
}

/** Tells which console output `silent` or `onConsoleLog` has kept from the terminal. */
export class HiddenOutput {
  readonly #config: Vitest['config'];
  /** What `onConsoleLog` has dropped. Absent until it is first asked, which some reporters never do. */
  #dropped: Set<string> | undefined;

  /** The user's hook may count or throw, so it is listened to, and never asked. */
  constructor(config: Vitest['config']) {
    this.#config = config;
    const { onConsoleLog } = config;
    if (!onConsoleLog) return;
    config.onConsoleLog = (text, ...rest) => {
      const verdict = onConsoleLog.call(config, text, ...rest);
      this.#dropped ??= new Set();
      if (verdict === false) for (const line of wordsByLine(messageIn(text))) this.#dropped.add(line);
      return verdict;
    };
  }

  hides({ test, message }: FaultData, module: TestModule): boolean {
    const { onConsoleLog, reporters = [] } = this.#config;
    // An entry is `[name, options]`, whose `silent` overrides the config's.
    const silent =
      reporters.map((entry) => read(read(entry, 1), 'silent')).find((each) => each !== undefined) ??
      this.#config.silent;
    if (module.project.config.disableConsoleIntercept) return false;
    if (silent === true || (silent === 'passed-only' && !hasFailed(module, test))) return true;
    if (!this.#dropped) return onConsoleLog !== undefined;
    const [first] = wordsByLine(message);
    if (first === undefined) return false;
    if (this.#dropped.has(first)) return true;
    const isLike = (line: string): boolean => line.startsWith(first) || first.startsWith(line);
    return module.project.browser !== undefined && /[[{]/.test(message) && [...this.#dropped].some(isLike);
  }
}

function hasFailed(module: TestModule, test: string | undefined): boolean {
  if (test === undefined) return module.state() === 'failed';
  return [...module.children.allTests('failed')].some(({ fullName }) => fullName === test);
}
