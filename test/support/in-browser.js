import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';

/** A page's stacks are not mapped. This maps one frame without the library, so that tests can check the library by it. */
globalThis.originalLineOf = (frame) => {
  const [, url, line, column] = /(http\S+):(\d+):(\d+)\)?$/.exec(frame);
  const request = new XMLHttpRequest();
  request.open('GET', url, false);
  request.send();
  const map = new TraceMap(atob(request.responseText.split('base64,').at(-1)));
  return originalPositionFor(map, { line: Number(line), column: column - 1 }).line;
};
