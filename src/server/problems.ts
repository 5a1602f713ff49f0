import { STATUS_CODES } from 'node:http';
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { causeOf, type Problem, RequestError } from '../base/errors.js';
import { addToLog } from './request-log.js';
import { discardBody } from './uploads.js';

function problemOf(error: unknown, request: FastifyRequest): Problem {
  if (error instanceof RequestError) return error.toProblem();
  const { statusCode = 500 } = error as FastifyError;
  if (statusCode < 500)
    return {
      status: statusCode,
      code: statusCode === 415 ? 'unsupported_format' : 'malformed_request',
      detail: causeOf(error),
    };
  // Only the frames are logged: a message could quote the body.
  const { name, stack = '' } = error as Error;
  request.log.error(
    { error: name, frames: stack.split('\n').filter((line) => /^\s+at /.test(line)) },
    'request failed',
  );
  return { status: 500, code: 'internal_error', detail: `The request failed inside the service: ${causeOf(error)}` };
}

export function sendProblem(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const problem = problemOf(error, request);
  const { status } = problem;
  addToLog(request, { code: problem.code });
  discardBody(request.raw);
  if (status === 429 || ['stopping', 'worker_lost'].includes(problem.code)) reply.header('retry-after', 1);
  reply.header('cache-control', 'no-store');
  if (status === 401) reply.header('www-authenticate', 'Bearer');
  if (status === 408) reply.header('connection', 'close');
  const body = JSON.stringify({
    type: 'about:blank',
    title: STATUS_CODES[status] ?? 'Client Closed Request',
    ...problem,
  });
  reply.code(status).header('x-request-id', request.id).type('application/problem+json').send(Buffer.from(body));
}
