// Arranges the OpenAPI document as a reader looks for things: routes first, then what goes into their bodies.
import { type Api, type Operation, type Parameter, type Schema, schemaOf } from '../api.js';
import { type Child, element } from '../dom.js';
import { describe, describeContent, type Names, namesIn } from './fields.js';

export interface Entry {
  id: string;
  name: string;
  summary?: string;
  body(): Child[];
}

/** The unions whose members are each listed. */
const FAMILIES = { Element: 'Drawing elements', Paint: 'Paints', SceneObject: 'Scene objects', Light: 'Lights' };

function operationBody(
  { parameters = [], requestBody, responses }: Operation,
  shared: Parameter[],
  names: Names,
): Child[] {
  const all = [...shared, ...parameters];
  const properties = Object.fromEntries(
    all.map((one) => [one.name, { ...schemaOf(one), description: one.description }]),
  );
  const required = all.filter((one) => one.required).map(({ name }) => name);
  const part = (title: string, content: Child[]): Child[] => [element('h4', {}, title), ...content];
  return [
    ...(requestBody ? part('Request body', describeContent(requestBody.content, names)) : []),
    ...(all.length ? part('Parameters', describe({ properties, required }, names)) : []),
    ...part('Answer', describeContent(responses[200].content ?? {}, names)),
  ];
}

function routesOf({ paths }: Api, tag: string, names: Names): Entry[] {
  return Object.entries(paths).flatMap(([path, item]) =>
    (['post', 'get'] as const).flatMap((method) => {
      const operation = item[method];
      if (operation?.tags[0] !== tag) return [];
      return {
        id: operation.operationId,
        name: `${method.toUpperCase()} ${path}`,
        summary: operation.summary,
        body: () => operationBody(operation, item.parameters ?? [], names),
      };
    }),
  );
}

function tableEntry(name: string, summary: string, rows: Record<string, { description: string }>): Entry {
  const row = ([key, { description }]: [string, { description: string }]): HTMLElement =>
    element('tr', {}, element('th', {}, element('code', {}, key)), element('td', {}, description));
  return { id: name, name, summary, body: () => [element('table', {}, ...Object.entries(rows).map(row))] };
}

export function contentsOf(api: Api): Record<string, Entry[]> {
  const { schemas, responses, headers } = api.components;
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
    Routes: routesOf(api, 'Render', names),
    'By URL': routesOf(api, 'By URL', names),
    'Every answer': [
      tableEntry('Errors', 'The body of an error is a Problem.', responses),
      tableEntry('Headers', 'These come with each picture.', headers),
    ],
    ...Object.fromEntries(families),
    'Other types': others.sort().flatMap(($ref) => entryOf({ $ref })),
    Operations: routesOf(api, 'Operations', names),
    'Classic methods': routesOf(api, 'Algorithms', names),
  };
}
