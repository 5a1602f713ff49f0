import type { TSchema } from '@sinclair/typebox';
import { KINDS } from '../inputs/kinds.js';

/** The query options of every kind of input, which are the command's flags. A model's describe those that several share. */
export const OPTIONS: Record<string, TSchema> = Object.assign(
  {},
  ...[KINDS.model, ...Object.values(KINDS), KINDS.chart, KINDS.model].map(({ query }) => query.properties),
  {
    width: {
      ...KINDS.model.query.properties.width,
      description: 'In pixels. Default 512 for a model, 800 for a page, and else its own.',
    },
  },
  {
    outputs: {
      ...KINDS.model.query.properties.outputs,
      description:
        'Makes several files of each input, from a JSON list such as [{"name":"small.webp","width":128},{"name":"facts.json"}], or a file of one. OUT is a .zip or a folder.',
    },
    height: {
      ...KINDS.model.query.properties.height,
      description: 'In pixels. Default 512 for a model, and else its own.',
    },
  },
);
