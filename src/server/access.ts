// Who may call: API keys, signed URLs, and the origins that browsers may call from.
import { createHash, timingSafeEqual } from 'node:crypto';
import cors from '@fastify/cors';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { invalid, RequestError } from '../base/errors.js';
import { signatureOf } from '../base/signature.js';
import type { Config } from './config.js';

/** How a request was let in, which decides who may keep its answer and for how long. */
export interface Pass {
  isByKey: boolean;
  /** In seconds since 1970. */
  expires?: number;
}

const GUARDED = /^\/(v1\/|kroki|metrics$)/;
const SIGNED = /^(.*)[?&]sig=([\w-]*)(?:=|%3d)?$/i;

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Digests are of one length, and all are compared, so the time tells nothing. */
const isOneOf = (offered: string, known: string[]): boolean =>
  known.filter((text) => timingSafeEqual(digest(text), digest(offered))).length > 0;

const passes = new WeakMap<FastifyRequest, Pass>();
export const passOf = (request: FastifyRequest): Pass => passes.get(request) ?? { isByKey: false };

async function passBySignature({ url, query }: FastifyRequest, secrets: string[]): Promise<Pass> {
  const [, target, offered] = SIGNED.exec(url) ?? [];
  if (!target)
    throw new RequestError(401, 'unauthorized', 'Send a valid key, or sign the URL, with sig as its last parameter.');
  if (!isOneOf(offered, await Promise.all(secrets.map((secret) => signatureOf(target, secret)))))
    throw new RequestError(403, 'bad_signature', 'sig is not the signature of this path and query.');
  const { expires } = query as { expires?: string };
  if (expires === undefined) return { isByKey: false };
  if (!/^\d+$/.test(expires)) throw invalid('/expires', 'Must be a whole number of seconds since 1970.');
  if (Number(expires) * 1000 < Date.now()) throw new RequestError(403, 'url_expired', 'The URL has expired.');
  return { isByKey: false, expires: Number(expires) };
}

export function guardAccess(app: FastifyInstance, { apiKeys, urlSecret, corsOrigins }: Config): void {
  if (corsOrigins.length) {
    const exposedHeaders = ['ETag', 'Render-Warnings', 'Retry-After', 'Server-Timing', 'X-Request-Id'];
    app.register(cors, {
      origin: corsOrigins.includes('*') ? '*' : corsOrigins,
      methods: ['GET', 'HEAD', 'POST'],
      exposedHeaders,
      maxAge: 3600,
    });
  }
  if (!apiKeys.length && !urlSecret.length) return;
  app.after(() => {
    app.addHook('onRequest', async (request) => {
      // The matched route, not the path as sent, which could be spelt in many ways.
      const { url: route = '', config } = request.routeOptions;
      if (!GUARDED.test(route)) return;
      const needsSignature = urlSecret.length > 0 && 'isByUrl' in config;
      const key = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1] ?? '';
      if (isOneOf(key, apiKeys)) passes.set(request, { isByKey: true });
      // A signature says nothing of a body.
      else if (needsSignature && request.method !== 'POST')
        passes.set(request, await passBySignature(request, urlSecret));
      else if (needsSignature || apiKeys.length)
        throw new RequestError(401, 'unauthorized', 'Send a valid key as "Authorization: Bearer KEY".');
      if (!needsSignature) return;
      const { sig, expires, ...rest } = request.query as Record<string, string>;
      request.query = rest;
    });
  });
}
