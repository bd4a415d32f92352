// Small apps with the usual mistakes of their frameworks.

export const VUE_APP = {
  'src/Price.vue': `<script setup>
defineProps({ amount: { type: Number, required: true } });
</script>
<template><b>{{ amount }}</b></template>`,
  'src/Frame.vue': '<template><section><slot /></section></template>',
  'src/Cart.vue': `<script setup lang="ts">
import Frame from './Frame.vue';
import Price from './Price.vue';
const total: any = '12';
</script>
<template>
  <!-- <Price :amount="0" /> -->
  <Frame>
    <Price :amount="total" />
    <Price />
  </Frame>
</template>`,
  'src/Totals.vue': `<script setup>
import Price from './Price.vue';
</script>
<template><Price :amount="1 + 1" /><Price :amount="'2' + ''" /></template>`,
  'src/Layout.vue': `<script setup>
import Price from './Price.vue';
defineProps({ dynamic: Boolean });
</script>
<template>
  <Price :amount="1" />
  <component :is="Price" v-if="dynamic" amount="8" />
  <slot />
</template>`,
  'src/theme/index.vue': `<script setup>
import { inject } from 'vue';
defineOptions({ name: 'themed-box' });
const theme = inject('theme');
</script>
<template><i>{{ theme }}</i></template>`,
  'src/Shop.vue': `<script setup>
import Themed from './theme/index.vue';
</script>
<template><Themed title="a" /></template>`,
  'src/Page.vue': `<script setup>
</script>
<template>
  <main>
    <router-link to="/">home</router-link>
  </main>
</template>`,
  'src/Watcher.vue': `<script setup>
import { ref, watch } from 'vue';
const n = ref(0);
watch(n, () => {
  throw new Error('watcher broke');
});
async function save() {
  await 0;
  throw new Error('not saved');
}
</script>
<template><button @click="n++">{{ n }}</button><a @click="save">save</a></template>`,
};

export const SVELTE_APP = {
  'src/Child.svelte': `<script lang="ts">
  let { user } = $props();
</script>
<button onclick={() => (user.name = 'x')}>rename</button>`,
  'src/Parent.svelte': `<script lang="ts">
  import Child from './Child.svelte';
  let user = $state({ name: 'a' });
</script>
<Child {user} />`,
  'src/Same.svelte': `<script lang="ts">
  const raw = { a: 1 };
  let proxy = $state(raw);
  $effect(() => {
    if (proxy === raw) return;
  });
</script>`,
  'src/Form.svelte': `<script>
  const { name = '' } = $props();
  const form = { name };
</script>
<input bind:value={form.name} />`,
  'src/Boom.svelte': `<script lang="ts">
  let n = $state(0);
  $effect(() => {
    if (n) throw new Error('effect broke');
  });
</script>
<button onclick={() => setTimeout(() => n++)}>go</button>`,
  'src/Twice.svelte': `{#each [1, 1] as item (item)}<i>{item}</i>{/each}
<button>never</button>`,
};

export const ANGULAR_APP = {
  'src/buy.ts': `import { Component } from '@angular/core';

@Component({ selector: 'app-buy', template: '<button (click)="buy()">buy</button>' })
export class Buy {
  buy() {
    throw new Error('no cart');
  }
}`,
  'src/price.ts': `import { Component, signal } from '@angular/core';

@Component({
  selector: 'app-price',
  template: \`
    @if (shown()) {
      <b>{{ item.price }}</b>
    }
  \`,
})
export class Price {
  shown = signal(false);
  item: any;
}`,
  'src/list.ts': `import { Component, signal } from '@angular/core';

@Component({ selector: 'app-list', template: '@for (item of items(); track item) { <li>{{ item }}</li> }' })
export class List {
  items = signal(['a', 'b']);
}`,
  'src/page.ts': `import { Component } from '@angular/core';

@Component({
  selector: 'app-page',
  jit: true,
  template: \`
    <main>
      <app-missing />
    </main>
  \`,
})
export class Page {}`,
};
