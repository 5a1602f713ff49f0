// Lists what programs can rely on: routes, options, fields, settings, flags, metrics and exports, one to a line.
// Run as a command at a release, it adds the new ones to test/released/surface.txt. It never removes any.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const LIST = fileURLToPath(new URL('../test/released/surface.txt', import.meta.url));

function* fieldsOf(schema, path) {
  if (schema.$ref) yield `${path} -> ${schema.$ref.split('/').at(-1)}`;
  if (schema.type) yield `${path}: ${schema.type}`;
  for (const value of schema.enum ?? []) yield `${path} = ${value}`;
  for (const branch of schema.anyOf ?? []) {
    const tag = branch.properties?.type?.const;
    yield* fieldsOf(branch, tag ? `${path}(${tag})` : path);
  }
  if (schema.items) yield* fieldsOf(schema.items, `${path}[]`);
  for (const [name, field] of Object.entries({ ...schema.properties, ...schema.patternProperties }))
    yield* fieldsOf(field, `${path}.${name}`);
}

function* operationsOf({ paths, components }) {
  for (const [path, methods] of Object.entries(paths)) {
    for (const [method, { operationId, parameters = [], requestBody }] of Object.entries(methods)) {
      if (!operationId) continue;
      const route = `${method.toUpperCase()} ${path}`;
      yield `route ${route} ${operationId}`;
      // The classic methods all take the same options.
      const owner = route.replace(/(\/algorithms\/).+/, '$1*');
      for (const { name, schema, content } of parameters)
        yield* fieldsOf(schema ?? content['application/json'].schema, `option ${owner} ${name}`);
      for (const [type, { schema }] of Object.entries(requestBody?.content ?? {}))
        yield* fieldsOf(schema, `body ${route} ${type} `);
    }
  }
  for (const [name, schema] of Object.entries(components.schemas)) yield* fieldsOf(schema, `field ${name}`);
}

const matches = (text, pattern, noun) => [...text.matchAll(pattern)].map(([, name]) => `${noun} ${name}`);

/** `root` is a built checkout. */
export async function surfaceOf(root) {
  const read = (path) => readFileSync(join(root, path), 'utf8');
  const library = await import(pathToFileURL(resolve(root, 'dist/index.js')).href);
  const app = library.createApp({ workers: 1, logLevel: 'silent' });
  const [document, metrics] = [(await app.inject('/openapi.json')).json(), (await app.inject('/metrics')).body];
  await app.close();
  const help = execFileSync(process.execPath, [join(root, 'dist/cli.js'), '--help'], { encoding: 'utf8' });
  const types = [
    ...read('dist/types/src/index.d.ts').matchAll(/^export (?:type )?\{(.*?)\}|^export interface (\w+)/gm),
  ];
  return new Set([
    ...operationsOf(document),
    ...matches(
      read('src/server/config.ts') + read('src/base/limits.ts'),
      /'(RASTERD_\w+|HOST|PORT|LOG_LEVEL)'/g,
      'setting',
    ),
    ...matches(help, /^ {2}rasterd (\w+)/gm, 'command'),
    ...matches(help, /(--[a-z][a-z-]*)/g, 'flag'),
    ...matches(metrics, /^# TYPE (rasterd_(?!nodejs|process)\w+)/gm, 'metric'),
    ...Object.keys(library).map((name) => `export ${name}`),
    ...types.flatMap(([, list, name]) => matches(list ?? name, /(\w+)\s*(?:,|$)/g, 'export')),
  ]);
}

export const releasedSurface = () => readFileSync(LIST, 'utf8').split('\n').filter(Boolean);

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const all = new Set([...releasedSurface(), ...(await surfaceOf(process.argv[2] ?? '.'))]);
  writeFileSync(LIST, `${[...all].sort().join('\n')}\n`);
}
