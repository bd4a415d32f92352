// Real libraries' errors and Results. Each row's `fail` takes 0 or 1 for its input, and throws or rejects.
//
// Where a runner's own `toThrow` or `toMatchObject` comes to another verdict, the row says why:
//   blind     the runner takes the two inputs' errors for equal, and misses this
//   fussy     the runner takes two errors of one input for different, because of this
// `has` is a pattern that the first input's error matches and the second one's does not.
import assert from 'node:assert';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { runInNewContext } from 'node:vm';

const require = createRequire(import.meta.url);
const raise = (error) => {
  throw error;
};

const server = createServer((request, response) => {
  response.sendDate = false;
  response.writeHead(400, { 'content-type': 'application/json' }).end(JSON.stringify({ path: request.url }));
});
export const listen = () => new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
export const close = () => server.close().closeAllConnections();
const url = (i) => `http://127.0.0.1:${server.address().port}/${i}`;

const MESSAGE_ONLY = "Jest's toThrow compares only messages";
const CLOSURES = 'each error has closures of its own';
const key = (i) => ['age', 'size'][i];

export const ERRORS = {
  'node:fs': { fail: (i) => readFileSync(`absent-${i}`), has: { code: 'ENOENT', fields: { path: 'absent-0' } } },
  'node:assert': {
    fail: (i) => assert.deepStrictEqual([i], [2], 'same'),
    has: { fields: { actual: [0] } },
    blind: MESSAGE_ONLY,
  },
  'node:url': {
    fail: (i) => new URL(`nowhere-${i}`),
    has: { is: TypeError, fields: { input: 'nowhere-0' } },
    blind: MESSAGE_ONLY,
  },
  'node:vm': {
    fail: (i) => runInNewContext(`throw new ${['Range', 'Type'][i]}Error('same')`),
    has: RangeError,
    blind: MESSAGE_ONLY,
  },
  DOMException: {
    fail: (i) => raise(new DOMException('same', ['TimeoutError', 'AbortError'][i])),
    has: { is: DOMException, name: 'TimeoutError' },
    blind: MESSAGE_ONLY,
  },
  jsdom: {
    fail(i) {
      const { document } = new (require('jsdom').JSDOM)().window;
      return i ? document.createElement('?') : document.body.removeChild(document.head);
    },
    has: { is: DOMException, name: 'NotFoundError' },
    blind: "Vitest 5 sees no field of another realm's DOMException",
    fussy: "Jest's toThrow fails on two of the same message",
  },
  'Promise.any': {
    fail: (i) => Promise.any([Promise.reject(new Error(`mirror ${i}`))]),
    has: { suppressed: 'mirror 0' },
    blind: MESSAGE_ONLY,
  },
  'zod 4': {
    fail: (i) =>
      require('zod')
        .object({ [key(i)]: require('zod').number() })
        .parse({}),
    has: { fields: { issues: [{ path: ['age'] }] } },
  },
  'zod 4, by its constructor': {
    fail: (i) => raise(new (require('zod').ZodError)([{ code: 'custom', path: [key(i)], message: 'm' }])),
    has: { fields: { issues: [{ path: ['age'] }] } },
  },
  'zod 3': {
    fail: (i) =>
      require('zod3')
        .object({ [key(i)]: require('zod3').number() })
        .parse({}),
    has: { fields: { errors: [{ path: ['age'] }] } },
    fussy: CLOSURES,
  },
  yup: {
    fail(i) {
      const { object, number } = require('yup');
      object({ [key(i)]: number().required(), id: number().required() }).validateSync({}, { abortEarly: false });
    },
    has: { suppressed: { fields: { path: 'age' } } },
    fussy: "Vitest's equality overflows the stack on it",
    blind: MESSAGE_ONLY,
  },
  joi: {
    fail: (i) => require('joi').attempt({ [key(i)]: 1 }, require('joi').object({})),
    has: { fields: { details: [{ path: ['age'] }] } },
  },
  ajv: {
    fail: (i) => new (require('ajv'))().compile({ $async: true, type: 'object', required: [key(i)] })({}),
    has: { suppressed: "'age'" },
    blind: MESSAGE_ONLY,
  },
  superstruct: {
    fail: (i) =>
      require('superstruct').assert({}, require('superstruct').object({ [key(i)]: require('superstruct').number() })),
    has: { fields: { path: ['age'] } },
    fussy: CLOSURES,
  },
  valibot: {
    fail: (i) => require('valibot').parse(require('valibot').number(), key(i)),
    has: { fields: { issues: [{ input: 'age' }] } },
  },
  axios: {
    // How long a request took is a field like any other, and would tell the two apart.
    fail: (i) =>
      require('axios')
        .get(url(i), { proxy: false })
        .catch((error) => {
          delete error.response.duration;
          throw error;
        }),
    has: { fields: { response: { data: { path: '/0' } } } },
    blind: MESSAGE_ONLY,
    fussy: 'the state of its socket',
  },
  ofetch: {
    fail: async (i) => (await import('ofetch')).ofetch(url(i)),
    has: { fields: { data: { path: '/0' } } },
    fussy: 'the timings inside a Response',
  },
  ky: {
    async fail(i) {
      const { HTTPError } = await import('ky');
      const request = new Request(url(0));
      raise(new HTTPError(new Response('', { status: 400, headers: { 'x-id': i } }), request, {}));
    },
    has: { where: ({ response }) => response.headers.get('x-id') === '0' },
    blind: 'a Response has only getters',
    fussy: 'the inner state of a Request',
  },
  undici: {
    fail: (i) => raise(new (require('undici').errors.ResponseError)('same', 404 + i, { headers: {}, body: '' })),
    has: { fields: { statusCode: 404 } },
    blind: MESSAGE_ONLY,
  },
  'http-errors': {
    fail: (i) => raise(require('http-errors')(404 + i, 'same')),
    has: { fields: { status: 404 } },
    blind: MESSAGE_ONLY,
  },
  '@hapi/boom': {
    fail: (i) => raise(require('@hapi/boom').badRequest('same', { field: key(i) })),
    has: { fields: { data: { field: 'age' } } },
    blind: MESSAGE_ONLY,
  },
  '@fastify/error': { fail: (i) => raise(new FastifyError(key(i))), has: { code: 'APP_BAD', message: 'age' } },
  '@nestjs/common': {
    fail: async (i) => raise(new (await import('@nestjs/common')).BadRequestException([key(i)])),
    has: { fields: { response: { message: ['age'] } } },
    blind: MESSAGE_ONLY,
  },
  '@trpc/server': {
    fail: (i) =>
      raise(new (require('@trpc/server').TRPCError)({ code: ['NOT_FOUND', 'CONFLICT'][i], message: 'same' })),
    has: { code: 'NOT_FOUND' },
    blind: MESSAGE_ONLY,
  },
  graphql: {
    async fail(i) {
      const { buildSchema, graphql } = require('graphql');
      const rootValue = { age: () => raise(new [RangeError, TypeError][i]('same')) };
      raise(
        (await graphql({ schema: buildSchema('type Query { age: Int }'), source: '{ age }', rootValue })).errors[0],
      );
    },
    has: { cause: RangeError },
    blind: 'the original error is not enumerable',
  },
  verror: {
    fail: (i) => raise(new (require('verror'))(new [RangeError, TypeError][i]('root'), 'saving')),
    has: { rootCause: RangeError },
    blind: MESSAGE_ONLY,
  },
  'verror, several': {
    fail: (i) => raise(new (require('verror').MultiError)([new Error('first'), new Error(key(i))])),
    has: { suppressed: 'age' },
    blind: MESSAGE_ONLY,
  },
  'aggregate-error': {
    fail: async (i) => raise(new (await import('aggregate-error')).default([new Error(key(i))])),
    has: { suppressed: 'age' },
    fussy: "its message holds the inner errors' stacks",
  },
  'p-retry': {
    fail: async (i) => raise(new (await import('p-retry')).AbortError(new [RangeError, TypeError][i]('same'))),
    has: { cause: RangeError },
    blind: MESSAGE_ONLY,
  },
  bluebird: {
    fail: (i) => require('bluebird').any([Promise.reject(new Error(key(i)))]),
    has: { suppressed: 'age' },
    blind: MESSAGE_ONLY,
  },
  rxjs: {
    fail: (i) => new (require('rxjs').Subscription)(() => raise(new Error(key(i)))).unsubscribe(),
    fussy: "its inner errors' stacks",
    has: { suppressed: 'age' },
  },
  'effect 3': {
    fail: (i) =>
      require('effect3').Effect.runSync(require('effect3').Effect.fail(new [RangeError, TypeError][i]('same'))),
    has: { cause: RangeError },
    blind: MESSAGE_ONLY,
  },
  'effect 4': {
    async fail(i) {
      const { Data, Effect } = await import('effect');
      classes.NotFound ??= class NotFound extends Data.TaggedError('NotFound') {};
      Effect.runSync(Effect.fail(new classes.NotFound({ id: i })));
    },
    has: { name: 'NotFound', fields: { id: 0 } },
    blind: MESSAGE_ONLY,
  },
  mongoose: {
    fail(i) {
      const mongoose = require('mongoose');
      classes.User ??= mongoose.model('User', new mongoose.Schema({ age: Number, size: Number }));
      return new classes.User({ [key(i)]: 'many' }).validate();
    },
    has: { suppressed: { name: 'CastError', fields: { path: 'age' } } },
  },
  sequelize: {
    fail: (i) => raise(new (require('sequelize').ConnectionError)(Object.assign(new Error('same'), { code: key(i) }))),
    has: { cause: { code: 'age' } },
    blind: MESSAGE_ONLY,
  },
  jsonwebtoken: {
    fail: (i) => require('jsonwebtoken').verify(require('jsonwebtoken').sign({ exp: 1 + i }, 'key'), 'key'),
    has: { fields: { expiredAt: new Date(1000) } },
    blind: MESSAGE_ONLY,
  },
  'js-yaml': {
    fail: (i) => require('js-yaml').load(`${'\n'.repeat(i)}a: b: c`),
    has: { fields: { mark: { line: 0 } } },
  },
  yaml: {
    fail: (i) => require('yaml').parse(`${'\n'.repeat(i)}a: b: c`),
    has: { fields: { linePos: [{ line: 1 }, {}] } },
  },
  json5: {
    fail: (i) => require('json5').parse(`${'\n'.repeat(i)}{]`),
    has: { is: SyntaxError, fields: { lineNumber: 1 } },
  },
  acorn: {
    fail: (i) => require('acorn').parse(`${' '.repeat(i)})`, { ecmaVersion: 2020 }),
    has: { fields: { loc: { column: 0 } } },
  },
  '@babel/parser': { fail: (i) => require('@babel/parser').parse(`${' '.repeat(i)})`), has: { fields: { pos: 0 } } },
  postcss: {
    fail: (i) => require('postcss').parse(`${key(i)} {`, { from: 'a.css' }),
    has: { fields: { source: 'age {' } },
    blind: MESSAGE_ONLY,
  },
  'csv-parse': {
    fail: (i) => require('csv-parse/sync').parse(`a,b\n${key(i)}`),
    has: { fields: { record: ['age'] } },
    blind: MESSAGE_ONLY,
  },
  commander: {
    fail(i) {
      const program = new (require('commander').Command)().exitOverride().configureOutput({ writeErr() {} });
      program.parse([`--${key(i)}`], { from: 'user' });
    },
    has: { code: 'commander.unknownOption', message: '--age' },
  },
};

const classes = {};
const FastifyError = require('@fastify/error')('APP_BAD', '%s is bad');

/** Each gives the functions that make a success and a failure. */
export const RESULTS = {
  neverthrow: () => [require('neverthrow').ok, require('neverthrow').err],
  'fp-ts': () => [require('fp-ts/lib/Either.js').right, require('fp-ts/lib/Either.js').left],
  'effect 3': () => [require('effect3').Exit.succeed, require('effect3').Exit.fail],
  'option-t': () => import('option-t/plain_result').then(({ createOk, createErr }) => [createOk, createErr]),
  'ts-belt': () => [require('@mobily/ts-belt').R.Ok, require('@mobily/ts-belt').R.Error],
  folktale: () => [require('folktale').result.Ok, require('folktale').result.Error],
  boxed: () => [require('@swan-io/boxed').Result.Ok, require('@swan-io/boxed').Result.Error],
  monet: () => [require('monet').Right, require('monet').Left],
  'sweet-monads': () => [require('@sweet-monads/either').right, require('@sweet-monads/either').left],
  plain: () => [(data) => ({ success: true, data }), (reason) => ({ ok: false, reason })],
};
