import { brief, firstFew, indent, oneLine } from '../text/text.js';
import { usageError } from '../usage/errors.js';
import { checkKeys, checkValue } from '../usage/input.js';
import { isErrorLike, isPlainObject } from '../values/errors.js';
import { entriesOf, isFaultCase, isObject, orUndefined, read } from '../values/values.js';
import { accepts } from './asymmetric.js';
import { type Check, errorChecks, subjectCheck } from './checks.js';
import { type Comparing, differenceOf } from './difference.js';
import { ambientEquals, isAsymmetric } from './equality.js';
import {
  COUNT_KEYS,
  fileOf,
  isClass,
  isRegExp,
  NESTED_FIELDS,
  RECORDED_ONLY,
  type Subject,
  VALUE_FIELDS,
} from './fields.js';
import { patternText } from './text.js';
import { thrownView } from './thrown.js';
import type { AsymmetricMatcher } from './types.js';

/** A checked pattern, ready to run. */
export interface Query {
  /** The pattern in its object form. */
  readonly fields: Readonly<Record<string, unknown>>;
  test(subject: Subject): boolean;
  /** One line for each field that does not match. */
  differences(subject: Subject): string[];
  /** The same pattern with only some of its keys. */
  part(keeps: (key: string) => boolean): Query;
  /** A hint, where `file` misses and `from` in its place would match. */
  hintAtFrom(subject: Subject): string | undefined;
  /** The pattern as its user wrote it. */
  text(): string;
  /** Whether it matches any fault. */
  readonly isEmpty: boolean;
}

export interface CompileOptions extends Comparing {
  /** The call that was given the pattern, for usage errors. */
  context: string;
  /** Whether it is for a thrown value and not a recorded fault. */
  thrown?: boolean;
  /** Whether a match lets the fault off without anyone asserting on it, as for a rule. */
  excuses?: boolean;
  /** Keys that the caller reads itself. */
  extraKeys?: readonly string[];
}

/** Compiles the optional last argument of a call. Leaving it out means any fault; passing `undefined` is a mistake. */
export function compileOptional(args: readonly unknown[], options: CompileOptions): Query {
  if (args.length <= 1) return compile(args.length === 0 ? {} : args[0], options);
  throw usageError({
    context: options.context,
    problem: `It takes one pattern, and got ${args.length} arguments.`,
    solution: "Put them in one object, such as { message: 'old', code: 'OLD' }.",
  });
}

export function compile(pattern: unknown, options: CompileOptions): Query {
  const fields = fieldsOf(pattern, options);
  const checks = fields
    ? fieldChecks(fields, options)
    : isErrorLike(pattern)
      ? errorChecks(pattern, options)
      : [subjectCheck(pattern as AsymmetricMatcher, options.thrown === true)];
  if (fields) rejectUndefined(fields, options.context);
  return {
    fields: fields ?? {},
    test: (subject) => checks.every((check) => check.test(subject)),
    differences(subject) {
      const missed: string[] = [];
      for (const check of checks) {
        try {
          if (!check.test(subject)) missed.push(...check.differences(subject));
        } catch (error) {
          // `test` stops at the first miss, so a predicate may rely on the fields before it.
          if (missed.length === 0) throw error;
        }
      }
      return missed;
    },
    part: (keeps) => compile(Object.fromEntries(Object.entries(fields ?? {}).filter(([key]) => keeps(key))), options),
    hintAtFrom(subject) {
      const { file, ...others } = fields ?? {};
      if (file === undefined || options.thrown || 'from' in others) return undefined;
      const isMeant = orUndefined(
        () =>
          !checks.every((check) => check.test(subject)) && compile({ ...others, from: file }, options).test(subject),
      );
      if (!isMeant) return undefined;
      return `Hint: { from: ${patternText(file)} } would match. "file" is where a fault was raised, here ${VALUE_FIELDS.file?.show?.(fileOf(subject), file as never)}, and "from" is the project's file that a failure shows first.`;
    },
    text: () => patternText(pattern),
    isEmpty: checks.length === 0,
  };
}

/** A noun for what a pattern picks, such as `a warning matching /old/`. */
export function matching(noun: string, query: Query): string {
  return query.isEmpty ? noun : `${noun} matching ${query.text()}`;
}

/** Turns a shorthand into its object form; `undefined` for an error, and for an asymmetric matcher of the whole fault. */
function fieldsOf(pattern: unknown, { context }: CompileOptions): Record<string, unknown> | undefined {
  if ((typeof pattern === 'string' && pattern !== '') || isRegExp(pattern)) return { message: pattern };
  if (isFaultCase(pattern) || isClass(pattern)) return { is: pattern };
  if (isErrorLike(pattern)) return undefined;
  if (isAsymmetric(pattern)) {
    const type = (pattern as { getExpectedType?(): string }).getExpectedType?.();
    if (type === 'string') return { message: pattern };
    const isOfError =
      /^(Any|(not\.)?toBeFault)$/.test(String(pattern)) && read(read(pattern, 'sample'), 'name') !== 'Object';
    return isOfError ? { is: pattern } : undefined;
  }
  if (isPlainObject(pattern)) return pattern;
  throw usageError({ context, problem: `${brief(pattern)} is not a pattern.`, solution: adviceFor(pattern) });
}

