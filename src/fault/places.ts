import { askFrameworks } from '../frameworks/index.js';
import type { Component } from '../frameworks/types.js';
import { projectRoot, relative } from '../platform/paths.js';
import { type Frame, isOwnFile, isProject } from '../stacks/frames.js';
import type { Site } from '../stacks/site.js';
import type { FaultLocation } from '../stacks/types.js';
import { oneLine } from '../text/text.js';
import type { TrackedFault } from './fault.js';
import { sourceWords } from './label.js';

const MOST_CALLERS = 8;

export function placeOf({ file, line, column }: FaultLocation): string {
  return oneLine(`${relative(projectRoot(), file)}:${line}:${column}`, 500);
}

export function componentOf({
  notes,
  message,
  error,
  site,
}: Pick<TrackedFault, 'notes' | 'message' | 'error' | 'site'>): Component | undefined {
  const { text = message, detail = '', clue } = notes;
  return askFrameworks((framework) => framework.componentOf?.({ text, detail, error, frames: site.frames, clue }));
}

/**
 * Where a fault comes from: the project's own line, with the component and the package that raised it, and then the
 * project's frames on the way out to the test. No line starts with "at", which a runner would take for a frame.
 */
export function placeLines(fault: TrackedFault): string[] {
  const component = componentOf(fault);
  const own = [...(component?.place ? [component.place] : []), ...ownFrames(fault.site)];
  const [lead, ...callers] = own.filter(
    (frame, index) => frame.file !== own[index - 1]?.file || frame.line !== own[index - 1]?.line,
  );

  const first = sourceWords({ own: lead, top: fault.site.frames[0], component: component?.name }, placeOf);
  const { lateFrom } = fault.notes;
  return [
    oneLine(first.join(', '), 1000) || '(no location)',
    ...(lateFrom === undefined ? [] : [`late: raised by "${oneLine(lateFrom)}" after that test had ended`]),
    ...(fault.group.length > 0 ? [`in the group ${oneLine(fault.group.join(' > '))}`] : []),
    // The outermost is kept, since it is as a rule the test's.
    ...callers
      .filter((_, index) => index < MOST_CALLERS - 1 || index === callers.length - 1)
      .map((frame) => `called from ${placeOf(frame)}`),
  ];
}

/** The project's frames. Those around a matcher or a scope only set it up, so of them at most the test's is kept. */
function ownFrames({ all, frames }: Site): Frame[] {
  const own = frames.filter(isProject);
  const start = all.indexOf(own[0] as Frame);
  const end = all.findIndex((frame, index) => index > start && isOwnFile(frame.script));
  const inner = end < 0 ? own : own.filter((frame) => all.indexOf(frame) < end);
  return [...inner, ...own.slice(-1).filter(({ file }) => file !== inner.at(-1)?.file)];
}

/** The frames for an error that stands for this fault, so that the runner shows the line to fix. */
export function framesToShow(fault: TrackedFault): string[] {
  const place = componentOf(fault)?.place;
  const { frames } = fault.site;
  const own = [...(place ? [place] : []), ...frames.filter(isProject)];
  return (own.length > 0 ? own : frames).map(({ raw }) => raw);
}
