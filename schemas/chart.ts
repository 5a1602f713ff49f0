import { Type } from '@sinclair/typebox';

/** Both languages publish schemas of their own, which are too large to repeat here. */
export const Chart = Type.Object(
  {},
  {
    additionalProperties: true,
    description: 'A Vega-Lite 6 or Vega 6 specification, with its data inline as JSON or CSV.',
    externalDocs: { url: 'https://vega.github.io/vega-lite/docs/' },
  },
);

export type Chart = object;
