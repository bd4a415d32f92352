// The two spellings of a generated project. They behave alike, so every verdict and every baseline entry must be the same.
import ts from 'typescript';

/** What a test does with a call that crashes. Each is a function of that call and of its error's message. */
export const ASSERTIONS = {
  text: '(run, text) => { expect(run).toThrow(text); }',
  type: '(run) => { expect(run).toThrow(Error); }',
  rejects: '(run, text) => expect((async () => run())()).rejects.toThrow(text)',
  'a wrapper rejects':
    "(run) => expect((async () => { try { run(); } catch (cause) { throw new Error('wrapped', { cause }); } })()).rejects.toThrow('wrapped')",
  object:
    '(run) => { let found; try { run(); } catch (error) { found = error; } expect(found).toBeInstanceOf(Error); }',
  message: 'async (run, text) => { expect(await (async () => run())().catch((error) => error.message)).toBe(text); }',
  ours: '(run, text) => { expect(run).toThrowFault(text); }',
  'node:assert': "(run) => { require('node:assert').throws(run); }",
};

/** Console functions, each made from the one that it replaces. `kept` ones print, write and start nothing. */
export const CONSOLE_FUNCTIONS = {
  mute: { kept: true, spellings: ['() => () => {}', '() => function quiet() { return undefined; }'] },
  collector: {
    kept: true,
    spellings: [
      '() => { const calls = []; return (text) => { calls.push(text); }; }',
      '() => { const logger = { errors: new Set() }; return (text) => { logger?.errors.add(text); }; }',
    ],
  },
  'a filter that drops': {
    kept: true,
    spellings: [
      "(original) => (...args) => { if (!String(args[0]).includes('left')) original(...args); }",
      '(warn) => { const saved = { warn }, route = (args) => /left/.test(args[0]) || saved.warn(...args); return (...args) => void route(args); }',
    ],
  },
  'a filter that passes': {
    spellings: [
      "(original) => (...args) => { if (args[0] !== 'noise') original(...args); }",
      '(warn) => function () { const saved = { warn }; return saved.warn.apply(console, arguments); }',
    ],
  },
  'a logger': {
    spellings: [
      "() => { const logger = { warn: (text) => require('node:fs').appendFileSync('log.txt', text) }; return (text) => logger.warn(text); }",
      "() => { const original = (text) => require('node:fs').appendFileSync('log.txt', text); return (text) => { if (text) original(text); }; }",
    ],
  },
  'a logger that waits': {
    spellings: [
      '() => (text) => { setTimeout(() => text); }',
      '() => (text) => { if (text) Promise.resolve().then(() => text); }',
    ],
  },
};

const json = JSON.stringify;

export const PLAIN = {
  title: (title) => title,
  test: (word, title, fn) => `${word}(${json(title)}, ${fn});`,
  conditional: (title, fn) => `(process.env.OFF ? test.skip : test)(${json(title)}, ${fn});`,
  assertion: (name) => `(${ASSERTIONS[name]})`,
  consoleFunction: (name) => `(${CONSOLE_FUNCTIONS[name].spellings[0]})`,
  file: (source) => source,
  files: {},
};

const COMMENT =
  "// Was: it.skip('x'), test.only, skipIf(db), await expect(a).rejects.toThrow() and catch (error) { onUnhandledError }";

/** `target` is that of TypeScript's compiler, or absent where the files are not compiled. */
export function disguised(runner, { target }) {
  const compiled = (source) =>
    target
      ? ts.transpileModule(source, {
          compilerOptions: { target, module: 'esnext', downlevelIteration: true, useDefineForClassFields: false },
        }).outputText
      : source;
  const members = [
    ...Object.entries(ASSERTIONS),
    ...Object.entries(CONSOLE_FUNCTIONS).map(([name, { spellings }]) => [name, spellings[1]]),
  ].map(([name, source]) => `${json(name)}: ${source}`);
  const [exporting, importing] =
    runner === 'jest'
      ? ['module.exports =', "const tools = require('../tools.js');"]
      : ['export default', "import tools from '../tools.js';"];
  return {
    title: (title) => `${title} shouldn't toThrow`,
    test: (word, title, fn) => `${word}.each([[]])(${json(title)}, ${fn.replace('{', `{ ${COMMENT}\n`)});`,
    conditional: (title, fn) =>
      `if (!process.env.OFF) test(${json(title)}, ${fn}); else test.skip(${json(title)}, () => {});`,
    assertion: (name) => `tools[${json(name)}]`,
    consoleFunction: (name) => `tools[${json(name)}]`,
    file: (source) => compiled(`${importing}\n${COMMENT}\n${source}`),
    files: { 'tools.js': compiled(`${exporting} {\n${members.join(',\n')}\n};`) },
  };
}

export const COVERAGE = {
  jest: ['--coverage', '--coverageReporters=none'],
  vitest: ['--coverage.enabled', '--coverage.provider=istanbul', '--coverage.reporter=none'],
};
