import type { FastifyPluginAsync } from 'fastify';

interface Options {
  /** Throws once the service is stopping. */
  checkReady(): void;
  metrics: { contentType: string; metrics(): Promise<string> };
}

export const healthRoutes: FastifyPluginAsync<Options> = async (app, { checkReady, metrics }) => {
  app.get('/healthz', async () => ({ status: 'ok' }));
  app.get('/readyz', async () => {
    checkReady();
    return { status: 'ready' };
  });
  app.get('/metrics', (_request, reply) => {
    reply.type(metrics.contentType);
    return metrics.metrics();
  });
};
