import { inDependency, projectRoot } from '../platform/paths.js';
import { type Frame, isProject, parseFrames } from '../stacks/frames.js';
import { resolveTrace } from '../stacks/site.js';
import type { TrackedFault } from './fault.js';

/** What is known of the React component behind a fault. */
export interface Component {
  name: string | undefined;
  /** The project's line that React's own stack points at: the JSX, or where the component threw. */
  place: Frame | undefined;
}

const REACT = /(^|\/)(react|react-dom|react-native|react-reconciler|react-test-renderer)[/_.]/;
const CRASHED = /The above error occurred in the <([^>\n]+)> component/;
const NOT_IN_ACT = /An update to (\S+) inside a test was not wrapped in act/;

/** A warning that the project's own code raises needs no component: its stack has the line. */
export function componentOf(fault: TrackedFault): Component | undefined {
  const { ownerStack, text = fault.message, detail = '' } = fault.notes;
  const [top] = fault.site.frames;
  const [, crashed] = CRASHED.exec(text + detail) ?? [];
  if (crashed) return { name: crashed, place: resolveTrace(fault.error).frames.find(isProject) };
  if (top?.kind !== 'dependency' || !(ownerStack || REACT.test(inDependency(projectRoot(), top.file) ?? '')))
    return undefined;

  // The line to fix is that of the update, which is on the fault's own stack.
  const [, updated] = NOT_IN_ACT.exec(text) ?? [];
  const owners = parseFrames(ownerStack ?? '').filter(isProject);
  if (updated) return { name: updated, place: fault.site.frames.some(isProject) ? undefined : owners[0] };

  // React 18 has no owner stack, and appends a component stack to the text.
  const names = ownerStack ? owners.map(({ name }) => name) : (text.match(/(?<=^ +at )\S+/gm) ?? []);
  const name = names.map((each) => each.replace(/^.*\./, '')).find((each) => /^[A-Z]\w*$/.test(each));
  const [, rendering] = /Check the render method of `(\w+)`/.exec(text) ?? [];
  return (name ?? rendering ?? owners[0]) ? { name: name ?? rendering, place: owners[0] } : undefined;
}
