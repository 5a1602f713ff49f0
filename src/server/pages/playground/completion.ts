// Completes the fields and values of a JSON body from the schema of its route.
import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { syntaxTree } from '@codemirror/language';
import type { SyntaxNode } from '@lezer/common';
import { type Api, alternativesOf, type Schema, tagOf, valuesOf } from '../api.js';
import { propertyOf, unquoted } from './locate.js';

/** The object or list that holds a node. */
function containerOf(node: SyntaxNode | null): SyntaxNode | null {
  return !node || node.name === 'Object' || node.name === 'Array' ? node : containerOf(node.parent);
}

const fieldOf = (schema: Schema, name: string): Schema[] =>
  schema.properties?.[name] ? [schema.properties[name]] : Object.values(schema.patternProperties ?? {});

/** What an object or a list may be, from where it lies and from its `type`. */
function schemasAt(api: Api, root: Schema, text: string, container: SyntaxNode): Schema[] {
  const parent = containerOf(container.parent);
  const name = unquoted(text, container.parent?.firstChild ?? null);
  const allowed = parent
    ? schemasAt(api, root, text, parent).flatMap((outer) =>
        parent.name === 'Array' ? (outer.items ?? []) : fieldOf(outer, name),
      )
    : [root];
  const all = allowed.flatMap((schema) => alternativesOf(api, schema));
  const tag = unquoted(text, propertyOf(text, container, 'type')?.lastChild ?? null);
  const tagged = all.filter((schema) => tagOf(schema) === tag);
  return tagged.length ? tagged : all;
}

function fieldCompletions(schemas: Schema[], isPresent: (name: string) => boolean): Completion[] {
  // Until it has a type, a member of a union has no other field.
  const needsTag = schemas.filter(tagOf).length > 1;
  return schemas
    .flatMap(({ properties = {}, required = [] }) =>
      Object.entries(properties).map(([name, { description }], order) => ({
        label: name,
        apply: `"${name}": `,
        type: 'property',
        info: needsTag ? undefined : description,
        boost: required.includes(name) ? 99 : -Math.min(order, 99),
      })),
    )
    .filter(({ label }) => !isPresent(label) && (!needsTag || label === 'type'));
}

function valueCompletions(api: Api, schemas: Schema[], name: string): Completion[] {
  return schemas.flatMap((schema) =>
    fieldOf(schema, name)
      .flatMap((field) => valuesOf(api, field))
      .map((value) => ({
        label: `${value}`,
        apply: JSON.stringify(value),
        type: 'enum',
        info: value === tagOf(schema) ? schema.description : undefined,
      })),
  );
}

export function completeJson(api: Api, root: Schema, context: CompletionContext): CompletionResult | null {
  const text = context.state.doc.toString();
  const typed = context.matchBefore(/"?[\w$-]*/) as { from: number; text: string };
  const before = text.slice(0, typed.from).trimEnd();
  const container = containerOf(syntaxTree(context.state).resolveInner(before.length, -1));
  const name = /"([^"]*)"\s*:$/.exec(before)?.[1];
  if (container?.name !== 'Object' || !/[{,:]$/.test(before)) return null;
  if (!typed.text && !context.explicit && name === undefined) return null;
  const schemas = schemasAt(api, root, text, container);
  const options =
    name === undefined
      ? fieldCompletions(schemas, (field) => Boolean(propertyOf(text, container, field)))
      : valueCompletions(api, schemas, name);
  // The quotes are not matched against, but they are replaced.
  const quote = typed.text.startsWith('"') ? 1 : 0;
  const replacing = (option: Completion): Completion => ({
    ...option,
    apply(view, _option, from, to) {
      const insert = option.apply as string;
      const end = to + (quote && view.state.sliceDoc(to, to + 1) === '"' ? 1 : 0);
      view.dispatch({
        changes: { from: from - quote, to: end, insert },
        selection: { anchor: from - quote + insert.length },
        userEvent: 'input.type',
      });
    },
  });
  const distinct = new Map(options.map((option) => [option.label, option]));
  return { from: typed.from + quote, options: [...distinct.values()].map(replacing) };
}
