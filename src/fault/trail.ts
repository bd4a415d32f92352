import { componentOf } from '../frameworks/index.js';
import { inSource } from '../frameworks/markup.js';
import type { Spot } from '../frameworks/types.js';
import { project } from '../platform/paths.js';
import { type Frame, isOwnFile, isProject } from '../stacks/frames.js';
import { resolveTrace, type Site } from '../stacks/site.js';
import type { Reading } from './parts.js';

/** The way from a fault to the project's code. */
export interface Trail {
  component: string | undefined;
  /** Whether a framework has pointed at the first place. */
  isPointed: boolean;
  /** Whether it is about a component whose file is unknown. */
  isVague: boolean;
  /** The line to fix, and then the project's frames on the way out to the test. */
  places: Spot[];
}

interface Subject {
  reading: Reading;
  message: string;
  error: unknown;
  site: Site;
}

export function trailOf({ reading, message, error, site }: Subject): Trail {
  const { text = message, detail = '', clue } = reading;
  const errorSite = error === undefined ? undefined : resolveTrace(error);
  const { name, place, isVague = false } = componentOf({ text, detail, site, errorSite }, clue) ?? {};
  // Where that line is one that has thrown, as in a test's mock, those that called it tell more than those that logged it.
  const thrower = errorSite !== site && errorSite?.frames.includes(place as Frame) ? ownFrames(errorSite) : [];
  const blamed = reading.blamesCaller && errorSite?.frames.some(isProject) ? errorSite : site;
  // Whatever else has caused a render is as innocent as the test, but would be taken for the component's file.
  const own = ownFrames(blamed).filter(({ file }) => !isVague || file === project.testFile);
  const [lead, ...callers] = [...(place ? [place] : []), ...thrower, ...own];
  const places = lead ? [inSource(lead), ...callers.map(inSource).filter(({ line }) => line !== undefined)] : [];
  const isFirst = ({ file, line }: Spot, index: number): boolean =>
    places.findIndex((other) => other.file === file && other.line === line) === index;
  return { component: name, isPointed: place !== undefined, isVague, places: places.filter(isFirst) };
}

/** The project's frames. Those around a matcher or a scope only set it up, so of them at most the test's is kept. */
function ownFrames({ all, frames }: Site): Frame[] {
  const own = frames.filter(isProject);
  const start = all.indexOf(own[0] as Frame);
  const end = all.findIndex((frame, index) => index > start && isOwnFile(frame.script));
  const inner = end < 0 ? own : own.filter((frame) => all.indexOf(frame) < end);
  return [...inner, ...own.slice(-1).filter(({ file }) => file !== inner.at(-1)?.file)];
}
