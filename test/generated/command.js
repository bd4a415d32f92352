// What the commands for the two generators share.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';

/**
 * Reads the command line, and installs the packed package in a new folder, `parent`.
 *
 * `--runner` takes one runner, and `--package <folder>` tries another build of expect-faults. `--installation <folder>`
 * and `--node <path>` use the runners of a folder that `scripts/matrix.mjs --keep` has left. `numbers` are the whole
 * numbers that the command takes, with their defaults, and `flags` its switches.
 */
export function startCommand(numbers, flags = [], known = ['jest', 'vitest']) {
  const texts = [...Object.keys(numbers), 'runner', 'package', 'installation', 'node'];
  const options = [
    ...texts.map((name) => [name, { type: 'string' }]),
    ...flags.map((name) => [name, { type: 'boolean' }]),
  ];
  const { values } = parseArgs({ options: Object.fromEntries(options) });
  const given = Object.entries(numbers).map(([name, usual]) => [name, Number(values[name] ?? usual)]);
  const runners = known.filter((runner) => runner === (values.runner ?? runner));
  if (
    !given.every(([, number]) => Number.isInteger(number) && number >= 0) ||
    values.count === '0' ||
    runners.length === 0
  ) {
    const own = [...given.map(([name]) => `[--${name} N]`), ...flags.map((name) => `[--${name}]`)].join(' ');
    throw new Error(`Usage: ${own} [--runner ${known.join('|')}] [--package DIR] [--installation DIR] [--node PATH]`);
  }

  const scratch = resolve(values.installation ?? '.', '.scratch');
  mkdirSync(scratch, { recursive: true });
  const parent = mkdtempSync(join(scratch, 'generated-'));
  process.on('exit', () => rmSync(parent, { recursive: true, force: true }));
  const folder = join(parent, 'node_modules/expect-faults');
  mkdirSync(folder, { recursive: true });
  const pack = ['pack', '--silent', '--ignore-scripts', '--pack-destination', parent];
  const packed = execFileSync('npm', pack, { cwd: values.package, encoding: 'utf8' });
  execFileSync('tar', ['-xf', join(parent, packed.trim().split('\n').at(-1)), '-C', folder, '--strip-components=1']);
  return { ...values, ...Object.fromEntries(given), runners, scratch, parent };
}
