import type { TObject } from '@sinclair/typebox';
import type { FastifyPluginAsync, FastifyReply, FastifyRequest } from 'fastify';
import { queryOfGet, withUrl } from '../schemas/query.js';

/** What a query may give in place of a body. */
export interface Origin {
  source?: string;
  url?: string;
}

export interface RenderRoute {
  url: string;
  query: TObject;
  /** A GET may bring the body in its query. */
  takesSource: boolean;
  /** A GET may do without one. */
  needsNoBody?: boolean;
  /** Some URLs are listed, so a GET may name one. */
  mayFetch: boolean;
  /** Runs a request as a job, sets the headers of the answer, and gives its bytes. */
  run(request: FastifyRequest, reply: FastifyReply, origin: Origin): Promise<Buffer>;
}

/** Bodies are checked against their schemas in the worker, so that a large one never stalls this thread. */
export const renderRoutes: FastifyPluginAsync<{ routes: RenderRoute[] }> = async (app, { routes }) => {
  for (const { url, query, takesSource, needsNoBody, mayFetch, run } of routes) {
    const handler = (request: FastifyRequest, reply: FastifyReply): Promise<Buffer> => {
      const { source, url: address, ...options } = request.query as Origin;
      request.query = options;
      return run(request, reply, { source, url: address });
    };
    const posted = needsNoBody ? query : withUrl(query);
    app.post(url, { schema: { querystring: posted } }, handler);
    if (!needsNoBody && !takesSource && !mayFetch) continue;
    const querystring = needsNoBody ? query : queryOfGet(query, takesSource);
    app.get(url, { schema: { querystring }, config: { isByUrl: true } }, handler);
  }
};
