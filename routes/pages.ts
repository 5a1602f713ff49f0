import type { FastifyPluginAsync } from 'fastify';

export interface Page {
  type: string;
  read(): Promise<Buffer | string>;
}

/** Nothing inline, and nothing from elsewhere. */
const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob: data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

export const pageRoutes: FastifyPluginAsync<{ pages: Record<string, Page> }> = async (app, { pages }) => {
  for (const [url, { type, read }] of Object.entries(pages)) {
    app.get(url, (request, reply) => {
      // A page names its files relative to itself, since the service may be under a prefix.
      if (url !== '/' && request.url.split('?')[0].endsWith('/'))
        return reply.redirect(`..${url.slice(url.lastIndexOf('/'))}`, 308);
      reply.type(type).headers({ 'content-security-policy': POLICY, 'cache-control': 'no-cache' });
      return read();
    });
  }
};
