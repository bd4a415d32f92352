import {
  existsSync,
  lstatSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { formatBaseline, readBaseline } from '../../src/baseline/format';
import { sourceKey } from '../../src/baseline/key';
import { updateBaseline } from '../../src/baseline/update';
import { messageKey } from '../../src/same/key';

const RELEASED = readFileSync(new URL('../formats/baseline-1.json', import.meta.url), 'utf8');
let folder;
let path;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'baseline-'));
  path = join(folder, 'faults.baseline.json');
});
afterEach(() => rmSync(folder, { recursive: true }));

function run(name, counts, complete = true) {
  writeFileSync(join(folder, name), '');
  const entries = Object.entries(counts).map(([message, count]) => ({
    source: join(folder, 'lib.js'),
    message,
    count,
  }));
  return { path: join(folder, name), complete, counts: entries };
}
const files = () => JSON.parse(readFileSync(path, 'utf8')).files;

describe('reading', () => {
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  test.each([
    ['as written', RELEASED],
    ['with a BOM', `\ufeff${RELEASED}`],
    ['with CRLF', RELEASED.replaceAll('\n', '\r\n')],
    ['as UTF-16', utf16(`\ufeff${RELEASED}`)],
    ['as UTF-16 without a BOM', utf16(RELEASED)],
    ['as big-endian UTF-16', utf16(`\ufeff${RELEASED}`).swap16()],
    ['reformatted', JSON.stringify(JSON.parse(RELEASED), null, '\t')],
  ])('version 1 opens whole %s', (_, content) => {
    writeFileSync(path, content);
    expect(formatBaseline(readBaseline(path))).toBe(RELEASED);
  });

  const withEntry = (entry) => `{ "version": 1, "files": { "a": { "b": { ${entry} } } } }`;
  test.each([
    ['', 'It is empty'],
    [RELEASED.slice(0, 200), 'It is not valid JSON'],
    ['{\n"version": 1,\n"files": {},\n}', 'It is not valid JSON at line 4'],
    [`<<<<<<< HEAD\n${RELEASED}=======\n>>>>>>> b\n`, 'It has merge markers, from line 1'],
    ['{ "version": 2, "other": [] }', 'format version 2, and this release reads up to version 1. Solution: Upgrade'],
    ['{ "name": "a package", "version": "1.0.0" }', 'Its "version" is "1.0.0", so expect-faults did not write it'],
    ['[]', 'Its "version" is undefined'],
    ['{ "version": 1 }', '"files" is undefined'],
    [withEntry('"m": 3'), 'under "a" > "b" > "m" Problem: The entry is 3'],
    [withEntry('"m": { "count": "3" }'), '"count" is "3"'],
    [withEntry('"m": { "reason": "why" }'), '"count" is undefined'],
    [withEntry('"m": { "count": 1, "reasn": "why" }'), 'Did you mean "reason"?'],
    [withEntry('"m": { "count": 1 }, "m": { "count": 2 }'), 'The key "m" stands twice'],
    [Buffer.from(withEntry('"café": { "count": 1 }'), 'latin1'), 'It is neither UTF-8 nor UTF-16'],
  ])('a broken file is named with its cause, and never overwritten: %#', async (content, cause) => {
    writeFileSync(path, content);
    const { message } = await updateBaseline(path, [run('a.test.js', { w: 1 })]).catch((error) => error);
    expect(message).toContain(path);
    expect(message.replace(/\s+/g, ' ')).toContain(cause);
    expect(readFileSync(path)).toEqual(Buffer.from(content));
    expect(readdirSync(folder)).toEqual(['a.test.js', 'faults.baseline.json']);
  });
});

