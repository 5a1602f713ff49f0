// Turns each way of asking for a picture into a job.
import { posix } from 'node:path';
import type { FastifyPluginAsync, FastifyRequest } from 'fastify';
import { type FileCall, fileRoutes } from '../../routes/files.js';
import { quickChartRoutes } from '../../routes/quickchart.js';
import { type RenderRoute, renderRoutes } from '../../routes/render.js';
import { invalid, quote, RequestError } from '../base/errors.js';
import { KIND_NAMES, KINDS } from '../inputs/kinds.js';
import { passOf } from './access.js';
import type { Config } from './config.js';
import type { Dispatcher, Order } from './dispatch.js';
import { drawErrors } from './kroki/errors.js';
import { krokiService } from './kroki/service.js';
import { addToLog } from './request-log.js';

function fileOrder({ path, query, values }: FileCall, root: string | undefined): Order {
  if (!root) throw new RequestError(404, 'not_found', 'No files are offered. RASTERD_FILE_DIR names a folder of them.');
  if (/(^|\/)(\.|\/|$)|[\\\0]/.test(path)) throw new RequestError(404, 'not_found', `There is no file ${quote(path)}.`);
  for (const [name, value] of Object.entries(values))
    if (Array.isArray(value)) throw invalid(`/data.${name}`, 'Is given more than once.');
  return { place: { root, from: posix.dirname(path), isOffered: true }, file: posix.basename(path), query, values };
}

function noSource(): RequestError {
  const { code, message, errors } = invalid('/source', 'Is required, unless url is given.');
  return new RequestError(400, code, `The option ${message.slice(1)}`, errors);
}

export const pictureRoutes: FastifyPluginAsync<{ run: Dispatcher['run']; config: Config }> = async (
  app,
  { run, config: { fileDir, urlSecret, fetchPrefixes } },
) => {
  // A body may name the folder's files only if its sender could ask for them: with no signature.
  const placeFor = (request: FastifyRequest): Order['place'] =>
    fileDir && (!urlSecret.length || passOf(request).isByKey) ? { root: fileDir, isOffered: true } : undefined;
  const routes = KIND_NAMES.map(
    (kind): RenderRoute => ({
      url: KINDS[kind].route,
      query: KINDS[kind].query,
      takesSource: Boolean(KINDS[kind].takesSource),
      needsNoBody: KINDS[kind].needsNoBody,
      mayFetch: fetchPrefixes.length > 0,
      run: async (request, reply, { source, url }) => {
        if (request.method !== 'POST' && !KINDS[kind].needsNoBody && (source ?? url) === undefined) throw noSource();
        return run(
          {
            kind,
            url,
            name: (request.params as { name?: string }).name,
            query: request.query as object,
            place: KINDS[kind].readsFolder && url === undefined ? placeFor(request) : undefined,
          },
          request,
          reply,
          source,
        );
      },
    }),
  );
  app.register(renderRoutes, { routes });
  app.register(fileRoutes, {
    run: async (call, request, reply) => {
      addToLog(request, { file: call.path.slice(0, 200) });
      return run(fileOrder(call, fileDir), request, reply);
    },
  });
  app.register(krokiService, { run });
  app.register(async (scope) => {
    drawErrors(scope, run);
    // The call names its own format, so Accept has no say.
    scope.register(quickChartRoutes, {
      run: (quickChart, ...rest) => run({ quickChart, query: { format: '' } }, ...rest),
    });
  });
};
