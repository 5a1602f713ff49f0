// The refusals of the OpenAPI document, each with the codes that it may have.
import { Problem } from '../../../schemas/answers.js';
import { PROBLEMS } from './parts.js';

const CODES: Record<keyof typeof PROBLEMS, string[]> = {
  400: ['malformed_request', 'invalid_request'],
  401: ['unauthorized'],
  403: ['bad_signature', 'url_expired'],
  404: ['not_found'],
  408: ['upload_timeout'],
  413: ['body_too_large'],
  415: ['unsupported_format'],
  422: ['limit_exceeded', 'damaged_model', 'empty_model', 'layout_failed', 'strict_warning', 'fetch_failed'],
  429: ['queue_full'],
  502: ['fetch_failed'],
  503: ['deadline_exceeded', 'stopping', 'worker_lost'],
  504: ['fetch_failed'],
};

const EXAMPLES: Record<string, Problem> = {
  400: {
    type: 'about:blank',
    title: 'Bad Request',
    status: 400,
    code: 'invalid_request',
    detail: '/elements/0/r: Must be a finite number, not "big".',
    errors: [{ pointer: '/elements/0/r', message: 'Must be a finite number, not "big".' }],
  },
};

export const ERROR_RESPONSES: Record<string, object> = Object.fromEntries(
  Object.entries(PROBLEMS).map(([status, description]) => [
    status,
    {
      description,
      'x-codes': CODES[Number(status) as keyof typeof CODES],
      content: { 'application/problem+json': { schema: Problem, example: EXAMPLES[status] } },
    },
  ]),
);
