// A Vue app with ten mistakes, each in a file of its own, and thirty tests that mount all of it. `§` marks their lines.

const sfc = (script, template) => `<script setup>\n${script}\n</script>\n<template>\n${template}\n</template>`;
const PRICE = "import Price from './Price.vue';";

const MISTAKES = {
  'Line.vue': sfc(`${PRICE}\ndefineProps({ id: Number });`, '<Price :amount="String(id)" />§'),
  'Total.vue': sfc("import Cost from './Price.vue';", '<Cost :amount="1" />\n<Cost amount="2" />§'),
  'Offer.vue': sfc(`${PRICE}\nimport Card from './Card.vue';`, '<Card>\n<Price />§\n</Card>'),
  'Theme.vue': sfc("import { inject } from 'vue';\nconst theme = inject('theme');§", '<i>{{ theme }}</i>'),
  'Menu.vue': sfc('const to = "/";', '<nav>\n<router-link :to="to" />§\n</nav>'),
  'Label.vue': sfc("import Card from './Card.vue';", '<Card>\n<b>{{ caption }}</b>§\n</Card>'),
  'Tone.vue': sfc('const props = defineProps({ id: Number });\nprops.id = 0;§', '<i />'),
  'Split.vue': sfc("import Pair from './Pair.vue';", '<div>\n<Pair title="both" />§\n</div>'),
  'Bar.js': `import { h } from 'vue';\n${PRICE}\nexport default () => h('p', [\nh(Price, { amount: 'free' }),§\n]);`,
  'Badge.tsx': `${PRICE}\nexport default () =>\n<Price amount={[1]} />;§`,
};
const nameOf = (file) => file.split('.')[0];
const names = Object.keys(MISTAKES).map(nameOf);
const tests = (from) => `import { mount } from '@vue/test-utils'; import App from './src/App.vue';
for (let id = ${from}; id < ${from + 10}; id++) test('shop ' + id, () => { mount(App, { props: { id } }); });`;

export const SHOP_PLACES = Object.entries(MISTAKES).map(
  ([file, text]) => `src/${file}:${text.split('§')[0].split('\n').length}`,
);

export const VUE_SHOP = {
  ...Object.fromEntries(Object.entries(MISTAKES).map(([file, text]) => [`src/${file}`, text.replace('§', '')])),
  'src/Price.vue': sfc('defineProps({ amount: { type: Number, required: true } });', '<b>{{ amount }}</b>'),
  'src/Card.vue': '<template><section><slot /></section></template>',
  'src/Pair.vue': '<template><i /><i /></template>',
  'src/App.vue': sfc(
    `${Object.keys(MISTAKES)
      .map((file) => `import ${nameOf(file)} from './${file}';`)
      .join('\n')}\ndefineProps({ id: Number });`,
    `<main>${names.map((name) => `<${name}${/Line|Tone/.test(name) ? ' :id="id"' : ''} />`).join('')}</main>`,
  ),
  'a.test.js': tests(10),
  'b.test.js': tests(20),
  'c.test.js': tests(30),
};
