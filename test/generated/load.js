import { spawn } from 'node:child_process';
import { availableParallelism } from 'node:os';

/** It ends with its parent, whose end closes its stdin. */
const SPIN = `
  const { Worker } = require('node:worker_threads');
  for (let core = 0; core < ${availableParallelism()}; core++) new Worker('for (;;);', { eval: true });
  process.stdin.resume().on('end', () => process.kill(process.pid, 'SIGKILL'));`;

let spinner;
let users = 0;

/** Runs `work`, and where `isBusy` is set, beside one process that keeps every core busy. */
export async function besideLoad(isBusy, work) {
  if (!isBusy) return work();
  if (users++ === 0) spinner = spawn(process.execPath, ['-e', SPIN], { stdio: ['pipe', 'ignore', 'inherit'] });
  try {
    return await work();
  } finally {
    if (--users === 0) spinner.kill('SIGKILL');
  }
}

/** What a generated project of pages runs under. Every other one is busy, and the others take turns with those. */
export function conditionsOf(index) {
  const record = ['off', 'retain-on-failure', 'off', 'off', 'on'][index % 5];
  return { isBusy: index % 2 === 1, use: { trace: record, video: record, viewport: { width: 320, height: 240 } } };
}
