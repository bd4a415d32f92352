// Five real sources of warnings. Each test asserts on the warning, and on what the code went on to return.
import { EventEmitter, once } from 'node:events';
import { faults } from 'expect-faults';
import express from 'express';
import { createWarning } from 'process-warning';
import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { createSSRApp, h } from 'vue';
import { renderToString } from 'vue/server-renderer';

test('React warns of a missing key, and renders the list', () => {
  const items = ['a', 'b'].map((name) => createElement('li', null, name));

  expect(renderToStaticMarkup(createElement('ul', null, items))).toBe('<ul><li>a</li><li>b</li></ul>');
  expect(faults).toHaveError({ message: 'unique "key" prop', file: 'react-dom', times: 1 });
});

test('Vue warns of a wrong prop type, and renders the component', async () => {
  const Age = { props: { years: Number }, setup: (props) => () => h('b', props.years) };

  expect(await renderToString(createSSRApp(Age, { years: 'ten' }))).toBe('<b>ten</b>');
  expect(faults).toHaveWarning('type check failed for prop "years"');
});

test('Express 4 deprecates res.send(status) through depd, and answers', async () => {
  const server = express()
    .get('/', (_request, response) => response.send(201))
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
  const response = await fetch(`http://127.0.0.1:${server.address().port}`);
  server.close().closeAllConnections();

  expect(response.status).toBe(201);
  expect(faults).toHaveDeprecation({ message: 'Use res.sendStatus(status) instead', origin: 'direct' });
});

test('process-warning warns once, and the old option still works', () => {
  const warnOldOption = createWarning({ name: 'AppWarning', code: 'APP001', message: '%s is going away' });
  function timeoutOf(options) {
    if ('wait' in options) warnOldOption('wait');
    return options.timeout ?? options.wait;
  }

  expect([timeoutOf({ wait: 5 }), timeoutOf({ wait: 6 })]).toEqual([5, 6]);
  expect(faults).toHaveWarning({ code: 'APP001', message: 'wait is going away', times: 1 });
});

test('Node warns of a listener leak, and adds the listener', () => {
  const emitter = new EventEmitter();

  expect(() => {
    for (let i = 0; i < 11; i++) emitter.on('data', () => {});
  }).toEmitWarning({ name: 'MaxListenersExceededWarning' });
  expect(emitter.listenerCount('data')).toBe(11);
});
