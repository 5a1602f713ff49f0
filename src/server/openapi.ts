// The OpenAPI document, made from the same schemas that validate requests.
import type { TObject, TSchema } from '@sinclair/typebox';
import { Problem } from '../../schemas/answers.js';
import { VERSION } from '../base/package.js';
import { METHODS } from '../inputs/algorithms/registry.js';
import { KINDS } from '../inputs/kinds.js';
import { DOCUMENT_TYPES, FORMATS } from '../outputs/formats.js';
import { linked } from '../validation/json-schema.js';

const BINARY = { type: 'string', format: 'binary' };
const TEXT = { type: 'string' };

const PROBLEMS = {
  400: 'The request is malformed or invalid.',
  401: 'Keys are set, and none matches.',
  408: 'The body came too slowly.',
  413: 'The body, packed or unpacked, is too large.',
  415: 'The body is in no format that is read here.',
  422: 'A model is damaged or empty, a limit is passed, or there is a warning and strict is set.',
  429: 'The queue is full. Retry-After says when to try again.',
  503: 'The deadline passed, or the service is stopping.',
};

const HEADERS = {
  'Server-Timing': { description: 'Milliseconds in queue, parse, draw and encode.', schema: TEXT },
  ETag: { description: 'A hash of the bytes, which are the same for the same request.', schema: TEXT },
  'X-Request-Id': { description: "The request's id in the logs: the one that was sent, or a new one.", schema: TEXT },
  'Render-Warnings': {
    description: 'A JSON list of {code, message} for whatever could not be drawn as asked.',
    schema: TEXT,
  },
};

const refer = (kind: string, names: string[]): object =>
  Object.fromEntries(names.map((name) => [name, { $ref: `#/components/${kind}/${name}` }]));
const json = (schema: object, example?: unknown): object => ({ 'application/json': { schema, example } });
const camelCase = (name: string): string => name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

const IMAGES = Object.fromEntries(Object.values(FORMATS).map(({ mediaType }) => [mediaType, { schema: BINARY }]));
const PICTURES = { ...IMAGES, [DOCUMENT_TYPES.svg]: { schema: TEXT }, [DOCUMENT_TYPES.pdf]: { schema: BINARY } };

function parametersOf({ properties }: TObject): object[] {
  return Object.entries<TSchema>(properties).map(([name, { description, ...schema }]) => ({
    name,
    in: 'query',
    description,
    ...(schema.$ref ? { content: json(schema) } : { schema, explode: false }),
  }));
}

function job(operationId: string, tag: string, summary: string, query: TObject, body: object, answer: object): object {
  const responses = {
    200: { description: 'The answer.', headers: refer('headers', Object.keys(HEADERS)), content: answer },
    ...refer('responses', Object.keys(PROBLEMS)),
  };
  return {
    post: {
      operationId,
      tags: [tag],
      summary,
      parameters: parametersOf(query),
      requestBody: { required: true, content: body },
      responses,
    },
  };
}

function reading(operationId: string, tag: string, summary: string, content: object, problems: string[]): object {
  const isOpen = !problems.includes('401');
  return {
    get: {
      operationId,
      tags: [tag],
      summary,
      ...(isOpen && { security: [] }),
      responses: { 200: { description: summary, content }, ...refer('responses', problems) },
    },
  };
}

/** Each classic method has an operation of its own, in place of their one row. */
async function kindPaths(): Promise<object> {
  const paths: Record<string, object> = {};
  for (const { route, operation, summary, query, bodies, inspects } of Object.values(KINDS)) {
    if (route !== KINDS.algorithm.route)
      paths[route] = job(
        operation,
        'Render',
        summary,
        query,
        await bodies(),
        inspects ? json(inspects.facts) : PICTURES,
      );
  }
  return paths;
}

function algorithmPaths(): object {
  const answer = {
    type: 'object',
    required: ['result', 'steps'],
    properties: {
      result: { type: 'object', additionalProperties: true, description: 'What the method found.' },
      steps: {
        type: 'array',
        items: { type: 'object', additionalProperties: true },
        description: 'The table that led to it.',
      },
    },
  };
  const entry = {
    type: 'object',
    properties: {
      name: { ...TEXT, description: 'The last part of its route.' },
      summary: { ...TEXT, description: 'What it does.' },
      schema: { type: 'object', description: 'The JSON Schema of its input.' },
      example: { type: 'object', description: 'An input that works.' },
    },
  };
  const methods = Object.entries(METHODS).map(([name, { summary, input, example }]) => [
    `/v1/algorithms/${name}`,
    job(camelCase(name), 'Algorithms', summary, KINDS.algorithm.query, json(input, example), {
      ...json(answer),
      ...PICTURES,
    }),
  ]);
  return {
    '/v1/algorithms': reading(
      'listAlgorithms',
      'Algorithms',
      'The classic methods.',
      json({ type: 'array', items: entry }),
      ['401'],
    ),
    ...Object.fromEntries(methods),
  };
}

export async function openApiDocument(): Promise<object> {
  const status = json({ type: 'object', properties: { status: { ...TEXT, description: 'ok, or ready.' } } });
  const paths = {
    ...(await kindPaths()),
    ...algorithmPaths(),
    '/healthz': reading('checkHealth', 'Operations', 'The process is alive.', status, ['400']),
    '/readyz': reading('checkReadiness', 'Operations', 'The service takes requests.', status, ['400', '503']),
    '/metrics': reading('readMetrics', 'Operations', 'Prometheus metrics.', { 'text/plain': { schema: TEXT } }, [
      '401',
    ]),
  };
  const schemas = {};
  const responses = Object.fromEntries(
    Object.entries(PROBLEMS).map(([code, description]) => [
      code,
      { description, content: { 'application/problem+json': { schema: Problem } } },
    ]),
  );
  const parts = linked({ paths, responses }, '#/components/schemas/', schemas) as { paths: object; responses: object };
  return {
    openapi: '3.1.0',
    info: {
      title: 'rasterd',
      version: VERSION,
      description:
        'Drawings, 3D scenes, model files and graphs to images, with no browser and no GPU. A body is told by its content, and may be gzipped.',
      license: { name: 'MIT', identifier: 'MIT' },
    },
    servers: [{ url: '/' }],
    security: [{}, { apiKey: [] }],
    tags: Object.entries({
      Render: 'Requests that give a picture, or facts about one.',
      Algorithms: 'The classic methods of computer graphics, with their steps.',
      Operations: 'Probes and metrics.',
    }).map(([name, description]) => ({ name, description })),
    paths: parts.paths,
    components: {
      schemas,
      responses: parts.responses,
      headers: HEADERS,
      securitySchemes: {
        apiKey: { type: 'http', scheme: 'bearer', description: 'One of RASTERD_API_KEYS, if that is set.' },
      },
    },
  };
}
