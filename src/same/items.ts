import { placeText } from '../stacks/place.js';
import type { FaultPlace } from '../stacks/types.js';
import { groupBy, type Some } from '../values/values.js';
import { comparable } from './gist.js';

/** What makes two faults one item, in a failure, in the summary and on the page. */
export interface Identity {
  level: string;
  channel: string;
  name?: string | undefined;
  code?: string | number | undefined;
  gist: string;
  /**
   * The line of the mistake, where the project's own code has raised it or a framework has pointed at one. What a
   * dependency says by itself is the same from whichever line it is called.
   */
  place: FaultPlace | undefined;
}

export function keyOf({ level, channel, name, code, gist, place }: Identity): string {
  return JSON.stringify([level, channel, name, code, comparable(gist), place && placeText(place)]);
}

/** A line with more messages than this is filling in values. */
const MOST_OF_LINE = 3;

/**
 * The items as a terminal lists them: one to a row, but those of a line with many messages in one row. `lineOf` gives
 * what they must share, or nothing for an item that always stands alone.
 */
export function inRows<Item>(items: readonly Item[], lineOf: (item: Item) => string | undefined): Some<Item>[] {
  const lines = groupBy(items, (item) => lineOf(item) ?? item).filter(({ length }) => length > MOST_OF_LINE);
  const rowOf = new Map(lines.flatMap((line) => line.map((item) => [item, line])));
  return groupBy(items, (item) => rowOf.get(item) ?? item);
}

/** A line with the way to it, since a helper that warns for others has one line for many mistakes. */
export function wayTo([lead, ...callers]: readonly FaultPlace[], testFile: string): string | undefined {
  const way = lead?.file === testFile ? callers : callers.filter(({ file }) => file !== testFile);
  return lead?.line === undefined ? undefined : [lead, ...way].slice(0, 3).map(placeText).join('\n');
}
