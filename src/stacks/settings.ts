import { shared } from '../platform/shared.js';

/** A place in a script, as a URL. */
export interface Place {
  url: string;
  line: number;
  column: number;
}

/** The source maps of the scripts that a browser has loaded. In Node the runner has applied them already. */
export interface Maps {
  original(place: Place): Place;
  /** The URL of the module at a place in a dependency, where that can be told without a map. */
  moduleAt?(place: Place): string | undefined;
}

export interface StackSettings {
  /** The files that only pass a message on. */
  wrappers: readonly (string | RegExp)[];
  maps?: Maps | undefined;
  /** Set where the stacks are a page's and are mapped already, so that what is still a URL stays one. */
  keepsUrls?: boolean;
  /** The packages of a runner that under any other are ordinary dependencies. */
  runners?: RegExp;
}

/** What the setup decides about stacks. */
export const stackSettings = shared('stacks', (): StackSettings => ({ wrappers: [] }));
