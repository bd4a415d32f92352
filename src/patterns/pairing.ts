import type { Fault } from '../fault/types.js';
import { kept } from '../values/values.js';
import type { Query } from './compile.js';

/**
 * Pairs as many queries as possible with a fault each, and gives the index of each query's fault. A query that finds
 * all its faults taken moves their holders on to others, so a loose pattern never starves a strict one.
 */
export function pairUp(queries: readonly Query[], faults: readonly Fault[]): (number | undefined)[] {
  const faultOf: (number | undefined)[] = queries.map(() => undefined);
  const holderOf = new Map<number, number>();
  const free = new Set(faults.keys());
  const fits = (query: number, fault: number): boolean => queries[query]?.test(faults[fault] as Fault) === true;

  function give(query: number, fault: number): void {
    faultOf[query] = fault;
    holderOf.set(fault, query);
    free.delete(fault);
  }

  // Most lists quote whole messages or codes. Looking those up keeps the usual case linear.
  const byText = new Map<unknown, number[]>();
  for (const [index, { message, code }] of faults.entries()) {
    for (const text of [message, code]) if (text !== undefined) kept(byText, text, () => []).push(index);
  }
  for (const [query, { fields }] of queries.entries()) {
    const guess = byText.get(fields.code ?? fields.message)?.pop();
    if (guess !== undefined && free.has(guess) && fits(query, guess)) give(query, guess);
  }

  // A failed search proves that the faults it reached lead nowhere, until the pairing changes.
  let reachedFrom = new Map<number, number>();

  function seat(start: number): void {
    const waiting = [start];
    for (const query of waiting) {
      for (const open of free) {
        if (!fits(query, open)) continue;
        for (let fault: number | undefined = open, mover = query; fault !== undefined; ) {
          const vacated: number | undefined = faultOf[mover];
          give(mover, fault);
          fault = vacated;
          if (vacated !== undefined) mover = reachedFrom.get(vacated) ?? start;
        }
        reachedFrom = new Map();
        return;
      }
      for (const [fault, holder] of holderOf) {
        if (reachedFrom.has(fault) || !fits(query, fault)) continue;
        reachedFrom.set(fault, query);
        waiting.push(holder);
      }
    }
  }

  for (const query of queries.keys()) if (faultOf[query] === undefined) seat(query);
  return faultOf;
}
