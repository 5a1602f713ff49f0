// What people, not programs, come for: the playground, the OpenAPI document with its viewer, and the JSON Schemas.
import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import type { TSchema } from '@sinclair/typebox';
import type { FastifyPluginAsync } from 'fastify';
import { type Page, pageRoutes } from '../../routes/pages.js';
import { packageFile } from '../base/package.js';

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
};
const REFERENCE = ['icon.svg', 'common.css', 'reference.css', 'reference.js'];
const PLAYGROUND = ['playground.css', 'playground.js', 'examples.json', 'thumbnails.json'];

const file = (name: string): Page => ({
  type: `${TYPES[extname(name)]}; charset=utf-8`,
  read: () => readFile(packageFile(`dist/pages/${name}`)),
});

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

export const frontDoor: FastifyPluginAsync<{ playground: boolean }> = async (app, { playground }) => {
  const pages: Record<string, Page> = {
    '/openapi.json': json(async () => (await import('./openapi.js')).openApiDocument()),
    '/schemas/drawing.json': schema(async () => (await import('../../schemas/drawing.js')).Drawing),
    '/schemas/scene.json': schema(async () => (await import('../../schemas/scene.js')).Scene),
    '/schemas/diagram.json': schema(async () => (await import('../../schemas/diagram.js')).Graph),
    '/docs': file('reference.html'),
    ...(playground && { '/': file('playground.html') }),
  };
  for (const name of [...REFERENCE, ...(playground ? PLAYGROUND : [])]) pages[`/assets/${name}`] = file(name);
  await app.register(pageRoutes, { pages });
};
