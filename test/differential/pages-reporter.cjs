// Writes what Playwright's reports would show of each try of each test to seen.json.
const { writeFileSync } = require('node:fs');

const OWN_ATTACHMENT = /^(_expect-faults|unclaimed faults)$/;

/** The steps of fixtures are left out, of which the library has its own. What happens in them is not. */
function stepsIn(steps) {
  return steps.flatMap(({ category, title, error, steps: inner }) => [
    ...(category === 'fixture' || /attach/i.test(category) ? [] : [`${title}${error ? ' fails' : ''}`]),
    ...stepsIn(inner),
  ]);
}

module.exports = class {
  seen = {};

  onTestEnd({ title }, { retry, status, errors, stdout, stderr, attachments, annotations, steps }) {
    const shown = {
      status,
      errors: errors.map(({ stack }) => stack),
      stdout: stdout.join(''),
      stderr: stderr.join('').replace(/\(node:\d+\)/g, ''),
      attachments: attachments
        .map(({ name }) => name)
        .filter((name) => !OWN_ATTACHMENT.test(name))
        .sort(),
      annotations,
      steps: stepsIn(steps),
    };
    for (const [key, value] of Object.entries(shown)) this.seen[`${title}, try ${retry}: ${key}`] = value;
  }

  onError({ message }) {
    this.seen[message] = 'outside the tests';
  }

  onEnd() {
    writeFileSync('seen.json', JSON.stringify(this.seen));
  }
};
