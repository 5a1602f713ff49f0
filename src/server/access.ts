// Who may call: API keys, signed URLs, and the origins that browsers may call from.
import { createHash, timingSafeEqual } from 'node:crypto';
import cors from '@fastify/cors';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { invalid, RequestError } from '../base/errors.js';
import { signatureOf } from '../base/signature.js';
import type { Config } from './config.js';
import { addToLog } from './request-log.js';

/** How a request was let in, which decides who may keep its answer and for how long. */
export interface Pass {
  isByKey: boolean;
  /** In seconds since 1970. */
  expires?: number;
  /** It came by a route that is left open, while others are guarded. */
  isStranger?: boolean;
}

const GUARDED = /^\/(v1\/|quickchart\/|kroki(?!\/health$)|metrics$)/;
const SIGNED = /^(.*)[?&]sig=([\w-]*)(?:=|%3d)?$/i;

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** From 1, or 0 if it is not there. Digests are of one length, and all are compared, so the time tells nothing. */
const placeAmong = (offered: string, known: string[]): number =>
  known.map((text) => timingSafeEqual(digest(text), digest(offered))).indexOf(true) + 1;

/** Node reads a header as Latin-1, and clients send a phrase in that or in UTF-8. */
function placeOfKey(authorization: string | undefined, keys: string[]): number {
  const key = /^Bearer +(.+)$/i.exec(authorization ?? '')?.[1] ?? '';
  return placeAmong(key, keys) || placeAmong(Buffer.from(key, 'latin1').toString(), keys);
}

/** A star stands for one or more labels of a host's name. */
const originPattern = (origin: string): RegExp =>
  new RegExp(`^${origin.replace(/[^\w*]/g, '\\$&').replace('*', '[\\w-]+(\\.[\\w-]+)*')}$`);

const passes = new WeakMap<FastifyRequest, Pass>();
export const passOf = (request: FastifyRequest): Pass => passes.get(request) ?? { isByKey: false };

async function passBySignature(request: FastifyRequest, secrets: string[]): Promise<Pass> {
  const { url, query } = request;
  const [, target, offered] = SIGNED.exec(url) ?? [];
  if (!target)
    throw new RequestError(401, 'unauthorized', 'Send a valid key, or sign the URL, with sig as its last parameter.');
  const place = placeAmong(offered, await Promise.all(secrets.map((secret) => signatureOf(target, secret))));
  if (!place) throw new RequestError(403, 'bad_signature', 'sig is not the signature of this path and query.');
  addToLog(request, { secret: place });
  const { expires } = query as { expires?: string };
  if (expires === undefined) return { isByKey: false };
  if (!/^\d+$/.test(expires)) throw invalid('/expires', 'Must be a whole number of seconds since 1970.');
  if (Number(expires) * 1000 < Date.now()) throw new RequestError(403, 'url_expired', 'The URL has expired.');
  return { isByKey: false, expires: Number(expires) };
}

export function guardAccess(app: FastifyInstance, { apiKeys, urlSecret, openKroki, corsOrigins }: Config): void {
  if (corsOrigins.length) {
    const exposedHeaders = ['ETag', 'Render-Pages', 'Render-Warnings', 'Retry-After', 'Server-Timing', 'X-Request-Id'];
    app.register(cors, {
      origin: corsOrigins.includes('*') ? '*' : corsOrigins.map(originPattern),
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
      const key = placeOfKey(request.headers.authorization, apiKeys);
      if (key) addToLog(request, { key });
      if (openKroki && route.startsWith('/kroki')) passes.set(request, { isByKey: false, isStranger: !key });
      else if (key) passes.set(request, { isByKey: true });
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
