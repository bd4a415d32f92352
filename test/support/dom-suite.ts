/** The same tests for jsdom, happy-dom and Chromium. Those whose title starts with "fails" must fail. */
export const DOM_SUITE = `
  import { act, Component, createElement } from 'react';
  import { createRoot } from 'react-dom/client';
  interface Padding { makes: 'the compiled lines';
    differ: true }
  globalThis.IS_REACT_ACT_ENVIRONMENT = true;
  const thrower = (message) => () => { throw new Error(message); };
  // happy-dom lets a listener's error out of dispatchEvent, so there it takes a timer to make it uncaught.
  function click(listener) {
    const button = document.createElement('button');
    button.addEventListener('click', listener);
    setTimeout(() => button.click());
  }

  test('a warning has its source line', () => {
    console.warn('%s left', 3, { a: [1] });
    expect(faults).toHaveExactFaults([{ message: '3 left { a: [ 1 ] }', file: /^a.test.ts$/, origin: 'self' }]);
    expect(faults.last.location.line).toBe(16);
  });
  test('a timer throws', async () => {
    await expect(async () => { setTimeout(thrower('timer')); await sleep(20); }).toEmitExactFaults([{ message: 'timer', channel: 'exception', level: 'fatal' }]);
  });
  test('a listener throws', async () => {
    await expect(async () => { click(thrower('listener')); await sleep(20); }).toEmitExactFaults([{ message: 'listener', level: 'fatal' }]);
  });
  test('a promise rejects', async () => {
    await expect(async () => { Promise.reject(new TypeError('promise')); }).toEmitExactFaults([{ is: TypeError, channel: 'rejection' }]);
  });
  test('an error is reported', () => {
    const error = new Error('reported');
    const report = globalThis.reportError ?? (() => window.dispatchEvent(new ErrorEvent('error', { error, cancelable: true })));
    expect(() => report(error)).toEmitExactFaults([{ message: 'reported', channel: 'exception' }]);
  });
  test('a broken image is no fault', () => {
    expect(() => document.body.appendChild(document.createElement('img')).dispatchEvent(new Event('error'))).not.toEmitFault();
  });
  test('the listener of the user handles an error', () => {
    const seen = [], error = new Error('handled by the user');
    const listener = (event) => seen.push(event.error);
    window.addEventListener('error', listener);
    window.dispatchEvent(new ErrorEvent('error', { error, message: error.message }));
    window.removeEventListener('error', listener);
    expect([seen, faults.messages]).toEqual([[error], ['handled by the user']]);
  });
  test('sibling scopes', async () => {
    await Promise.all(['a', 'b'].map((name) => expect(async () => console.warn(name)).toEmitExactFaults([name])));
  });
  test('an error boundary catches an error, beside a warning', async () => {
    class Boundary extends Component {
      state = {};
      static getDerivedStateFromError = () => ({ failed: true });
      render() { return this.state.failed ? 'sorry' : this.props.children; }
    }
    const box = document.createElement('div');
    console.warn('unrelated');
    await act(async () => createRoot(box).render(createElement(Boundary, null, createElement(thrower('boom')))));
    expect(box.textContent).toBe('sorry');
    expect(faults).toHaveError({ message: 'boom', times: 1 });
    expect(faults.filter({ where: (fault) => !fault.claimed }).messages).toEqual(['unrelated']);
    expect(faults).toHaveWarning('unrelated');
  });
  test('fails on the error that is not allowed', async () => {
    faults.allow('allowed');
    setTimeout(thrower('allowed'));
    setTimeout(thrower('the other one'), 5);
    await sleep(20);
  });
  test('fails on its last line', () => { Promise.reject(new Error('last')); });
`;

export const DOM_FAILURES = ['fails on the error that is not allowed', 'fails on its last line'];
