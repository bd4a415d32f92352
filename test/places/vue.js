// Vue apps with one mistake. `§` marks its line.

const SFC = {
  setup: ({ imports, script = '', template }) =>
    `<script setup>\n${imports}\nconst props = defineProps({ tone: String });\n${script}\n</script>\n<template>\n${template}\n</template>`,
  typed: (parts) => SFC.setup(parts).replace('<script setup>', '<script setup lang="ts">'),
  options: ({ imports, used, script = '', exposed = '', template }) =>
    `<template>\n${template}\n</template>\n<script>\n${imports}\nexport default {\n  components: { ${used} },\n  // name: 'Other',\n  name: 'Basket',\n  props: { tone: String },\n  setup(props) {\n${script}\n    return { ${exposed} };\n  },\n};\n</script>`,
};
const inSetup =
  (code) =>
  ({ imports, script = '', ...parts }) =>
    `${imports}\nexport default defineComponent({\n  name: 'Basket',\n  props: { tone: String },\n  setup(props) {\n${script}\n    return () => (\n${parts[code]}\n    );\n  },\n});`;

/** Each way to write a component, with the name of its file. */
const STYLES = {
  'script setup': ['Basket.vue', SFC.setup],
  'script setup in TypeScript': ['Basket.vue', SFC.typed],
  options: ['index.vue', SFC.options],
  'render function': ['Basket.js', inSetup('h')],
  TSX: ['Basket.tsx', inSetup('jsx')],
};

const element = (attributes) => ({
  template: `<button ${attributes.template}>go</button>`,
  h: `h('button', { ${attributes.h} }, 'go')`,
  jsx: `<button ${attributes.jsx}>go</button>`,
});
const CLICK = element({ template: '@click="go"', h: 'onClick: go', jsx: 'onClick={go}' });
const tag = (name, attribute) => ({
  template: `<${name} ${attribute ? `${attribute}="12"` : ''} />§`,
  h: `h(${name}${attribute ? `, { ${attribute}: '12' }` : ''})§`,
  jsx: `<${name} ${attribute ? `${attribute}="12"` : ''} />§`,
});

/** `price` is the name under which the component has imported Price. */
const MISTAKES = {
  'a wrong prop': (price) => ({ ...tag(price, 'amount'), component: 'Price' }),
  'a missing prop': (price) => ({ ...tag(price), component: 'Price' }),
  'a prop that falls through': () => ({ ...tag('Framed', 'amount'), component: 'Price' }),
  'an attribute for a fragment': () => ({ ...tag('Pair', 'title'), component: 'Pair' }),
  'a missing injection': () => ({ ...CLICK, script: "const go = inject('theme');§", exposed: 'go' }),
  'a changed prop': () => ({ ...CLICK, script: "const go = () => {\n  props.tone = 'red';§\n};", exposed: 'go' }),
  'a handler that throws': () => ({ ...CLICK, script: "function go() {\n  throw new Error('no');§\n}", exposed: 'go' }),
  'a watcher that throws': () => ({
    ...CLICK,
    script: "const n = ref(0);\nconst go = () => n.value++;\nwatch(n, () => {\n  throw new Error('no');§\n});",
    exposed: 'go',
  }),
  'duplicate keys': () => ({
    script: 'const rows = ref([1, 2, 3]);\nonMounted(() => { rows.value = [3, 4, 4, 1]; });',
    exposed: 'rows',
    template: '<i v-for="row in rows" :key="row">{{ row }}</i>§',
    h: "h('p', rows.value.map((row) => h('i', { key: row }, row)))§",
    jsx: '<p>{rows.value.map((row) => <i key={row}>{row}</i>)}</p>§',
  }),
  'a render that throws': () => ({
    script: 'const item = ref({});\nconst go = () => { item.value = null; };',
    exposed: 'item, go',
    template: '<button @click="go">{{ item.price }}</button>§',
    h: "h('button', { onClick: go }, item.value.price)§",
    jsx: '<button onClick={go}>{item.value.price}</button>§',
  }),
  'a missing target': () => ({
    template: '<Teleport to="#nowhere"><i /></Teleport>§',
    h: "h(Teleport, { to: '#nowhere' }, [h('i')])§",
    jsx: '<Teleport to="#nowhere"><i /></Teleport>§',
  }),
  'a missing name': () => ({ template: '<b>{{ missing }}</b>§' }),
  'an unknown tag': () => ({ template: '<router-link to="/" />§' }),
  'an inline handler that throws': () => ({
    template: '<button\n  @click="(event) => {\n    const { target } = event;\n    target.missing();§\n  }"\n/>',
  }),
  'a vnode from a helper': () => ({ h: 'priced()', jsx: '{priced()}', component: 'Price', isInHelper: true }),
};

