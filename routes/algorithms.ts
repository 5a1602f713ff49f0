import type { FastifyPluginAsync } from 'fastify';
import { QUERIES } from '../schemas/job.js';
import type { RunJob } from './render.js';

export const algorithmRoutes: FastifyPluginAsync<{ run: RunJob; list(): Promise<object> }> = async (
  app,
  { run, list },
) => {
  app.get('/v1/algorithms', list);
  app.post<{ Params: { name: string } }>(
    '/v1/algorithms/:name',
    { schema: { querystring: QUERIES.algorithm } },
    (request, reply) => run('algorithm', request, reply, request.params.name),
  );
};
