// Arranges the OpenAPI document as a reader looks for things: routes first, then what goes into their bodies.
import { type Api, type Operation, type Parameter, type Schema, schemaOf } from '../api.js';
import { type Child, element } from '../dom.js';
import { fragmentOf } from '../link.js';
import type { Service } from '../service.js';
import { answerEntries, keysEntry } from './calling.js';
import type { Entry } from './entry.js';
import { describe, describeContent, type Names, namesIn } from './fields.js';

/** The unions whose members are each listed. */
const FAMILIES = { Element: 'Drawing elements', Paint: 'Paints', SceneObject: 'Scene objects', Light: 'Lights' };

function operationBody(
  { parameters = [], requestBody, responses }: Operation,
  shared: Parameter[],
  names: Names,
  tryIt?: (example: string) => Child,
): Child[] {
  const all = [...shared, ...parameters];
  const properties = Object.fromEntries(
    all.map((one) => [one.name, { ...schemaOf(one), description: one.description }]),
  );
  const required = all.filter((one) => one.required).map(({ name }) => name);
  const part = (title: string, content: Child[]): Child[] => [element('h4', {}, title), ...content];
  return [
    ...(requestBody ? part('Request body', describeContent(requestBody.content, names, tryIt)) : []),
    ...(all.length ? part('Parameters', describe({ properties, required }, names)) : []),
    ...part('Answer', describeContent(responses[200].content ?? {}, names)),
  ];
}

/** Makes the links that open a route's examples in the playground, if it draws them there. */
function playgroundLinks(path: string): ((example: string) => Child) | undefined {
  const [, kind, method] = /^\/v1\/(?:(\w+)(?:\/inspect)?|algorithms\/(.+))$/.exec(path) ?? [];
  if (!kind && !method) return undefined;
  return (text) => {
    const link = element('a', { className: 'try' }, 'Open in the playground');
    fragmentOf({ text, query: {}, likelyKind: kind, method }).then((fragment) =>
      link.setAttribute('href', `./#${fragment}`),
    );
    return link;
  };
}

function routesOf({ paths }: Api, tag: string, names: Names, { hasPlayground }: Service): Entry[] {
  return Object.entries(paths).flatMap(([path, item]) =>
    (['post', 'get'] as const).flatMap((method) => {
      const operation = item[method];
      if (operation?.tags[0] !== tag) return [];
      return {
        id: operation.operationId,
        name: `${method.toUpperCase()} ${path}`,
        summary: operation.summary,
        body: () =>
          operationBody(operation, item.parameters ?? [], names, hasPlayground ? playgroundLinks(path) : undefined),
      };
    }),
  );
}

export function contentsOf(api: Api, service: Service): Record<string, Entry[]> {
  const { schemas } = api.components;
  const names = namesIn(schemas);
  const entryOf = (link: Schema): Entry[] => {
    const named = names(link);
    if (!named) return [];
    const schema = schemas[named.id] ?? link;
    // A copy, or a member of a union would be described as a link to itself.
    return [{ ...named, summary: schema.description, body: () => describe({ ...schema }, names) }];
  };
  const families = Object.entries(FAMILIES).map(([union, title]): [string, Entry[]] => [
    title,
    (schemas[union].anyOf ?? []).flatMap(entryOf),
  ]);
  const listed = new Set(families.flatMap(([, entries]) => entries.map(({ id }) => id)));
  const others = Object.keys(schemas).filter((name) => !listed.has(name));
  return {
    Routes: routesOf(api, 'Render', names, service),
    'By URL': routesOf(api, 'By URL', names, service),
    'Keys, errors and warnings': [keysEntry(service), ...answerEntries(api)],
    ...Object.fromEntries(families),
    'Other types': others.sort().flatMap(($ref) => entryOf({ $ref })),
    Operations: routesOf(api, 'Operations', names, service),
    'Classic methods': routesOf(api, 'Algorithms', names, service),
  };
}
