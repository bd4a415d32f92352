import { inDependency, project } from '../../platform/paths.js';
import { isProject, parseFrames } from '../../stacks/frames.js';
import { orUndefined, read } from '../../values/values.js';
import type { Component, Evidence } from '../types.js';
import { currentName, currentOwners, type Owner } from './internals.js';

const REACT = /(^|\/)(react|react-dom|react-native|react-reconciler|react-test-renderer)[/_.]/;
const CRASHED = /The above error occurred in the <([^>\n]+)> component/;
const NOT_IN_ACT = /An update to (\S+) inside a test was not wrapped in act/;

/** The stack of the JSX that React is working on, from React 19.1 on. */
function captureOwnerStack(react: unknown): string | undefined {
  const capture = read(react, 'captureOwnerStack');
  if (typeof capture !== 'function') return undefined;
  // React takes `prepareStackTrace` away while it reads that stack, and with it the runner's source maps.
  const found = Object.getOwnPropertyDescriptor(Error, 'prepareStackTrace');
  const { prepareStackTrace } = Error;
  if (found) Reflect.defineProperty(Error, 'prepareStackTrace', { get: () => prepareStackTrace, set() {} });
  const stack = orUndefined(() => capture());
  if (found) Reflect.defineProperty(Error, 'prepareStackTrace', found);
  return typeof stack === 'string' ? stack : undefined;
}

/** React's stack for the current element, and the components that have made it and its ancestors. */
interface Clue {
  stack: string;
  owners: Owner[];
  current: string | undefined;
}

export function clueOf(react: unknown): string | undefined {
  const stack = captureOwnerStack(react);
  return stack
    ? JSON.stringify({ stack, owners: currentOwners(react), current: currentName(react) } satisfies Clue)
    : undefined;
}

/** A warning that the project's own code raises needs no component: its stack has the line. */
export function componentOf({ text, detail, site: { frames }, errorSite, clue }: Evidence): Component | undefined {
  const { stack: ownerStack, owners: makers = [], current }: Partial<Clue> = clue ? JSON.parse(clue) : {};
  const [top] = frames;
  const [, crashed] = CRASHED.exec(text + detail) ?? [];
  if (crashed) return { name: crashed, place: errorSite?.frames.find(isProject) };
  if (top?.kind !== 'dependency' || !(ownerStack || REACT.test(inDependency(project.root, top.script) ?? '')))
    return undefined;

  // The line to fix is that of the update, which is on the fault's own stack.
  const [, updated] = NOT_IN_ACT.exec(text) ?? [];
  const owners = parseFrames(ownerStack ?? '').filter(isProject);
  if (updated) return { name: updated, place: frames.some(isProject) ? undefined : owners[0] };

  // If React has called the project's code, and that has called React, the mistake is that call.
  const call = frames.findIndex(isProject);
  const isInside = frames.findIndex(({ name }) => /runWithFiberInDEV|renderWithHooks/.test(name)) > call;
  if (current && call > 0 && isInside) return { name: current, place: frames[call] };
  const [place] = owners;
  const maker = place && makers.find(({ stack }) => stack.includes(place.raw.trim()));
  // React 18 has no owner stack, and appends a component stack to the text.
  const names = ownerStack ? owners.map(({ name }) => name) : (text.match(/(?<=^ +at )\S+/gm) ?? []);
  const inStack = names.map((each) => each.replace(/^.*\./, '')).find((each) => /^[A-Z]\w*$/.test(each));
  const [, rendering] = /Check the render method of `([^`]+)`/.exec(text) ?? [];
  const name = maker ? maker.name : ownerStack ? (inStack ?? rendering) : (rendering ?? inStack);
  return (name ?? place) ? { name, place } : undefined;
}
