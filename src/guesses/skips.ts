import { codeIn } from './code.js';

const SKIP =
  /(?:\b(?:test|it|describe|suite)(?:\.\w+)*\.skip|\bx(?:test|it|describe))(?:\.\w+)*\s*\(|\(\s*,\s*\{\s*skip: true\b/g;
const OF_MANY = /describe|suite|each|for\b/;
/** What stands before a skip that is made on a condition. */
const CONDITION = /(?:\belse|\bif\s*\(.*\)|=>|\breturn|[?:&|=])\s*\{?\s*$/;
const BLOCK = /=>\s*\{\s*$/;
const ANY_CONDITIONAL = /\b(?:skipIf|runIf)\b|(?:\.skip|\bx(?:test|it|describe))\b(?!\s*[.(])/;

/** Whether a test file skips this many tests for good. No runner tells such a skip from one on a condition. */
export function skipsForGood(source: string, skipped: number): boolean {
  const code = codeIn(source);
  const all = [...code.matchAll(SKIP)];
  const fixed = all.filter(({ index }) => {
    const before = code.slice(Math.max(index - 200, 0), index);
    return BLOCK.test(before) || !CONDITION.test(before);
  });
  const isMany = fixed.some(([skip]) => OF_MANY.test(skip));
  return isMany ? fixed.length === all.length && !ANY_CONDITIONAL.test(code) : fixed.length >= skipped;
}
