// A reporter for both runners. It writes what each would show of every file to results.json.
const { writeFileSync } = require('node:fs');
const { basename } = require('node:path');

module.exports = class {
  files = {};

  file(path) {
    const name = basename(path, '.test.js');
    this.files[name] ??= { statuses: {}, failures: [], printed: [], errors: [] };
    return this.files[name];
  }

  // Jest

  onTestResult(_test, { testFilePath, testResults, testExecError, console: logs = [] }) {
    const file = this.file(testFilePath);
    for (const { title, status, failureMessages } of testResults) {
      file.statuses[title] = status;
      file.failures.push(...failureMessages.map((text) => `${title}: ${text}`));
    }
    file.printed = logs.map(({ type, message, origin }) => `${type}: ${message}\n${origin}`);
    if (testExecError) file.errors.push(testExecError.stack);
  }

  onRunComplete() {
    writeFileSync('results.json', JSON.stringify(this.files));
  }

  // Vitest

  onInit(vitest) {
    this.vitest = vitest;
  }

  onUserConsoleLog({ type, content, taskId, origin }) {
    const task = this.vitest.state.idMap.get(taskId);
    // Of the stack that `printConsoleTrace` adds, it leaves out its own frames.
    // Vitest joins the calls of one tick, and orders its two streams by the millisecond.
    if (task)
      this.file(task.file.filepath).printed.push(
        ...[content, ...(origin?.match(/^.*(expect-faults|\.test\.js).*/gm) ?? [])]
          .join('\n')
          .split('\n')
          .filter(Boolean)
          .map((line) => `${type} ${task.name}: ${line}`),
      );
  }

  onTestRunEnd(modules, unhandled) {
    for (const module of modules) {
      const file = this.file(module.moduleId);
      for (const test of module.children.allTests()) {
        file.statuses[test.name] = test.result().state;
        file.failures.push(
          ...(test.result().errors ?? []).map(({ stack, message }) => `${test.name}: ${stack ?? message}`),
        );
      }
      file.errors.push(...module.errors().map(({ message }) => `of the file: ${message}`));
      file.printed = ['stdout', 'stderr'].flatMap((type) => file.printed.filter((line) => line.startsWith(type)));
    }
    for (const error of unhandled)
      this.file(error.VITEST_TEST_PATH ?? /<(f\d+)/.exec(error.message)?.[1] ?? 'unknown').errors.push(
        `${error.type} in ${error.VITEST_TEST_NAME}: ${error.message}`,
      );
    this.onRunComplete();
  }
};
