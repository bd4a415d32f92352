// Svelte apps with one mistake. `§` marks its line.

const MISTAKES = {
  'a handler that throws': {
    script: "function go() {\n  throw new Error('no');§\n}",
    markup: '<button onclick={go}>go</button>',
  },
  'an effect that throws': {
    script: "let n = $state(0);\n$effect(() => {\n  if (n) throw new Error('no');§\n});",
    markup: '<button onclick={() => n++}>go</button>',
  },
  'a changed prop': { markup: "<button onclick={() => (user.name = 'b')}>go</button>§" },
  'a binding to a plain object': { script: "const form = { name: '' };", markup: '<input bind:value={form.name} />§' },
  'a proxy compared with its object': {
    script: 'const raw = {};\nconst proxy = $state(raw);\n$effect(() => {\n  if (proxy === raw) return;§\n});',
    markup: '<i></i>',
  },
  'duplicate keys': {
    script: 'let rows = $state([1, 2]);',
    markup: '<button onclick={() => (rows = [3, 3])}>go</button>\n{#each rows as row (row)}<i>{row}</i>{/each}§',
  },
};

export function svelteApp({ pick, chance }) {
  const name = pick(Object.keys(MISTAKES));
  const { script = '', markup } = MISTAKES[name];
  const isInCard = chance(0.5);
  const alias = pick(['Basket', 'Renamed']);
  const hasTwin = chance(0.5);
  return {
    kind: `${name}${isInCard ? ', in Card' : ''}${hasTwin ? ', with a twin' : ''}`,
    component: 'Basket',
    files: {
      'Card.svelte': '<script>\nconst { children } = $props();\n</script>\n<section>{@render children()}</section>',
      'Basket.svelte': `<script${pick(['', ' lang="ts"'])}>\nimport Card from './Card.svelte';\nconst { user } = $props();\n${script}\n</script>\n${isInCard ? `<Card>\n${markup}\n</Card>` : markup}`,
      'twin/Basket.svelte': '<i>twin</i>',
      'App.svelte': `<script>\nimport ${alias} from './Basket.svelte';\n${hasTwin ? "import Twin from './twin/Basket.svelte';" : ''}\nlet user = $state({ name: 'a' });\n</script>\n${hasTwin ? '<Twin />' : ''}<${alias} {user} />`,
      'app.test.js': `import { render } from '@testing-library/svelte'; import App from './App.svelte';
        test('app', async () => { render(App); document.querySelector('button')?.click(); await new Promise((resolve) => setTimeout(resolve, 20)); });`,
    },
  };
}
