import { localProcess } from '../platform/node.js';
import { project, relative } from '../platform/paths.js';
import { placeText, plainPlace } from '../stacks/place.js';
import type { FaultPlace } from '../stacks/types.js';
import { oneLine } from '../text/text.js';
import type { TrackedFault } from './fault.js';
import { sourceWords } from './label.js';
import { trailOf } from './trail.js';

const MOST_CALLERS = 8;

/** Where no line of the project's is known, the runner shows this many of the dependencies' frames. */
const MOST_FOREIGN = 3;

export function placeOf(place: FaultPlace): string {
  return oneLine(placeText({ ...plainPlace(place), file: relative(project.root, place.file) }), 500);
}

/**
 * Where a fault comes from: the project's own line, with the component and the package that raised it, and then the
 * project's frames on the way out to the test. No line starts with "at", which a runner would take for a frame.
 */
export function placeLines(fault: TrackedFault): string[] {
  const { component, places } = trailOf(fault);
  const [lead, ...callers] = places;
  const first = sourceWords({ own: lead, top: fault.site.frames[0], component }, placeOf);
  const { lateFrom } = fault.route;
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

/** The frames for an error that stands for this fault, so that the runner shows the line to fix. */
export function framesToShow(fault: TrackedFault): string[] {
  // A page's frames are mapped by its runner, so there a place that is mapped already would come out wrong.
  const { places } = trailOf(fault);
  const own = places.flatMap(
    (place) => place.raw ?? (localProcess && place.line !== undefined ? `    at ${placeText(place)}` : []),
  );
  return places.length > 0 ? own : fault.site.frames.slice(0, MOST_FOREIGN).map(({ raw }) => raw);
}
