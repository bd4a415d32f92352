import { inDependency, project } from '../../platform/paths.js';
import { type Frame, isProject, parseFrames } from '../../stacks/frames.js';
import { orUndefined, read } from '../../values/values.js';
import type { Component, Evidence, Loaded } from '../types.js';
import { currentWork, type Owner, type Work } from './internals.js';

const REACT = /(^|\/)(react|react-dom|react-native|react-reconciler|react-test-renderer)[/_.]/;
const CRASHED = /The above error occurred in the <([^>\n]+)> component/;
const NOT_IN_ACT = /An update to (\S+) inside a test was not wrapped in act/;
/** React's only warnings about a component that are no mistake in that component. */
const ABOUT_KEYS = /unique "key" prop|with the same key/;
const NAMED = /Check the render method of `([^`]+)`|Please update the following components: ([^\s,]+)$/m;
/** The functions in which React calls a component's code, or works on what that has given. */
const RENDERER =
  /runWithFiberInDEV|renderWithHooks|beginWork|completeWork|UnitOfWork|WorkOnRoot|^commit[A-Z]|invokeGuardedCallback/;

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
interface Clue extends Work {
  stack: string;
  /** Where React is working on a component: the project's module that exports it. */
  definition?: { file: string | undefined } | undefined;
}

export function clueOf(_: readonly unknown[], { loadedPackage, exporterOf }: Loaded): Clue | undefined {
  const react = loadedPackage?.('react');
  const stack = captureOwnerStack(react);
  if (stack === undefined) return undefined;
  const { types, ...work } = currentWork(react);
  const definition = types.length > 0 ? { file: types.map((type) => exporterOf?.(type)).find(Boolean) } : undefined;
  return { stack, ...work, definition };
}

/** A warning that the project's own code raises needs no component: its stack has the line. */
export function componentOf({
  text,
  detail,
  site: { frames },
  errorSite,
  clue,
}: Evidence<Clue>): Component | undefined {
  const { stack: ownerStack, owners: makers = [] } = clue ?? {};
  const [top] = frames;
  const [, crashed] = CRASHED.exec(text + detail) ?? [];
  if (crashed) return { name: crashed, place: errorSite?.frames.find(isProject) };
  if (top?.kind !== 'dependency') return undefined;
  const isReacts = REACT.test(inDependency(project.root, top.script) ?? '');
  if (!clue && !isReacts) return undefined;

  const owners = parseFrames(ownerStack || (makers[0]?.stack ?? '')).filter(isProject);
  const [, updated] = NOT_IN_ACT.exec(text) ?? [];
  if (updated) return { name: updated, place: frames.find(isProject) ?? owners[0] };
  // If the project's code has called React, the mistake is that call.
  const nearest = frames.find((frame) => isProject(frame) || RENDERER.test(frame.name));
  const call = nearest && isProject(nearest) ? nearest : undefined;
  if (call && clue && frames.some(({ name }) => RENDERER.test(name)))
    return { name: callerOf(call, clue), place: call };
  if (isReacts && clue?.definition && !ABOUT_KEYS.test(text)) {
    const { file } = clue.definition;
    return { name: clue.current, place: file === undefined ? undefined : { file }, isVague: file === undefined };
  }

  const [place] = owners;
  const maker = place && makers.find(({ stack }) => stack.includes(place.raw.trim()));
  // React 18 has no owner stack, and appends a component stack to the text.
  const names = clue ? owners.map(({ name }) => name) : (text.match(/(?<=^ +at )\S+/gm) ?? []);
  const inStack = names.map((each) => each.replace(/^.*\./, '')).find((each) => /^[A-Z]\w*$/.test(each));
  const named = NAMED.exec(text)?.slice(1).find(Boolean);
  const name = maker ? maker.name : clue ? (inStack ?? named) : (named ?? inStack);
  if (name === undefined && place === undefined && (call || !nearest)) return undefined;
  return { name, place: place ?? call, isVague: !place && !call };
}

/** A handler is of the component that has written it, which may have handed it down to the element. */
function callerOf(call: Frame, { current, owners, isAtElement }: Clue): string | undefined {
  if (!isAtElement) return current;
  const isInFile = ({ stack }: Owner): boolean => parseFrames(stack).find(isProject)?.file === call.file;
  return owners.find((owner) => !owner.handsOn && isInFile(owner))?.name;
}
