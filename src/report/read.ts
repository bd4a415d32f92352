import { CHANNELS, LEVELS } from '../fault/types.js';
import { OUTCOMES } from '../policy/types.js';
import { ORIGINS } from '../stacks/types.js';
import { usageError } from '../usage/errors.js';
import { BOOLEAN, checkValue, listOf, OBJECT, oneOf, type Shape, STRING, wholeNumber } from '../usage/input.js';
import { readStored } from '../usage/stored.js';
import { read } from '../values/values.js';
import { REPORT_VERSION, type Report } from './types.js';

const REMEDY = "Give a file that the reporter's json option wrote.";

const optional = (shape: Shape): Shape => ({ ...shape, test: (value) => value === undefined || shape.test(value) });
const having = (wanted: string, fields: () => Record<string, Shape>): Shape => ({
  test: (value) => OBJECT.test(value) && Object.entries(fields()).every(([key, { test }]) => test(read(value, key))),
  wanted,
});

const COUNT = wholeNumber(0);
const COUNTS: Shape = {
  test: (value) => OBJECT.test(value) && Object.values(value as object).every(COUNT.test),
  wanted: 'counts by name',
};
const PLACE = { file: STRING, line: COUNT, column: COUNT };
const LOCATION = optional(having('a file, a line and a column', () => PLACE));
const STACK = listOf(having('a frame', () => ({ ...PLACE, name: STRING, kind: STRING })));
const INNER_ERROR = having('an error with a message and a stack', () => ERROR);
const ERROR: Record<string, Shape> = {
  name: optional(STRING),
  message: STRING,
  stack: STACK,
  cause: optional(INNER_ERROR),
  suppressed: optional(listOf(INNER_ERROR)),
};

const EXEMPTION = having('a rule or a call of allow', () => ({
  kind: oneOf(['rule', 'allow']),
  match: STRING,
  used: BOOLEAN,
  reason: optional(STRING),
  hindrance: optional(STRING),
  location: optional(having('a place', () => PLACE)),
}));
const MOCKED = { methods: listOf(STRING), tests: COUNT, of: COUNT, calls: optional(COUNTS) };
const COUNTED = { source: optional(STRING), message: STRING, count: COUNT, byTest: optional(COUNTS) };
const SHARE = having('a suite with its parts', () => ({ suite: STRING, of: COUNT, has: listOf(COUNT) }));

/** The fields that the summary, the page and the baseline are made from. Any others are passed on as they are. */
const LISTS: Record<string, Record<string, Shape>> = {
  faults: {
    ...ERROR,
    testFile: STRING,
    test: optional(STRING),
    gist: optional(STRING),
    outcome: oneOf(OUTCOMES),
    level: oneOf(LEVELS),
    channel: oneOf(CHANNELS),
    origin: oneOf(ORIGINS),
    location: LOCATION,
    errorStack: optional(STACK),
    group: optional(listOf(STRING)),
    from: optional(having('a file', () => ({ file: STRING, line: optional(COUNT), column: optional(COUNT) }))),
    component: optional(STRING),
    componentLocation: LOCATION,
    args: listOf(STRING),
  },
  testFiles: {
    path: STRING,
    complete: BOOLEAN,
    mocked: optional(having('methods and counts of tests', () => MOCKED)),
    skipped: optional(listOf(STRING)),
    otherRuns: optional(listOf(STRING)),
    partOf: optional(STRING),
    baseline: optional(STRING),
    counts: listOf(having('a message with its count', () => COUNTED)),
    omitted: having('counts by outcome', () => Object.fromEntries(OUTCOMES.map((key) => [key, optional(COUNT)]))),
  },
  stale: { baseline: STRING, testFile: STRING, source: STRING, message: STRING, count: COUNT, seen: COUNT },
};

export function readReport(path: string): Report {
  const context = `Reading the report ${path}`;
  const { data } = readStored(path, { context, newestVersion: REPORT_VERSION, remedy: REMEDY }) ?? {};
  if (!data) throw usageError({ context, problem: 'There is no such file.', solution: REMEDY });
  if (typeof data.root !== 'string') {
    const problem = 'files' in data ? 'It is a baseline, not a report.' : 'It has no "root", so it is no report.';
    throw usageError({ context, problem, solution: REMEDY });
  }
  for (const [list, fields] of Object.entries(LISTS)) {
    checkValue(context, `"${list}"`, data[list], listOf(OBJECT));
    for (const [index, item] of (data[list] as object[]).entries()) {
      for (const [key, shape] of Object.entries(fields)) {
        checkValue(context, `${list}[${index}].${key}`, read(item, key), shape);
      }
    }
  }
  checkValue(context, '"unwatched"', data.unwatched, optional(listOf(STRING)));
  checkValue(context, '"exemptions"', data.exemptions, optional(listOf(EXEMPTION)));
  checkValue(context, '"shares"', data.shares, optional(listOf(SHARE)));
  return data as unknown as Report;
}
