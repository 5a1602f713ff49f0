// The one line that is logged for each request. It has no body, query or key.
import type { FastifyRequest } from 'fastify';

export interface LogFields {
  /** The error's. */
  code?: string;
  /** The codes of the warnings. */
  warnings?: string[];
  /** The file or template of the offered folder. */
  file?: string;
  /** The place in its setting, from 1, of the key or the URL secret that let it in. */
  key?: number;
  secret?: number;
}

const QUIET_ROUTES = ['/healthz', '/readyz', '/metrics', '/kroki/health'];
/** As in W3C Trace Context, where ids of all zeros and the version ff are invalid. */
const TRACEPARENT =
  /^(?!ff)(?:00(?=.{53}$)|(?!00)[\da-f]{2})-(?!0{32})([\da-f]{32})-(?!0{16})[\da-f]{16}-[\da-f]{2}(?:-|$)/;

const noted = new WeakMap<FastifyRequest, LogFields>();

export function addToLog(request: FastifyRequest, fields: LogFields): void {
  noted.set(request, { ...noted.get(request), ...fields });
}

export function logRequest(request: FastifyRequest, route: string, status: number, ms: number): void {
  const { method, headers, log } = request;
  const traceId = TRACEPARENT.exec(`${headers.traceparent}`)?.[1];
  // The route, not the URL: a query may hold a key that was sent by mistake.
  const line = { method, route, status, ms: Math.round(ms * 10) / 10, ...noted.get(request), traceId };
  log[QUIET_ROUTES.includes(route) ? 'debug' : 'info'](line, 'request');
}
