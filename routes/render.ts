import type { TObject } from '@sinclair/typebox';
import type { FastifyPluginAsync, FastifyReply, FastifyRequest } from 'fastify';

export interface RenderRoute {
  url: string;
  query: TObject;
  /** Runs a request's body as a job, sets the headers of the answer, and gives its bytes. */
  run(request: FastifyRequest, reply: FastifyReply): Promise<Buffer>;
}

/** Bodies are checked against their schemas in the worker, so that a large one never stalls this thread. */
export const renderRoutes: FastifyPluginAsync<{ routes: RenderRoute[] }> = async (app, { routes }) => {
  for (const { url, query, run } of routes) app.post(url, { schema: { querystring: query } }, run);
};
