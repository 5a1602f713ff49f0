// What people, not programs, come for: the playground, the OpenAPI document with its viewer, and the JSON Schemas.
import { readdir, readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, extname, join } from 'node:path';
import type { TSchema } from '@sinclair/typebox';
import type { FastifyPluginAsync } from 'fastify';
import { type Page, pageRoutes } from '../../routes/pages.js';
import { packageFile } from '../base/package.js';

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};
const PLAYGROUND = ['playground.css', 'playground.js', 'request.js', 'locate.js', 'orbit.js'];

const own = (name: string): string => packageFile(`src/server/pages/${name}`);
const viewer = (name: string): string =>
  join(dirname(createRequire(import.meta.url).resolve('@fastify/swagger-ui/package.json')), 'static', name);

const file = (path: string): Page => ({ type: `${TYPES[extname(path)]}; charset=utf-8`, read: () => readFile(path) });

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

async function examples(): Promise<object[]> {
  const names = (await readdir(packageFile('examples'))).filter((name) => /\.(json|dot)$/.test(name)).sort();
  return Promise.all(
    names.map(async (name) => ({ name, text: await readFile(packageFile(`examples/${name}`), 'utf8') })),
  );
}

export const frontDoor: FastifyPluginAsync<{ playground: boolean }> = async (app, { playground }) => {
  const pages: Record<string, Page> = {
    '/openapi.json': json(async () => (await import('./openapi.js')).openApiDocument()),
    '/schemas/drawing.json': schema(async () => (await import('../../schemas/drawing.js')).Drawing),
    '/schemas/scene.json': schema(async () => (await import('../../schemas/scene.js')).Scene),
    '/schemas/diagram.json': schema(async () => (await import('../../schemas/diagram.js')).Graph),
    '/docs': file(own('docs.html')),
    '/assets/docs.js': file(own('docs.js')),
    '/assets/icon.svg': file(own('icon.svg')),
    '/assets/swagger-ui.css': file(viewer('swagger-ui.css')),
    '/assets/swagger-ui-bundle.js': file(viewer('swagger-ui-bundle.js')),
  };
  if (playground) {
    pages['/'] = file(own('playground.html'));
    pages['/assets/examples.json'] = json(examples);
    for (const name of PLAYGROUND) pages[`/assets/${name}`] = file(own(name));
  }
  await app.register(pageRoutes, { pages });
};