describe('keys', () => {
  test.each([
    ['/home/ann/app', 'no /home/ann/app/src/a.ts:3:7 here', 'no src/a.ts here'],
    ['C:/Users/Bo B/app', 'no C:\\Users\\Bo B\\app\\src\\a.ts:30:1 here', 'no src/a.ts here'],
    ['C:/Users/Bo B/app', 'no file:///C:/Users/Bo%20B/app/src/a.ts:30 here', 'no src/a.ts here'],
    ['/ci/app', "in '/ci/app'", "in '.'"],
    ['/ci/app', 'by /ci/node_modules/.pnpm/x@1.2.3/node_modules/x/i.js:1:2', 'by node_modules/x/i.js'],
    ['D:/app', 'by D:\\app\\node_modules\\x\\i.js:1:2', 'by node_modules/x/i.js'],
    ['/ci/app', "open '/tmp/a1b2/x.txt'", "open '…/x.txt'"],
    ['D:/app', "open 'C:\\Temp\\a1b2\\x.txt'", "open '…/x.txt'"],
    ['/ci/app', 'from /ci/sibling/x.js', 'from …/x.js'],
    ['/ci/app', 'at http://localhost:63315/src/a.ts?t=17:3:1', 'at src/a.ts'],
    ['/ci/app', ' (node:4711) one\r\ntwo\n', '(node) one\ntwo'],
  ])('under %s, %s', (root, message, key) => expect(messageKey(message, root, [])).toBe(key));

  test.each(['GET /api/users/1 failed', 'see https://example.com/home/x.html', 'at 12:30:05', 'a/b or 1/2', '</div>'])(
    '%s is no path',
    (message) => expect(messageKey(message, '/ci/app', [])).toBe(message),
  );

  test('a long message is cut, and still told apart by its end', () => {
    const [a, b] = ['a', 'b'].map((end) => messageKey('x'.repeat(50_000) + end, '/ci/app', []));
    expect([a.length, a === b]).toEqual([1011, false]);
  });

  test('a normalize step that returns no string is named', () => {
    expect(() => messageKey('a', '/ci', [(text) => text, () => {}])).toThrow('What normalize[1] returned is undefined');
  });

  test.each([
    ['C:/app', 'c:\\app\\src\\a.ts', 'src/a.ts'],
    ['/ci/app', '/ci/node_modules/.pnpm/@s+x@1.0.0/node_modules/@s/x/i.js', 'node_modules/@s/x/i.js'],
    ['/ci/app', undefined, '(unknown)'],
  ])('the source in %s of %s', (root, file, key) => expect(sourceKey(root, file)).toBe(key));
});

describe('updating', () => {
  test('entries are sorted, whatever their messages are', async () => {
    await updateBaseline(path, [
      run('b.js', { b: 1, 10: 1, 9: 1, B: 1, ['__proto__']: 1, '': 1 }),
      run('a.js', { z: 1 }),
    ]);
    const keys = [...readFileSync(path, 'utf8').matchAll(/^ +"(.*?)":/gm)].map((match) => match[1]);
    expect(keys.slice(2)).toEqual(['a.js', 'lib.js', 'z', 'b.js', 'lib.js', '', '10', '9', 'B', '__proto__', 'b']);
    expect(readBaseline(path).get('b.js').size).toBe(6);
  });

  test('an update waits for the lock, and builds on what its holder wrote', async () => {
    writeFileSync(`${path}.lock`, '');
    const waiting = updateBaseline(path, [run('a.js', { a: 1 })]);
    expect(existsSync(path)).toBe(false);
    run('b.js', {});
    writeFileSync(path, '{ "version": 1, "files": { "b.js": { "lib.js": { "b": { "count": 1 } } } } }');
    rmSync(`${path}.lock`);
    await waiting;
    expect(Object.keys(files())).toEqual(['a.js', 'b.js']);
  });

  test('the lock of a killed update is taken over', async () => {
    writeFileSync(`${path}.lock`, '');
    utimesSync(`${path}.lock`, 0, 0);
    await updateBaseline(path, [run('a.js', { a: 1 })]);
    expect(readdirSync(folder)).toEqual(['a.js', 'faults.baseline.json']);
  });

  test('an unchanged file is left as it was saved, and a link stays a link', async () => {
    const saved = '\ufeff{"version":1,"files":{"a.js":{"lib.js":{"a":{"count":1}}}}}\r\n';
    writeFileSync(join(folder, 'real.json'), saved);
    symlinkSync(join(folder, 'real.json'), path);
    await updateBaseline(path, [run('a.js', { a: 1 })]);
    expect(readFileSync(path, 'utf8')).toBe(saved);
    await updateBaseline(path, [run('a.js', { a: 2 })]);
    expect([lstatSync(path).isSymbolicLink(), files()['a.js']['lib.js'].a.count]).toEqual([true, 2]);
  });

  test('where no test file is on the disk, none counts as deleted', async () => {
    const [a, b] = [run('a.js', { a: 1 }), run('b.js', { b: 1 })];
    await updateBaseline(path, [a, b]);
    for (const each of [a, b]) rmSync(each.path);
    await updateBaseline(path, [a]);
    expect(Object.keys(files())).toEqual(['a.js', 'b.js']);
  });
});
