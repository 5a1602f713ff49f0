import { Graph } from '../../../schemas/diagram.js';
import type { Bodies } from '../kind.js';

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
  'text/vnd.graphviz': { schema: { type: 'string' }, example: 'digraph { a -> b }' },
  'text/vnd.mermaid': { schema: { type: 'string' }, example: 'sequenceDiagram\n  Client->>API: GET /orders' },
};
