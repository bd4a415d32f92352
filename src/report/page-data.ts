import type { Totals } from '../data/types.js';
import type { FaultLocation } from '../stacks/types.js';
import type { Group } from './groups.js';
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
  /** By `previewKey`. */
  previews: Record<string, Preview>;
  stale: StaleEntry[];
  unwatched: string[];
}

export function previewKey({ file, line }: FaultLocation): string {
  return `${file}:${line}`;
}

/** The line that a framework points at, the project's nearest line on the stack, and where the fault was raised. */
export function previewedPlaces({ stack, componentLocation }: ReportedFault): FaultLocation[] {
  const places = [componentLocation, stack.find((frame) => frame.kind === 'project'), stack[0]].filter(
    (place) => place !== undefined,
  );
  return [...new Map(places.map((place) => [previewKey(place), place])).values()];
}
