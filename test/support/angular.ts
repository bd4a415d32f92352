import { join } from 'node:path';
import { ANGULAR_WORKSPACE } from './angular-workspace';
import { createProject, exec, packageFolder } from './project';

/** An Angular workspace whose `ng test` has the plugin with these options, and after it `plugins`. */
export function angularProject(files, options, plugins = '') {
  const project = createProject('vitest', {
    ...ANGULAR_WORKSPACE,
    'vitest.config.mjs': `import { expectFaults } from 'expect-faults/vitest/plugin';
      export default { plugins: [expectFaults(${options}), ${plugins}] };`,
    ...files,
  });
  const command = [join(packageFolder('@angular/cli'), 'bin/ng.js'), 'test', '--watch=false'];
  const run = (env) => exec(command, { cwd: project.root, env: { NG_CLI_ANALYTICS: 'false', ...env } });
  return { ...project, run };
}
