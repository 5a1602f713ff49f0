// Who may call: API keys, and the origins that browsers may call from.
import { createHash, timingSafeEqual } from 'node:crypto';
import cors from '@fastify/cors';
import type { FastifyInstance } from 'fastify';
import { RequestError } from '../base/errors.js';
import type { Config } from './config.js';

const digest = (key: string): Buffer => createHash('sha256').update(key).digest();

export function guardAccess(app: FastifyInstance, { apiKeys, corsOrigins }: Config): void {
  if (corsOrigins.length) {
    const exposedHeaders = ['ETag', 'Render-Warnings', 'Retry-After', 'Server-Timing', 'X-Request-Id'];
    app.register(cors, {
      origin: corsOrigins.includes('*') ? '*' : corsOrigins,
      methods: ['GET', 'POST'],
      exposedHeaders,
      maxAge: 3600,
    });
  }
  if (!apiKeys.length) return;
  const digests = apiKeys.map(digest);
  app.after(() => {
    app.addHook('onRequest', async (request) => {
      // The matched route, not the path as sent, which could be spelt in many ways.
      const route = request.routeOptions.url ?? '';
      if (!route.startsWith('/v1/') && route !== '/metrics') return;
      const offered = digest(/^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1] ?? '');
      // Digests are of one length, and all are compared, so the time tells nothing.
      if (digests.filter((known) => timingSafeEqual(known, offered)).length) return;
      throw new RequestError(401, 'unauthorized', 'Send a valid key as "Authorization: Bearer KEY".');
    });
  });
}