function adviceFor(pattern: unknown): string {
  if (typeof pattern === 'function') return 'Write a predicate as { where: (fault) => … }.';
  if (Array.isArray(pattern)) return 'Assert each item on its own, or use toHaveExactFaults or toEmitExactFaults.';
  return 'Pass a non-empty string, a RegExp, an error or its class, a fault case or an object. To match any fault, pass nothing or {}.';
}

/** A mistyped constant is `undefined`, which in a subset would match whatever lacks that key. */
function rejectUndefined(pattern: Record<string, unknown>, context: string): void {
  const parts = new Map<unknown, string>([[pattern, '']]);
  for (const [part, path] of parts) {
    for (const [key, value] of entriesOf(part as object)) {
      const isSubset = (path !== '' || key === 'fields' || key === 'context') && !isAsymmetric(value);
      if (isSubset && (isPlainObject(value) || Array.isArray(value)) && !parts.has(value))
        parts.set(value, `${path}${String(key)}.`);
      if (value !== undefined || Array.isArray(part)) continue;
      const solution = `Give it a value, or leave it out.${path && ' To assert that it is absent, use "where".'}`;
      throw usageError({ context, problem: `${brief(path + String(key))} is undefined.`, solution });
    }
  }
}

function fieldChecks(fields: Record<string, unknown>, options: CompileOptions): Check[] {
  const { context, thrown, extraKeys = [] } = options;
  const misplaced = [...COUNT_KEYS, ...(thrown ? RECORDED_ONLY : [])];
  const stray = misplaced.find((key) => key in fields && !extraKeys.includes(key));
  if (stray) {
    const reason = COUNT_KEYS.includes(stray) ? 'this pattern cannot count that way' : 'only a recorded fault has it';
    throw usageError({ context, problem: `"${stray}" has no meaning here: ${reason}.`, solution: 'Remove it.' });
  }
  const keys = [...Object.keys(NESTED_FIELDS), ...Object.keys(VALUE_FIELDS)].filter((key) => !misplaced.includes(key));
  checkKeys(
    context,
    fields,
    [...keys, ...extraKeys],
    (key) => `For a property of the error, write { fields: { ${oneLine(key)}: … } }.`,
  );
  return keys.filter((key) => fields[key] !== undefined).map((key) => fieldCheck(key, fields[key], options));
}

function fieldCheck(key: string, expected: unknown, options: CompileOptions): Check {
  const { context, excuses = false, equals = ambientEquals, diff } = options;
  const field = VALUE_FIELDS[key];
  if (!field)
    return nestedCheck(key, compile(expected, { context: `${context}, in "${key}"`, equals, diff, thrown: true }));

  const asymmetric = key !== 'where' && isAsymmetric(expected);
  if (!asymmetric) checkValue(context, `"${key}"`, expected, field.shape);
  const { get, matches, show = brief, candidates } = field;
  const formsOf = (subject: Subject): readonly unknown[] => candidates?.(subject, excuses) ?? [get(subject)];
  return {
    test: asymmetric
      ? (subject) => (candidates ? accepts(expected, formsOf(subject)) : equals(get(subject), expected))
      : (subject) => formsOf(subject).some((form) => matches(form, expected as never, equals)),
    differences(subject) {
      const actual = get(subject);
      const line = `${key}: expected ${patternText(expected)}, got ${show(actual, expected as never)}`;
      if (!field.way || asymmetric || !isObject(actual)) return [line];
      const isFlat =
        key !== 'fields' && ![actual, expected].flatMap((each) => Object.values(each as object)).some(isObject);
      return [isFlat ? line : `${key}:\n${indent(differenceOf(actual, expected, field.way, options))}`];
    },
  };
}

function nestedCheck(key: string, inner: Query): Check {
  const candidates = (subject: Subject): unknown[] => NESTED_FIELDS[key]?.(subject.error) ?? [];
  const pathTo = (index: number): string =>
    key === 'cause' ? `cause${'.cause'.repeat(index)}` : key === 'suppressed' ? `suppressed[${index}]` : key;
  return {
    test: (subject) => candidates(subject).some((error) => inner.test(thrownView(error))),
    differences(subject) {
      const lines = candidates(subject).flatMap((error, index) =>
        inner.differences(thrownView(error)).map((line) => `${pathTo(index)}.${line}`),
      );
      return [lines.length > 0 ? firstFew(lines, 6, String).join('\n') : `${key}: expected ${inner.text()}, got none`];
    },
  };
}
