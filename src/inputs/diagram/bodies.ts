import { Graph } from '../../../schemas/diagram.js';
import type { Bodies } from '../kind.js';
import { LANGUAGES, languagesOf } from '../languages.js';

const example: Graph = {
  direction: 'right',
  nodes: [
    { id: 'api', label: 'API' },
    { id: 'db', shape: 'cylinder' },
  ],
  edges: [{ from: 'api', to: 'db', label: 'SQL' }],
};

export const BODIES: Bodies = {
  'application/json': { schema: Graph, example },
  ...Object.fromEntries(
    languagesOf('diagram')
      .map((name) => LANGUAGES[name])
      .map(({ mediaType, example }) => [mediaType, { schema: { type: 'string' }, example }]),
  ),
  'application/zip': { schema: { type: 'string', description: 'A PlantUML file with the files that it includes.' } },
};
