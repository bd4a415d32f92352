import type { Exemption, Totals } from '../data/types.js';
import type { FaultPlace } from '../stacks/types.js';
import type { Group } from './groups.js';
import { ownLineOf } from './sources.js';
import type { ReportedFault, StaleEntry } from './types.js';

export interface Preview {
  firstLine: number;
  lines: string[];
}

/** What the page is made from. It stands in the page as JSON. */
export interface PageData {
  root: string;
  testFiles: number;
  totals: Totals;
  omitted: Totals;
  groups: Group[];
  /** The groups that have lines in several of the project's files, cut into one for each file. */
  parts: Group[];
  /** By `previewKey`. */
  previews: Record<string, Preview>;
  stale: StaleEntry[];
  unwatched: string[];
  blind: string[];
  unused: Exemption[];
}

export function previewKey({ file, line }: FaultPlace): string {
  return `${file}:${line}`;
}

/** The project's own line, its nearest on the stack that is in another file, and where the fault was raised. */
export function previewedPlaces(fault: ReportedFault): FaultPlace[] {
  const own = ownLineOf(fault);
  const others = [fault.stack.find((frame) => frame.kind === 'project'), fault.stack[0]];
  const places = [own, ...others.filter((frame) => frame?.file !== own?.file)].filter((place) => place !== undefined);
  return [...new Map(places.map((place) => [previewKey(place), place])).values()];
}
