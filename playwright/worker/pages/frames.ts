import { frameText } from '../../../src/stacks/frames.js';

/** A place as the browsers' protocols give it. They count from 0. */
export interface Position {
  url: string;
  lineNumber: number;
  columnNumber: number;
  functionName?: string;
}

const DEPTH = 32;

export function frameAt(position: Position | undefined): string {
  const { url: file, functionName: name = '', lineNumber = 0, columnNumber = 0 } = position ?? {};
  return file ? frameText({ name, file, line: lineNumber + 1, column: columnNumber + 1 }) : '';
}

export function stackOf(trace: { callFrames: Position[] } | undefined): string {
  return (trace?.callFrames ?? []).map(frameAt).filter(Boolean).slice(0, DEPTH).join('\n');
}
