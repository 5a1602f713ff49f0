import type { FastifyPluginAsync, FastifyReply, FastifyRequest } from 'fastify';

interface Call {
  endpoint: 'chart' | 'qr';
  search: string;
}

type Run = (call: Call, request: FastifyRequest, reply: FastifyReply) => Promise<Buffer>;

/** QuickChart's protocol, so that its URLs need only another host. */
export const quickChartRoutes: FastifyPluginAsync<{ run: Run }> = async (app, { run }) => {
  for (const endpoint of ['chart', 'qr'] as const) {
    // The query is passed on as it came, since a plus in it is not a space. A signature is no part of the picture.
    const handler = (request: FastifyRequest, reply: FastifyReply): Promise<Buffer> => {
      const pairs = request.url.replace(/^[^?]*\??/, '').split('&');
      const isSpent = (pair: string): boolean =>
        /^(sig|expires)=/.test(pair) && !(pair.split('=')[0] in (request.query as object));
      return run({ endpoint, search: pairs.filter((pair) => !isSpent(pair)).join('&') }, request, reply);
    };
    app.get(`/quickchart/${endpoint}`, { config: { isByUrl: true } }, handler);
    app.post(`/quickchart/${endpoint}`, handler);
  }
};
