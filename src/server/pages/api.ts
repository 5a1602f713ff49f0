// The service's OpenAPI document, from which the pages make their controls, completions and reference.
import type { Service } from './service.js';

export interface Schema {
  $ref?: string;
  type?: string;
  description?: string;
  const?: string;
  enum?: (string | number)[];
  examples?: string[];
  anyOf?: Schema[];
  items?: Schema;
  properties?: Record<string, Schema>;
  patternProperties?: Record<string, Schema>;
  required?: string[];
  minimum?: number;
  maximum?: number;
  minItems?: number;
  maxItems?: number;
}

export type Content = Record<string, { schema: Schema; example?: unknown }>;

export interface Parameter {
  name: string;
  required?: boolean;
  description?: string;
  schema?: Schema;
  content?: Content;
}

export interface Operation {
  operationId: string;
  tags: string[];
  summary: string;
  parameters?: Parameter[];
  requestBody?: { content: Content };
  responses: Record<string, { content?: Content }>;
}

export interface Api {
  info: { version: string; description: string };
  paths: Record<string, { get?: Operation; post?: Operation; parameters?: Parameter[] }>;
  components: {
    schemas: Record<string, Schema>;
    responses: Record<string, { description: string; 'x-codes': string[]; content: Content }>;
    headers: Record<string, { description: string }>;
  };
}

export async function fetched(path: string): Promise<Response> {
  const answer = await fetch(path);
  if (!answer.ok) throw new Error(`${path} answered ${answer.status}`);
  return answer;
}

export const loadApi = async (): Promise<Api> => (await fetched('openapi.json')).json();

export const loadService = async (): Promise<Service> => ({
  ...(await (await fetched('assets/service.json')).json()),
  url: new URL('.', location.href).href.slice(0, -1),
});

export const nameOf = ({ $ref = '' }: Schema): string => $ref.slice($ref.lastIndexOf('/') + 1);

export const schemaOf = ({ schema, content }: Parameter): Schema =>
  schema ?? content?.['application/json'].schema ?? {};

/** The value of the `type` field that tells this member of a union from the others. */
export const tagOf = (schema: Schema): string | undefined => schema.properties?.type?.const;

/** Everything that a schema allows, with references followed and unions spread. */
export function alternativesOf(api: Api, schema: Schema): Schema[] {
  if (schema.$ref) return alternativesOf(api, api.components.schemas[nameOf(schema)]);
  return schema.anyOf?.flatMap((member) => alternativesOf(api, member)) ?? [schema];
}

/** The values that a schema names, or gives as examples. */
export function valuesOf(api: Api, schema: Schema): (string | number | boolean)[] {
  return alternativesOf(api, schema).flatMap((one): (string | number | boolean)[] => {
    if (one.type === 'boolean') return [true, false];
    return one.const ? [one.const] : (one.enum ?? one.examples ?? []);
  });
}
