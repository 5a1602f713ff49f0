import type { FastifyPluginAsync, FastifyReply, FastifyRequest } from 'fastify';

interface Call {
  type?: string;
  format?: string;
  options: Record<string, unknown>;
}

type Run = (call: Call, request: FastifyRequest, reply: FastifyReply, source?: string) => Promise<Buffer>;

const OPTION_HEADER = 'kroki-diagram-options-';

/** Kroki's protocol, so that its clients need only a base URL. */
export const krokiRoutes: FastifyPluginAsync<{ run: Run }> = async (app, { run }) => {
  const handler = (request: FastifyRequest, reply: FastifyReply): Promise<Buffer> => {
    const { type, format, source } = request.params as Record<string, string | undefined>;
    // Options in headers would escape a signature, and a cache's key.
    const headers = source === undefined ? Object.entries(request.headers) : [];
    const inHeaders = headers.flatMap(([name, value]) =>
      name.startsWith(OPTION_HEADER) ? [[name.slice(OPTION_HEADER.length), value]] : [],
    );
    return run(
      { type, format, options: { ...(request.query as object), ...Object.fromEntries(inHeaders) } },
      request,
      reply,
      source,
    );
  };
  app.get('/kroki/:type/:format/:source', { config: { isByUrl: true } }, handler);
  for (const url of ['/kroki', '/kroki/:type', '/kroki/:type/:format']) app.post(url, handler);
};
