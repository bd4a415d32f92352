// Checks that imports run one way between folders, types included. Biome checks that no files form a circle at run time.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';

/** From the ground up. A folder may import those before it, and no adapter another's. */
const CORE = `values platform text stacks usage guesses frameworks/types.ts frameworks/markup.ts frameworks/react
  frameworks/vue frameworks/angular frameworks same time fault owners patterns results baseline policy
  routing channels/helpers channels/console channels/warnings channels/unhandled channels logs scopes
  matchers data session report report/page define`;
const LAYERS = [
  ...CORE.split(/\s+/).map((name) => `src/${name}`),
  ...[
    'src',
    'playwright/shared',
    'playwright/worker/internals.ts',
    'playwright/worker/patience.ts',
    'playwright/worker/pages',
    'playwright/worker',
    'playwright/main',
    'playwright',
    'jest/shared',
    'jest/worker',
    'jest/main',
    'jest',
    'vitest/shared',
    'vitest/page',
    'vitest/worker',
    'vitest/main',
    'vitest',
  ],
];
/** These run in different processes. */
const APART = [
  ['vitest', 'jest'],
  ['vitest', 'playwright'],
  ['jest', 'playwright'],
  ['jest/main', 'jest/worker'],
  ['playwright/main', 'playwright/worker'],
  ['vitest/main', 'vitest/worker'],
  ['vitest/main', 'vitest/page'],
];

/** All that `src/` may import. */
const NO_RUNNERS = /^(node:|@jridgewell\/trace-mapping$)/;

const rankOf = (path) => LAYERS.findIndex((layer) => layer === path || layer === posix.dirname(path));

function problemOf(file, specifier) {
  if (!specifier.startsWith('.')) return file.startsWith('src/') && !NO_RUNNERS.test(specifier) && 'a package';
  const target = posix.join(posix.dirname(file), specifier).replace(/\.js$/, '.ts');
  if (APART.some(([one, other]) => file.startsWith(`${one}/`) && target.startsWith(`${other}/`)))
    return 'code of another runner or process';
  return rankOf(target) > rankOf(file) && 'a folder above its own';
}

const files = ['src', 'playwright', 'jest', 'vitest'].flatMap((folder) =>
  readdirSync(folder, { recursive: true }).flatMap((name) =>
    name.endsWith('.ts') ? `${folder}/${name.replaceAll('\\', '/')}` : [],
  ),
);
const problems = files.flatMap((file) => {
  if (rankOf(file) < 0) return `${file} is in no layer. Add its folder to scripts/check-layers.mjs.`;
  const code = readFileSync(file, 'utf8').replace(/^\s*(\/\/|\/?\*).*/gm, '');
  const imports = code.matchAll(/^(?:(?:import|export)\b[^;'"`]*?\bfrom |import )'([^']+)'|\bimport\('([^']+)'\)/gm);
  return [...imports].flatMap(([, named, specifier = named]) => {
    const problem = problemOf(file, specifier);
    return problem ? `${file} imports ${specifier}, which is ${problem}.` : [];
  });
});
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
