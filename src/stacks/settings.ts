import { shared } from '../platform/shared.js';

/** A place in a script, as a URL. */
export interface Place {
  url: string;
  line: number;
  column: number;
}

/** What the setup decides about stacks. */
export const stackSettings = shared(
  'stacks',
  (): {
    /** The files that only pass a message on. */
    wrappers: readonly (string | RegExp)[];
    /** Applies source maps in a browser. In Node the runner has applied them already. */
    mapPlace?: (place: Place) => Place;
  } => ({ wrappers: [] }),
);
