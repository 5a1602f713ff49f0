// What people, not programs, come for: the playground, the OpenAPI document with its viewer, and the JSON Schemas.
import { readdir, readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import type { TSchema } from '@sinclair/typebox';
import type { FastifyPluginAsync } from 'fastify';
import { type Page, pageRoutes } from '../../routes/pages.js';
import { packageFile, VERSION } from '../base/package.js';
import type { Config } from './config.js';
import type { Offers } from './pages/service.js';

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
};
const REFERENCE = ['icon.svg', 'common.css', 'reference.css', 'reference.js'];
const PLAYGROUND = ['playground.css', 'dialogs.css', 'playground.js', 'examples.json', 'thumbnails.json'];

const file = (name: string): Page => ({
  type: extname(name) in TYPES ? `${TYPES[extname(name)]}; charset=utf-8` : 'application/octet-stream',
  read: () => readFile(packageFile(`dist/pages/${name}`)),
});

/** As with any page, a build that lacks them still serves the API. */
const exampleFiles = async (): Promise<string[]> =>
  (await readdir(packageFile('dist/pages/examples')).catch(() => [])).map((name) => `examples/${name}`);

/** Made at first use, so that the start waits for none of it. */
function json(make: () => Promise<unknown>): Page {
  let text: Promise<string> | undefined;
  const read = (): Promise<string> => {
    text ??= make().then((value) => JSON.stringify(value));
    return text;
  };
  return { type: 'application/json', read };
}

function schema(load: () => Promise<TSchema>): Page {
  return json(async () => {
    const { selfContained } = await import('../validation/json-schema.js');
    return { $schema: 'https://json-schema.org/draft/2020-12/schema', ...selfContained(await load()) };
  });
}

export const frontDoor: FastifyPluginAsync<{ config: Config }> = async (app, { config }) => {
  const { playground } = config;
  const offers: Offers = {
    needsKey: config.apiKeys.length > 0,
    signsUrls: config.urlSecret.length > 0,
    offersFiles: Boolean(config.fileDir),
    hasPlayground: playground,
    version: VERSION,
  };
  const pages: Record<string, Page> = {
    '/openapi.json': json(async () => (await import('./openapi/document.js')).openApiDocument()),
    '/schemas/drawing.json': schema(async () => (await import('../../schemas/drawing.js')).Drawing),
    '/schemas/scene.json': schema(async () => (await import('../../schemas/scene.js')).Scene),
    '/schemas/diagram.json': schema(async () => (await import('../../schemas/diagram.js')).Graph),
    '/assets/service.json': json(async () => offers),
    '/docs': file('reference.html'),
    ...(playground && { '/': file('playground.html') }),
  };
  for (const name of [...REFERENCE, ...(playground ? [...PLAYGROUND, ...(await exampleFiles())] : [])])
    pages[`/assets/${name}`] = file(name);
  await app.register(pageRoutes, { pages });
};
