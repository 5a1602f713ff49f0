import type { FastifyPluginAsync, FastifyReply, FastifyRequest } from 'fastify';
import { type JobKind, QUERIES } from '../schemas/job.js';

/** Runs a request's body as a job, sets the headers of the answer, and gives its bytes. */
export type RunJob = (kind: JobKind, request: FastifyRequest, reply: FastifyReply, name?: string) => Promise<Buffer>;

const ROUTES: Record<string, JobKind> = {
  '/v1/drawing': 'drawing',
  '/v1/scene': 'scene',
  '/v1/model': 'model',
  '/v1/model/inspect': 'inspect',
  '/v1/diagram': 'diagram',
};

/** Bodies are checked against their schemas in the worker, so that a large one never stalls this thread. */
export const renderRoutes: FastifyPluginAsync<{ run: RunJob }> = async (app, { run }) => {
  for (const [url, kind] of Object.entries(ROUTES)) {
    app.post(url, { schema: { querystring: QUERIES[kind] } }, (request, reply) => run(kind, request, reply));
  }
};
