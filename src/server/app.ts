// Composes the service. Production, tests and embedders all use this one factory.
import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import type { TObject } from '@sinclair/typebox';
import Fastify, { type FastifyBaseLogger, type FastifyInstance, type FastifyRequest, LogController } from 'fastify';
import { pino } from 'pino';
import { algorithmRoutes } from '../../routes/algorithms.js';
import { healthRoutes } from '../../routes/health.js';
import { quote, RequestError } from '../base/errors.js';
import { didYouMean } from '../base/suggest.js';
import { readQuery } from '../validation/query.js';
import { guardAccess } from './access.js';
import { Admission } from './admission.js';
import { type Config, doubtsAbout } from './config.js';
import { Dispatcher } from './dispatch.js';
import { frontDoor } from './front-door.js';
import { Metrics } from './metrics.js';
import { pictureRoutes } from './picture-routes.js';
import { sendProblem } from './problems.js';
import { logRequest } from './request-log.js';
import type { Workers } from './workers.js';

const PAGE_TYPE = /^(text\/(html|markdown|xml)|application\/(xhtml\+)?xml)(; ?charset=([\w-]+|"[\w-]+"))?/i;
const FORM_TYPE = /^multipart\/[\w-]+(; ?[\w-]+=([\w.'+-]+|"[^"\\]+"))+$/i;
/** A URL may hold a whole diagram. */
const LONGEST_HEAD = 2 ** 16;

function requestId({ headers }: IncomingMessage): string {
  const given = headers['x-request-id'];
  return typeof given === 'string' && /^[\w.:-]{1,128}$/.test(given) ? given : randomUUID();
}

function createServer(config: Config, logger: FastifyBaseLogger): FastifyInstance {
  const app = Fastify({
    loggerInstance: logger,
    logController: new LogController({ disableRequestLogging: true }),
    genReqId: requestId,
    // Ends a refused upload that keeps coming; a wanted one has its own, shorter timer.
    requestTimeout: Math.min(config.uploadTimeoutMs + 5000, 2 ** 31 - 1),
    keepAliveTimeout: config.keepAliveMs,
    return503OnClosing: false,
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: LONGEST_HEAD },
    http: { maxHeaderSize: LONGEST_HEAD },
    frameworkErrors: sendProblem,
  });
  // Bodies are read only once a job is admitted, and told apart by their content.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', (_request, _payload, done) => done(null));
  app.addHook('onRequest', ({ headers }, _reply, done) => {
    // Fastify would refuse a Content-Type that it cannot parse, and only a form's boundary and a page's type are of any use.
    const type = headers['content-type'] ?? '';
    if (!FORM_TYPE.test(type)) headers['content-type'] = PAGE_TYPE.exec(type)?.[0];
    done();
  });
  app.server.on('checkContinue', (request, response) => app.server.emit('request', request, response));
  app.setValidatorCompiler(({ schema }) => (query: object) => ({ value: readQuery(schema as TObject, query) }));
  app.setErrorHandler(sendProblem);
  const routes = new Set<string>();
  app.addHook('onRoute', ({ url }) => {
    if (url !== '/') routes.add(url);
  });
  app.setNotFoundHandler(({ url, method }, reply) => {
    const [path] = url.split('?');
    const allowed = (['GET', 'HEAD', 'POST'] as const)
      .filter((other) => app.findRoute({ method: other, url: path }))
      .join(', ');
    if (!allowed)
      throw new RequestError(404, 'not_found', `There is no route ${quote(path)}.${didYouMean(path, [...routes])}`);
    reply.header('allow', allowed);
    throw new RequestError(405, 'method_not_allowed', `${quote(path)} takes ${allowed}, not ${method}.`);
  });
  return app;
}

export function composeApp(config: Config, workers: Workers, logger?: FastifyBaseLogger): FastifyInstance {
  const admission = new Admission(config.workers + config.queueSize, workers.plan.queueBytes);
  const metrics = new Metrics(workers, admission, config.memoryBytes);
  const dispatcher = new Dispatcher(config, workers, admission, metrics);
  const app = createServer(config, logger ?? pino({ level: config.logLevel }));
  for (const doubt of doubtsAbout(config)) app.log.warn(doubt);

  let phase: 'serving' | 'draining' | 'closing' = 'serving';
  const stopping = (): RequestError => new RequestError(503, 'stopping', 'The service is stopping.');
  app.decorate('drain', () => {
    phase = 'draining';
  });
  app.addHook('onReady', () => workers.ready());
  app.addHook('preClose', async () => {
    phase = 'closing';
    setTimeout(() => dispatcher.stopAll(stopping()), config.stopTimeoutMs).unref();
    // Node would wait for a client that has connected and sent nothing, or that does not read its answer.
    setTimeout(() => app.server.closeAllConnections(), config.stopTimeoutMs + 300).unref();
  });
  app.addHook('onClose', () => workers.close());
  const account = (request: FastifyRequest, status: number, ms: number): void => {
    const { url: route = 'unmatched' } = request.routeOptions;
    metrics.requests.inc({ route, status });
    metrics.durations.observe({ route }, ms / 1000);
    logRequest(request, route, status, ms);
  };
  app.addHook('onSend', (request, reply, _payload, done) => {
    reply.header('x-request-id', request.id).header('x-content-type-options', 'nosniff');
    if (phase !== 'serving') reply.header('connection', 'close');
    // After the answer is on its way. The onResponse hook would miss a client that has hung up.
    setImmediate(account, request, reply.statusCode, reply.elapsedTime);
    if (reply.statusCode !== 304) return done();
    // A cache takes these headers for those of the picture that it has. Fastify gives a HEAD a length unless it is a stream.
    reply.removeHeader('content-type');
    done(null, request.method === 'HEAD' ? Readable.from([]) : null);
  });
  guardAccess(app, config);

  const checkReady = (): void => {
    if (phase !== 'serving') throw stopping();
  };
  app.register(healthRoutes, { checkReady, metrics: metrics.registry });
  app.register(pictureRoutes, {
    run: (...call) => (phase === 'closing' ? Promise.reject(stopping()) : dispatcher.run(...call)),
    config,
  });
  app.register(algorithmRoutes, { list: async () => (await import('../inputs/algorithms/registry.js')).listMethods() });
  app.register(frontDoor, { config });
  return app;
}
