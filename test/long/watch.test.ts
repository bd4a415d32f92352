import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { cleanEnv } from '../support/env';
import { binOf, exec, node, RUNNERS } from '../support/project';
import { reportingProject } from '../support/reporting';

test.each(RUNNERS)(
  '%s in watch mode: a report starts no run, and keeps the faults of the other files that exist',
  async (runner) => {
    const files = {
      'a.test.js': "test('a', () => console.warn('from a'));",
      'b.test.js': "test('b', () => console.warn('from b'));",
      '.gitignore': '*.json\n*.html',
    };
    const project = reportingProject(runner, files, {
      setup: '{}',
      reporter: { json: 'faults.json', html: 'faults.html' },
    });
    // Jest's --watch runs the files that differ from the last commit.
    const git = (...args) =>
      exec(['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], {
        cwd: project.root,
        command: 'git',
      });
    await git('init');
    await git('add', '.', ':!a.test.js', ':!b.test.js');
    await git('commit', '-m', 'first');

    const child = spawn(node, [binOf(runner), '--watch', ...(runner === 'jest' ? ['--watchman=false'] : [])], {
      cwd: project.root,
      env: cleanEnv(),
    });
    onTestFinished(async () => void (child.kill() && (await once(child, 'exit'))));
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
    const runs = () => output.match(/\d unclaimed faults?:/g) ?? [];
    const untilQuietAfter = async (count) => {
      await vi.waitFor(() => expect(runs().length, output).toBeGreaterThanOrEqual(count), { timeout: 60_000 });
      await sleep(4000);
    };

    await untilQuietAfter(1);
    await git('add', 'b.test.js');
    await git('commit', '-m', 'second');
    appendFileSync(project.path('a.test.js'), "\ntest('more', () => console.warn('new in a'));");
    await untilQuietAfter(2);
    expect(runs(), output).toEqual(['2 unclaimed faults:', '3 unclaimed faults:']);
    expect(output.match(/^\s*(PASS|✓).*\bb\.test\.js/gm)?.length, output).toBe(1);
    expect(project.report().faults.map(({ message }) => message)).toEqual(['from a', 'new in a', 'from b']);

    rmSync(project.path('b.test.js'));
    appendFileSync(project.path('a.test.js'), '\n');
    await vi.waitFor(() => expect(project.report().faults.length, output).toBe(2), { timeout: 20_000 });
  },
);
