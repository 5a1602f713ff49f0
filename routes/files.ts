import type { FastifyPluginAsync, FastifyReply, FastifyRequest } from 'fastify';

export interface FileCall {
  path: string;
  /** It is checked once the file's kind is known. */
  query: object;
  /** The `data.` parameters, without that. */
  values: Record<string, unknown>;
}

type Run = (call: FileCall, request: FastifyRequest, reply: FastifyReply) => Promise<Buffer>;

const VALUE = 'data.';

export const fileRoutes: FastifyPluginAsync<{ run: Run }> = async (app, { run }) => {
  app.route({
    method: ['GET', 'POST'],
    url: '/v1/files/*',
    config: { isByUrl: true },
    handler(request, reply) {
      const parameters = Object.entries(request.query as object);
      const query = Object.fromEntries(parameters.filter(([name]) => !name.startsWith(VALUE)));
      const values = parameters.flatMap(([name, value]) =>
        name.startsWith(VALUE) ? [[name.slice(VALUE.length), value]] : [],
      );
      return run(
        { path: (request.params as { '*': string })['*'], query, values: Object.fromEntries(values) },
        request,
        reply,
      );
    },
  });
};
