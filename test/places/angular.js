// Angular apps with one mistake. `§` marks its line.

const MISTAKES = {
  'a template that throws': { template: '<b>{{ item.price }}</b>§', members: 'item: any;' },
  'a handler that throws': {
    template: '<button (click)="go()">go</button>',
    members: "go() {\n    throw new Error('no');§\n  }",
  },
  'a hook that throws': { template: '<i></i>', members: "ngOnInit() {\n    throw new Error('no');§\n  }" },
  'duplicate keys': {
    template:
      '<button (click)="rows.set([3, 3, 4])">go</button>\n@for (row of rows(); track row) { <i>{{ row }}</i> }§',
    members: 'rows = signal([1, 2]);',
  },
  // The compiler refuses these two, unless it runs with the test.
  'an unknown element': { template: '<app-missing />§', isLate: true },
  'an unknown property': { template: '<i [missing]="1"></i>§', isLate: true },
};

const CORE = "import { Component, signal } from '@angular/core';";
const ENVIRONMENT = `import '@angular/compiler';
  import { BrowserTestingModule, platformBrowserTesting } from '@angular/platform-browser/testing';
  TestBed.initTestEnvironment(BrowserTestingModule, platformBrowserTesting());`;

/** `isAhead` is for `ng test`, which compiles templates ahead of time. */
export const angularApp =
  (isAhead) =>
  ({ pick, chance }) => {
    const name = pick(Object.keys(MISTAKES).filter((each) => !isAhead || !MISTAKES[each].isLate));
    const { template, members = '' } = MISTAKES[name];
    const block = pick(['', '@if (true) {', '<app-card>']);
    const html = `<p>before</p>\n${block}\n${template}\n${{ '@if (true) {': '}', '<app-card>': '</app-card>' }[block] ?? ''}`;
    const isApart = isAhead && chance(0.5);
    const [imported, used] = pick([
      ["{ Basket } from './basket'", 'Basket'],
      ["{ Basket as Renamed } from './barrel'", 'Renamed'],
    ]);
    const twin = chance(0.5) ? '<app-twin />' : '';
    return {
      kind: `${name}${block && `, in ${block}`}${isApart ? ', in a file of its own' : ''}`,
      component: 'Basket',
      files: {
        'card.ts': `${CORE}\n@Component({ selector: 'app-card', template: '<ng-content />' })\nexport class Card {}`,
        'basket.ts': `${CORE}\nimport { Card } from './card';\n@Component({\n  selector: 'app-basket',\n  imports: [Card],\n  ${isApart ? "templateUrl: './basket.html'" : `template: \`\n${html}\n\``},\n})\n${chance(0.5) ? '// class Other' : ''}\nexport class Basket {\n  ${members}\n}`,
        ...(isApart && { 'basket.html': html }),
        'barrel.ts': "export * from './basket';",
        'twin/basket.ts': `${CORE}\n@Component({ selector: 'app-twin', template: '<i>{{ 1 }}</i>' })\nexport class Basket {}`,
        'app.ts': `${CORE}\nimport ${imported};\nimport { Basket as Twin } from './twin/basket';\n@Component({ imports: [${used}, Twin], template: '${twin}<app-basket />${twin}' })\nexport class App {}`,
        'app.spec.ts': `import { TestBed } from '@angular/core/testing'; ${isAhead ? '' : ENVIRONMENT} import { App } from './app';
        it('app', async () => {
          const fixture = TestBed.configureTestingModule({ errorOnUnknownElements: false, errorOnUnknownProperties: false }).createComponent(App);
          await fixture.whenStable().catch(() => {});
          fixture.nativeElement.querySelector('button')?.click();
          await new Promise((resolve) => setTimeout(resolve, 20));
        });`,
      },
    };
  };
