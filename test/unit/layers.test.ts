import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';

test('the lint step names each import that runs the wrong way, and no other', () => {
  const cwd = mkdtempSync(join(tmpdir(), 'layers-'));
  const files = {
    'src/values/up.ts': "import type {\n  Fault,\n} from '../fault/types.js';",
    'src/values/later.ts': "const { a } = await import('../session/session.js');",
    'src/fault/down.ts': "import { read } from '../values/values.js';\n// import '../session/session.js';",
    'src/fault/runner.ts': "export { expect } from 'vitest';",
    'src/new/a.ts': '',
    'jest/a.ts': "import '../src/index.js';",
    'jest/main/a.ts': "import '../worker/tests.js';",
    'playwright/worker/pages/a.ts': "import '../patience.js';",
    'vitest/main/a.ts': "import '../worker/tests.js';",
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  }
  const { status, stderr } = spawnSync(process.execPath, [resolve('scripts/check-layers.mjs')], {
    cwd,
    encoding: 'utf8',
  });
  rmSync(cwd, { recursive: true });
  expect([status, stderr.match(/^\S+/gm).sort()]).toEqual([
    1,
    [
      'jest/main/a.ts',
      'src/fault/runner.ts',
      'src/new/a.ts',
      'src/values/later.ts',
      'src/values/up.ts',
      'vitest/main/a.ts',
    ],
  ]);
});
