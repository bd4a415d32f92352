// The declarations of the entry points, and of all that they lead to.
import { readFileSync } from 'node:fs';
import { posix, relative } from 'node:path';
import ts from 'typescript';

/** Those of every source file, by their paths. */
function emitAll() {
  const { options, fileNames } = ts.parseJsonConfigFileContent(
    ts.readConfigFile('tsconfig.json', ts.sys.readFile).config,
    ts.sys,
    '.',
  );
  const program = ts.createProgram(fileNames, { ...options, noEmit: false, emitDeclarationOnly: true, noCheck: true });
  const texts = new Map();
  const { diagnostics } = program.emit(undefined, (path, text) =>
    texts.set(relative('.', path).replaceAll('\\', '/'), text),
  );
  for (const { file, messageText } of diagnostics)
    throw new Error(`${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
  return texts;
}

export function writeDeclarations(write) {
  const texts = emitAll();
  const needed = new Set(readFileSync('package.json', 'utf8').match(/(?<=dist\/esm\/)[^"]+\.d\.ts/g));
  for (const path of needed) {
    for (const { fileName } of ts.preProcessFile(texts.get(path)).importedFiles)
      if (fileName.startsWith('.')) needed.add(posix.join(posix.dirname(path), fileName).replace(/\.js$/, '.d.ts'));
    for (const format of ['esm', 'cjs']) write(`${format}/${path}`, texts.get(path));
  }
  // A program with both kinds of module would declare the matchers twice, and the two would clash.
  for (const [runner, from, to] of [
    ['jest', 'esm', 'cjs'],
    ['playwright', 'esm', 'cjs'],
    ['vitest', 'cjs', 'esm'],
  ])
    write(`${from}/${runner}/types.d.ts`, `/// <reference path="../../${to}/${runner}/types.d.ts" />\nexport {};\n`);
}