const price = (type) =>
  `<script setup>\ndefineProps({ amount: { type: ${type}, required: true } });\n</script>\n<template><b>{{ amount }}</b></template>`;
const VUE = "import { defineComponent, h, inject, onMounted, ref, Teleport, watch } from 'vue';";
const COMMON = {
  'Price.vue': price('Number'),
  'barrel.js': "export { default as Price } from './Price.vue';",
  'Framed.vue': "<script setup>\nimport Price from './Price.vue';\n</script>\n<template><Price /></template>",
  'Pair.vue': '<template><i /><i /></template>',
  'Card.vue': '<template><section><slot /></section></template>',
  'Box.js': `${VUE}\nexport default defineComponent({ name: 'Box', setup: (_, { slots }) => () => h('div', slots.default()) });`,
  'twin/Price.vue': price('String'),
  'twin/Basket.vue':
    '<script setup>\nimport Price from \'./Price.vue\';\n</script>\n<template><Price amount="12" /></template>',
};
const MOUNTS = {
  'Test Utils': ["import { mount } from '@vue/test-utils';", 'mount(App, { attachTo: document.body });'],
  'a warnHandler': [
    "import { mount } from '@vue/test-utils';",
    'mount(App, { attachTo: document.body, global: { config: { warnHandler: (...parts) => console.warn(...parts) } } });',
  ],
  createApp: [
    "import { createApp } from 'vue';",
    "createApp(App).mount(document.body.appendChild(document.createElement('div')));",
  ],
};

/** The mistake beside a right use of Price, as it is or in the slot of another component. */
function around(mistake, host) {
  const inner = (code, hosted) => (host ? hosted : code);
  return {
    template: `<div>\n<Price :amount="1" />\n${inner(mistake.template, `<${host}>\n${mistake.template}\n</${host}>`)}\n</div>`,
    h: `h('div', [\nh(Price, { amount: 1 }),\n${inner(mistake.h, `h(${host}, () =>\n${mistake.h}\n)`)}\n])`,
    jsx: `<div>\n<Price amount={1} />\n${inner(mistake.jsx, `<${host}>\n${mistake.jsx}\n</${host}>`)}\n</div>`,
  };
}

export function vueApp({ pick, chance }) {
  const style = pick(Object.keys(STYLES));
  const [file, write] = STYLES[style];
  const form = file.endsWith('.vue') ? 'template' : 'h';
  const name = pick(Object.keys(MISTAKES).filter((each) => form in MISTAKES[each]('')));
  const mistake = MISTAKES[name](pick(['Price', 'Cost']));
  const imports = [
    VUE,
    ...['Price', 'Framed', 'Pair', 'Card'].map((each) => `import ${each} from './${each}.vue';`),
    "import { Price as Cost } from './barrel.js'; import Box from './Box.js'; import { priced } from './helper.js';",
    chance(0.5) ? '// <Price amount="12" />' : '',
  ].join('\n');
  const host = pick([undefined, 'Card', 'Box']);
  const twin = chance(0.5) ? '<Twin />' : '';
  const [library, mount] = MOUNTS[pick(Object.keys(MOUNTS))];
  return {
    kind: `${style}, ${name}${host ? `, in ${host}` : ''}`,
    component: mistake.component ?? 'Basket',
    files: {
      ...COMMON,
      [file]: write({ ...mistake, ...around(mistake, host), imports, used: 'Price, Cost, Framed, Pair, Card, Box' }),
      'helper.js': `${VUE}\nimport Price from './Price.vue';\nexport const priced = () => h(Price, { amount: '12' });${mistake.isInHelper ? '§' : ''}`,
      'App.vue': `<script setup>\nimport Basket from './${file}';\nimport Twin from './twin/Basket.vue';\n</script>\n<template><main>${twin}<Basket tone="blue" />${twin}</main></template>`,
      'app.test.js': `${library} import App from './App.vue';
        test('app', async () => { ${mount} document.querySelector('button')?.click(); await new Promise((resolve) => setTimeout(resolve, 20)); });`,
    },
  };
}
