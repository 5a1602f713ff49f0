// The OpenAPI document, made from the same schemas that validate requests.

import { type TObject, Type } from '@sinclair/typebox';
import { queryOfGet, withUrl } from '../../../schemas/query.js';
import { QuickChart, QuickChartBody, QuickQr } from '../../../schemas/quickchart.js';
import { VERSION } from '../../base/package.js';
import { METHODS } from '../../inputs/algorithms/registry.js';
import { KINDS } from '../../inputs/kinds.js';
import { KROKI_LANGUAGES } from '../../inputs/languages.js';
import { linked } from '../../validation/json-schema.js';
import { ERROR_RESPONSES } from './errors.js';
import { byUrl, HEADERS, inPath, job, json, PICTURES, reading, TEXT, ZIP } from './parts.js';

const camelCase = (name: string): string => name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

/** Each classic method has an operation of its own, in place of their one row. */
async function kindPaths(): Promise<object> {
  const paths: Record<string, object> = {};
  for (const { route, operation, summary, query, bodies, inspects, takesSource, needsNoBody } of Object.values(KINDS)) {
    if (route === KINDS.algorithm.route) continue;
    const answer = inspects ? { ...json(inspects.facts), ...ZIP } : PICTURES;
    paths[route] = {
      ...job(operation, 'Render', summary, needsNoBody ? query : withUrl(query), await bodies(), answer),
      ...byUrl(`${operation}ByUrl`, summary, [], needsNoBody ? query : queryOfGet(query, takesSource), answer),
    };
  }
  return paths;
}

function filePaths(): object {
  const path = inPath(
    'path',
    'Within RASTERD_FILE_DIR. The query is that of the kind of file, and data.NAME fills a template.',
  );
  const { post } = job(
    'fillTemplate',
    'By URL',
    'Draws a template of the folder with these values.',
    KINDS.drawing.query,
    json({ type: 'object', additionalProperties: true }),
    PICTURES,
  );
  return {
    '/v1/files/{path}': {
      parameters: [path],
      ...byUrl('renderFile', 'Draws a file of the folder.', [], KINDS.model.query),
      post,
    },
  };
}

function krokiPaths(): object {
  const [type, format, source] = [
    inPath('type', `One of ${[...KROKI_LANGUAGES.keys()].join(', ')}.`),
    inPath('format', 'Such as svg, png or pdf.'),
    inPath('source', 'The diagram, compressed with zlib and then written in base64url.'),
  ];
  const properties = {
    diagram_source: { ...TEXT, description: 'The diagram.' },
    diagram_type: { ...TEXT, description: 'Unless the path has it.' },
    output_format: { ...TEXT, description: 'Unless the path or Accept has it. Default svg.' },
    diagram_options: {
      type: 'object',
      additionalProperties: true,
      description: "Kroki's options, or those of our own route.",
    },
  };
  const envelope = json({ type: 'object', required: ['diagram_source'], properties });
  const summary = "Draws a diagram, in Kroki's protocol.";
  const post = (name: string, parameters: object[]): object => ({
    parameters,
    ...job(
      name,
      'By URL',
      summary,
      Type.Object({}),
      { ...envelope, ...(parameters.length && { 'text/plain': { schema: TEXT } }) },
      PICTURES,
    ),
  });
  return {
    '/kroki/health': reading(
      'checkKrokiHealth',
      'Operations',
      "The versions of what is drawn, in Kroki's form.",
      { 'application/health+json': { schema: { type: 'object', additionalProperties: true } } },
      ['400'],
    ),
    '/kroki': post('kroki', []),
    '/kroki/{type}': post('krokiOfType', [type]),
    '/kroki/{type}/{format}': post('krokiInFormat', [type, format]),
    '/kroki/{type}/{format}/{source}': byUrl('krokiByUrl', summary, [type, format, source]),
  };
}

function quickChartPaths(): object {
  const path = (name: string, summary: string, parameters: TObject, body: object): object => ({
    ...byUrl(`${name}ByUrl`, summary, [], parameters),
    ...job(name, 'By URL', summary, Type.Object({}), body, PICTURES),
  });
  const chart = "{type: 'bar', data: {labels: ['Q1', 'Q2'], datasets: [{label: 'Users', data: [50, 60]}]}}";
  return {
    '/quickchart/chart': path(
      'quickChart',
      "Draws a Chart.js chart, in QuickChart's protocol.",
      QuickChart,
      json(QuickChartBody, { chart }),
    ),
    '/quickchart/qr': path(
      'quickChartQr',
      "Draws a QR code, in QuickChart's protocol.",
      QuickQr,
      json(QuickQr, { text: 'Hello' }),
    ),
  };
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
    job(camelCase(name), 'Algorithms', summary, withUrl(KINDS.algorithm.query), json(input, example), {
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
    ...filePaths(),
    ...krokiPaths(),
    ...quickChartPaths(),
    ...algorithmPaths(),
    '/healthz': reading('checkHealth', 'Operations', 'The process is alive.', status, ['400']),
    '/readyz': reading('checkReadiness', 'Operations', 'The service takes requests.', status, ['400', '503']),
    '/metrics': reading('readMetrics', 'Operations', 'Prometheus metrics.', { 'text/plain': { schema: TEXT } }, [
      '401',
    ]),
  };
  const schemas = {};
  const parts = linked({ paths, responses: ERROR_RESPONSES }, '#/components/schemas/', schemas) as {
    paths: object;
    responses: object;
  };
  return {
    openapi: '3.1.0',
    info: {
      title: 'rasterd',
      version: VERSION,
      description:
        'Drawings, SVG, diagrams, charts, 3D scenes and model files to images, with no browser and no GPU. A body is told by its content, and may be gzipped.',
      license: { name: 'MIT', identifier: 'MIT' },
    },
    servers: [{ url: '/' }],
    security: [{}, { apiKey: [] }],
    tags: Object.entries({
      Render: 'Requests that give a picture, or facts about one.',
      'By URL': 'Pictures for an img tag, a cache or a documentation tool.',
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
