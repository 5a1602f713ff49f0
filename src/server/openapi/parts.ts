// What the operations of the OpenAPI document are made of.
import type { TObject, TSchema } from '@sinclair/typebox';
import { ZIP_TYPE } from '../../base/output-files.js';
import { DOCUMENT_TYPES, FORMATS } from '../../outputs/formats.js';

const BINARY = { type: 'string', format: 'binary' };
export const TEXT = { type: 'string' };

export const PROBLEMS = {
  400: 'The request is malformed or invalid.',
  401: 'It needs a key or a signature, and has none that is valid.',
  403: 'The signature is wrong, or the URL has expired.',
  404: 'There is no such file, method or type of diagram.',
  408: 'The body came too slowly.',
  413: 'The body, packed or unpacked, is too large.',
  415: 'The body is in no format that is read here.',
  422: 'A model is damaged or empty, a limit is passed, a store refuses a file, or there is a warning and strict is set.',
  429: 'The queue is full. Retry-After says when to try again.',
  502: 'A store cannot be reached, or has failed.',
  503: 'The deadline passed, or the service is stopping.',
  504: 'A store took too long.',
};

export const HEADERS = {
  'Server-Timing': { description: 'Milliseconds in queue, fetch, parse, draw and encode.', schema: TEXT },
  ETag: { description: 'It is the same for the same request.', schema: TEXT },
  'X-Request-Id': { description: "The request's id in the logs: the one that was sent, or a new one.", schema: TEXT },
  'Render-Pages': { description: 'How many pages a document has, if it was cut into pages.', schema: TEXT },
  'Render-Warnings': {
    description: 'A JSON list of {code, message} for whatever could not be drawn as asked.',
    schema: TEXT,
  },
};

const refer = (kind: string, names: string[]): object =>
  Object.fromEntries(names.map((name) => [name, { $ref: `#/components/${kind}/${name}` }]));
export const json = (schema: object, example?: unknown): object => ({ 'application/json': { schema, example } });

const IMAGES = Object.fromEntries(Object.values(FORMATS).map(({ mediaType }) => [mediaType, { schema: BINARY }]));
export const ZIP = { [ZIP_TYPE]: { schema: BINARY } };
export const PICTURES = {
  ...IMAGES,
  [DOCUMENT_TYPES.svg]: { schema: TEXT },
  [DOCUMENT_TYPES.dxf]: { schema: TEXT },
  [DOCUMENT_TYPES.pdf]: { schema: BINARY },
  ...ZIP,
};

function parametersOf({ properties, required }: TObject): object[] {
  return Object.entries<TSchema>(properties).map(([name, { description, ...schema }]) => ({
    name,
    in: 'query',
    required: required?.includes(name),
    description,
    ...(schema.$ref ? { content: json(schema) } : { schema, explode: false }),
  }));
}

export function job(
  operationId: string,
  tag: string,
  summary: string,
  query: TObject,
  body: object,
  answer: object,
): { post: object } {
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
      requestBody: { required: !query.properties.url, content: body },
      responses,
    },
  };
}

export function reading(
  operationId: string,
  tag: string,
  summary: string,
  content: object,
  problems: string[],
): object {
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

export const inPath = (name: string, description: string): object => ({
  name,
  in: 'path',
  required: true,
  description,
  schema: TEXT,
});

/** A GET that gives a picture. */
export function byUrl(
  operationId: string,
  summary: string,
  parameters: object[],
  query?: TObject,
  content: object = PICTURES,
): { get: object } {
  const signing = [
    {
      name: 'expires',
      in: 'query',
      description: 'When a signed URL stops working, in seconds since 1970.',
      schema: { type: 'integer' },
    },
    {
      name: 'sig',
      in: 'query',
      description: 'The signature, if RASTERD_URL_SECRET is set. It must come last.',
      schema: TEXT,
    },
  ];
  const headers = {
    ...refer('headers', Object.keys(HEADERS)),
    'Cache-Control': { description: 'As RASTERD_CACHE_CONTROL says.', schema: TEXT },
  };
  const responses = {
    200: { description: 'The answer.', headers, content },
    304: { description: 'It is still the one that If-None-Match names.' },
    ...refer('responses', Object.keys(PROBLEMS)),
  };
  return {
    get: {
      operationId,
      tags: ['By URL'],
      summary,
      parameters: [...parameters, ...(query ? parametersOf(query) : []), ...signing],
      responses,
    },
  };
}
