import type { TObject } from '@sinclair/typebox';
import type { FastifyPluginAsync, FastifyReply, FastifyRequest } from 'fastify';
import { withSource } from '../schemas/query.js';

export interface RenderRoute {
  url: string;
  query: TObject;
  /** A GET may bring the body in its query. */
  takesSource: boolean;
  /** A GET may do without one. */
  needsNoBody?: boolean;
  /** Runs a request as a job, sets the headers of the answer, and gives its bytes. */
  run(request: FastifyRequest, reply: FastifyReply, source?: string): Promise<Buffer>;
}

/** Bodies are checked against their schemas in the worker, so that a large one never stalls this thread. */
export const renderRoutes: FastifyPluginAsync<{ routes: RenderRoute[] }> = async (app, { routes }) => {
  for (const { url, query, takesSource, needsNoBody, run } of routes) {
    app.post(url, { schema: { querystring: query } }, (request, reply) => run(request, reply));
    if (needsNoBody)
      app.get(url, { schema: { querystring: query }, config: { isByUrl: true } }, (request, reply) =>
        run(request, reply),
      );
    if (!takesSource) continue;
    app.get(url, { schema: { querystring: withSource(query) }, config: { isByUrl: true } }, (request, reply) => {
      const { source, ...rest } = request.query as { source: string };
      request.query = rest;
      return run(request, reply, source);
    });
  }
};
