// The ways in which a generated test raises a fault. Each gives the code for one tag, which is also a component's name.
//
//   waits       it awaits, so it needs an async function
//   once        it raises its fault only the first time that it runs
//   fatal       it leaves an error unhandled, which no baseline admits
//   mayBeFatal  its error is handled, but `capture` may not claim it
//   alone       no concurrent test may use it
//   needs       tells whether it works under a config
//   imports     it needs the library itself
//   prelude     the framework whose prelude it needs
//   asserts     the test asserts on the error that its framework logs and throws on, and so claims it

const hasDom = ({ environment }) => environment !== 'node';
const hasJsdom = ({ environment }) => environment === 'jsdom';
const REACT = { needs: hasDom, alone: true, prelude: 'react' };

/** React 19 logs nothing of an error that it throws on. */
const CRASHES = {
  react: ({ environment, react }) => environment === 'jsdom' && react === 18,
  vue: ({ environment, has }) => environment !== 'node' && has.vue,
  angular: ({ environment, has }) => environment === 'jsdom' && has.angular,
};
const crashRoutes = Object.entries(CRASHES).flatMap(([prelude, needs]) => {
  const traits = { needs, prelude, alone: true, mayBeFatal: prelude === 'react' };
  const crash = (tag) => `() => ${prelude}Crash('${tag}')`;
  return [
    [`a swallowed crash of ${prelude}`, { ...traits, code: (tag) => `swallow(${crash(tag)});` }],
    [
      `an asserted crash of ${prelude}`,
      {
        ...traits,
        asserts: true,
        waits: true,
        code: (tag, _, assertion) => `await ${assertion}(${crash(tag)}, '${tag}');`,
      },
    ],
  ];
});

export const ROUTES = {
  warn: { code: (tag) => `console.warn('%s left', '${tag}');` },
  error: { code: (tag) => `console.error('failed:', Object.assign(new Error('${tag}'), { status: 500 }));` },
  assert: { code: (tag) => `console.assert(false, '${tag}');` },
  bound: { code: (tag) => `boundWarn('${tag}');` },
  "Node's console": { code: (tag) => `require('node:console').warn('${tag}');` },
  grouped: { code: (tag) => `console.group('group'); console.warn('${tag}'); console.groupEnd();` },
  emitWarning: { code: (tag) => `process.emitWarning('${tag}', 'DeprecationWarning');` },
  depd: { code: (tag) => `require('../library.cjs')('${tag}');` },
  record: { code: (tag) => `record('${tag}');`, imports: true },
  stream: { code: (tag) => `process.stderr.write('${tag}\\n');`, needs: ({ streams }) => streams },
  // happy-dom runs all the timers without a delay in one async context.
  timer: {
    code: (tag) => `await new Promise((done) => setTimeout(() => done(console.warn('${tag}')), 1));`,
    waits: true,
  },
  'a module that warns once': { code: (tag) => `if (firstTime('${tag}')) console.warn('${tag}');`, once: true },
  'util.deprecate': {
    code: (tag) => `(deprecated.${tag} ??= require('node:util').deprecate(() => {}, '${tag}'))();`,
    once: true,
  },
  rejection: { code: (tag) => `Promise.reject(new Error('${tag}')); await sleep();`, waits: true, fatal: true },
  exception: {
    code: (tag) => `await new Promise((done) => setTimeout(() => { sleep().then(done); throw new Error('${tag}'); }));`,
    waits: true,
    fatal: true,
    alone: true,
  },
  'a listener': {
    code: (tag) => `Object.assign(document.createElement('p'), { onclick() { throw new Error('${tag}'); } }).click();`,
    needs: hasJsdom,
    fatal: true,
  },
  "React's key warning": {
    ...REACT,
    // React 19 warns once for each parent, and React 18 once for each owner.
    code: (tag, { react }) =>
      `show(h(function ${tag}() { return ${react > 18 ? "[h('li')]" : "h('ul', null, [h('li')])"}; }));`,
    once: true,
  },
  'a boundary': {
    ...REACT,
    code: (tag) => `show(h(Boundary, null, h(function ${tag}() { throw new Error('${tag}'); })));`,
    mayBeFatal: true,
  },
  'a React handler': {
    ...REACT,
    code: (tag) => `show(h('button', { onClick() { throw new Error('${tag}'); } })).firstChild.click();`,
    needs: hasJsdom,
    fatal: true,
  },
  ...Object.fromEntries(crashRoutes),
};

export const PRELUDE = `
const boundWarn = console.warn.bind(console);
const sleep = () => new Promise((resolve) => setTimeout(resolve, 2));
const seen = new Set(), deprecated = {};
const firstTime = (id) => !seen.has(id) && seen.add(id);
const swallow = (run) => { try { run(); } catch {} };
// The gate shuts again, for a runner that tries the whole file once more.
let gate, openGate;
const shutGate = () => { gate = new Promise((resolve) => { openGate = () => { resolve(); shutGate(); }; }); };
shutGate();`;

const REACT_PRELUDE = `
const { act, Component, createElement: h } = require('react');
const { createRoot } = require('react-dom/client');
globalThis.IS_REACT_ACT_ENVIRONMENT = true;
class Boundary extends Component {
  state = {};
  static getDerivedStateFromError = () => ({ failed: true });
  render() { return this.state.failed ? null : this.props.children; }
}
function show(element) {
  const box = document.body.appendChild(document.createElement('div'));
  act(() => createRoot(box).render(element));
  return box;
}
function reactCrash(tag) { show(h(() => { throw new Error(tag); })); }`;

const VUE_PRELUDE = `
function vueCrash(name) {
  require('vue').createApp({ name, setup() { throw new Error(name); } }).mount(document.createElement('div'));
}`;

const ANGULAR_PRELUDE = `
import '@angular/compiler';
import { Component as ngComponent } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { BrowserTestingModule, platformBrowserTesting } from '@angular/platform-browser/testing';
TestBed.resetTestEnvironment();
TestBed.initTestEnvironment(BrowserTestingModule, platformBrowserTesting());
function angularCrash(tag) {
  const type = ngComponent({ selector: tag, template: '<a (click)="buy()"></a>' })(class { buy() { throw new Error(tag); } });
  try { TestBed.createComponent(type).debugElement.children[0].triggerEventHandler('click'); } finally { TestBed.resetTestingModule(); }
}`;

export const PRELUDES = { react: REACT_PRELUDE, vue: VUE_PRELUDE, angular: ANGULAR_PRELUDE };
