import type { FastifyPluginAsync } from 'fastify';

export const algorithmRoutes: FastifyPluginAsync<{ list(): Promise<object> }> = async (app, { list }) => {
  app.get('/v1/algorithms', list);
};
