import { Type } from '@sinclair/typebox';

/** Each language has a reference of its own, which is too large to repeat here. */
export const Chart = Type.Object(
  {},
  {
    additionalProperties: true,
    description: 'A Vega-Lite 6 or Vega 6 specification, a Chart.js config or an ECharts option, with its data inline.',
    externalDocs: { url: 'https://vega.github.io/vega-lite/docs/' },
  },
);

export type Chart = object;
