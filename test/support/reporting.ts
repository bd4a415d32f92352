import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createProject, exec, packageFolder } from './project';

export const BASELINE = 'faults.baseline.json';
export const UPDATE = { EXPECT_FAULTS_BASELINE: 'update' };

/** A project with the reporter, which by default writes `faults.json`, and with a baseline. */
export function reportingProject(runner, files, { reporter = { json: 'faults.json' }, config, ...options } = {}) {
  const reporters = ['default', [`expect-faults/${runner}/reporter`, reporter]];
  const project = createProject(runner, files, {
    setup: `{ baseline: '${BASELINE}' }`,
    ...options,
    config: { reporters, ...config },
  });
  return {
    ...project,
    update: (settings = {}) => project.run({ ...settings, env: { ...UPDATE, ...settings.env } }),
    baseline: () => JSON.parse(project.read(BASELINE)).files,
    report: (name = 'faults.json') => JSON.parse(project.read(name)),
  };
}

/** Runs the package's `bin`. */
export function cli(cwd, args, env) {
  const manifest = join(packageFolder('expect-faults'), 'package.json');
  const bin = JSON.parse(readFileSync(manifest, 'utf8')).bin['expect-faults'];
  return exec([join(dirname(manifest), bin), ...args], { cwd, env });
}

export const summaryIn = (output) => /^[\d,]+ unclaimed faults?: [\s\S]*/m.exec(output)[0];
export const unwrapped = (text) => text.replace(/\s+/g, ' ');
