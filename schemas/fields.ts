// The vocabulary that every schema is written in. Each field carries its description into OpenAPI.
import {
  type Static,
  type TLiteral,
  type TObject,
  type TOptional,
  type TProperties,
  type TSchema,
  type TUnsafe,
  Type,
} from '@sinclair/typebox';

/** Schemas that others refer to by name. Names are what allow recursion, and they become OpenAPI's components. */
export const DEFINITIONS: Record<string, TSchema> = {};

/** A reference to a named schema, with that schema's static type. */
export interface Defined<T extends TSchema> extends TSchema {
  static: Static<T>;
}

export function define<T extends TSchema>(name: string, description: string, schema: T): Defined<T> {
  DEFINITIONS[name] = { ...schema, description };
  return Type.Ref(name) as unknown as Defined<T>;
}

export function required<T extends TSchema>(schema: T, description: string): T {
  return { ...schema, description };
}

export function optional<T extends TSchema>(schema: T, description: string): TOptional<T> {
  return Type.Optional({ ...schema, description }) as TOptional<T>;
}

/** An object that refuses unknown fields. */
export function record<T extends TProperties>(properties: T): TObject<T> {
  return Type.Object(properties, { additionalProperties: false });
}

/** The `type` field that tells the members of a union apart. */
export function tag<T extends string>(name: T): TLiteral<T> {
  return Type.Literal(name, { description: `Always "${name}".` });
}

export function oneOf<const T extends string | number>(...values: T[]): TUnsafe<T> {
  return Type.Unsafe<T>({ type: typeof values[0] === 'string' ? 'string' : 'integer', enum: values });
}

export function listOf<T, S extends TSchema>(item: S, minItems: number, maxItems = minItems): TUnsafe<T> {
  return Type.Unsafe<T>(Type.Array(item, { minItems, maxItems }));
}

/** Past this, doubles no longer tell neighbouring pixels apart. */
const FARTHEST = 1e15;
/** The longest side of an image. */
export const LONGEST_SIDE = 32768;

export const between = (minimum: number, maximum: number) => Type.Number({ minimum, maximum });
export const whole = (minimum: number, maximum: number) => Type.Integer({ minimum, maximum });

export const Real = between(-FARTHEST, FARTHEST);
export const Length = between(0, FARTHEST);
export const Positive = Type.Number({ exclusiveMinimum: 0, maximum: FARTHEST });
export const Fraction = between(0, 1);
export const Flag = Type.Boolean();
export const Text = Type.String();
export const Name = Type.String({ minLength: 1, maxLength: 200 });
/** A side that is too long is refused as over a limit, with the pixels that it would take. */
export const Side = whole(1, 1e9);
export const Color = Type.String({ examples: ['steelblue', '#1e90ff80', 'oklch(70% 0.1 200)'] });
export const DataUri = Type.String({ examples: ['data:image/png;base64,iVBORw0KGgo='] });
export const Fallback = optional(
  DataUri,
  'An image that is drawn, with a warning, if the first cannot be had or read.',
);

export const Pair = listOf<[number, number], typeof Real>(Real, 2);
export const Triple = listOf<[number, number, number], typeof Real>(Real, 3);

export const Rectangle = define(
  'Rectangle',
  'An upright rectangle.',
  record({
    x: optional(Real, 'The left side. Default 0.'),
    y: optional(Real, 'The side of least y. Default 0.'),
    width: required(Positive, 'Its width.'),
    height: required(Positive, 'Its height.'),
  }),
);

export const extent = {
  xMin: required(Real, 'The least x.'),
  yMin: required(Real, 'The least y.'),
  xMax: required(Real, 'The greatest x.'),
  yMax: required(Real, 'The greatest y.'),
};

export const schemaLink = { $schema: optional(Text, 'Where an editor finds the JSON Schema. It is never opened.') };
