import { codeIn } from './code.js';

const SKIP =
  /(?:\b(?:test|it|describe|suite)(?:\.\w+)*\.skip|\bx(?:test|it|describe))(?:\.\w+)*\s*\(|\b(?:test|it|describe|suite)[.\w]*\(\s*,\s*\{\s*skip: true\b/g;
const OF_MANY = /describe|suite|each|for\b/;
const CLOSED = /\([^(){}]*\)|\{[^(){}]*\}/g;
const OPEN_BLOCK = /\b(?:describe|suite)[.\w§\s]*\([^(){}]*?(?:=>|function[\s\w]*§)\s*\{/g;
/** Any other open bracket, a `return` that may have led past it, or a condition just ahead of it. */
const IN_DOUBT = /[({]|\breturn\b|(?:\bif\s*§|\belse|\bcatch\s*§?)\s*(?:¶|$)|(?:=>|[?:&|=])\s*$/;
const ANY_CONDITIONAL = /\b(?:skipIf|runIf)\b|(?:\.skip|\bx(?:test|it|describe))\b(?!\s*[.(])/;

/** Whether a test file skips this many tests for good. No runner tells such a skip from one on a condition. */
export function skipsForGood(source: string, skipped: number): boolean {
  const code = codeIn(source);
  const all = [...code.matchAll(SKIP)];
  const fixed = all.filter(({ index }) => !IN_DOUBT.test(outline(code.slice(0, index)).replace(OPEN_BLOCK, ';')));
  const isMany = fixed.some(([skip]) => OF_MANY.test(skip));
  return isMany ? fixed.length === all.length && !ANY_CONDITIONAL.test(code) : fixed.length >= skipped;
}

/** Code with `§` for each pair of brackets, or `¶` for a block that returns. Those that are left are open at its end. */
function outline(code: string): string {
  const shorter = code.replace(CLOSED, (pair) => (/^\{[\s\S]*(\breturn\b|¶)/.test(pair) ? '¶' : '§'));
  return shorter === code ? code : outline(shorter);
}
