import type { FastifyPluginAsync, FastifyReply, FastifyRequest } from 'fastify';

interface Call {
  type?: string;
  format?: string;
  options: Record<string, unknown>;
  hasUnreadHeaders?: boolean;
}

type Run = (call: Call, request: FastifyRequest, reply: FastifyReply, source?: string) => Promise<Buffer>;

const OPTION_HEADER = 'kroki-diagram-options-';

/** Kroki's protocol, so that its clients need only a base URL. */
export const krokiRoutes: FastifyPluginAsync<{ run: Run; versions: object }> = async (app, { run, versions }) => {
  const handler = (request: FastifyRequest, reply: FastifyReply): Promise<Buffer> => {
    const { type, format, source } = request.params as Record<string, string | undefined>;
    const inHeaders = Object.entries(request.headers).flatMap(([name, value]) =>
      name.startsWith(OPTION_HEADER) ? [[name.slice(OPTION_HEADER.length), value]] : [],
    );
    // The headers of a GET would escape a signature, and a cache's key.
    const hasUnreadHeaders = source !== undefined && inHeaders.length > 0;
    const options = { ...(request.query as object), ...(!hasUnreadHeaders && Object.fromEntries(inHeaders)) };
    return run({ type, format, options, ...(hasUnreadHeaders && { hasUnreadHeaders }) }, request, reply, source);
  };
  app.get('/kroki/health', (_request, reply) => {
    reply.type('application/health+json');
    return Buffer.from(JSON.stringify({ status: 'pass', version: versions }));
  });
  app.get('/kroki/:type/:format/:source', { config: { isByUrl: true } }, handler);
  for (const url of ['/kroki', '/kroki/:type', '/kroki/:type/:format']) app.post(url, handler);
};
