import { cpSync, existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/**
 * A folder under `parent` for projects that are to use this major version of React. React 18 is installed under other
 * names, so it is copied there under its own, with the testing library that has to find it.
 */
export function folderWithReact(parent, major) {
  const require = createRequire(join(parent, 'index.js'));
  if (Number.parseInt(require('react/package.json').version, 10) === major) return parent;
  const folder = join(parent, `react-${major}`);
  const copies = {
    react: `react${major}`,
    'react-dom': `react-dom${major}`,
    '@testing-library/react': '@testing-library/react',
  };
  for (const [name, installed] of existsSync(folder) ? [] : Object.entries(copies)) {
    cpSync(dirname(require.resolve(`${installed}/package.json`)), join(folder, 'node_modules', name), {
      recursive: true,
    });
  }
  return folder;
}

/** The major versions of React that are installed above `parent`. */
export function reactMajors(parent) {
  const require = createRequire(join(parent, 'index.js'));
  const hasOlder = require.resolve.paths('react18').some((folder) => existsSync(join(folder, 'react18')));
  return [...(hasOlder ? [18] : []), Number.parseInt(require('react/package.json').version, 10)];
}
