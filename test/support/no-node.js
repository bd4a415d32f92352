// What the behaviour suite imports of Node, for a browser. The tests that need any of it are skipped there.
export const { PassThrough, readFileSync, runInNewContext, runInThisContext } = {};
