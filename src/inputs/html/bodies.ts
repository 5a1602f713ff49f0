import { Tree } from '../../../schemas/html.js';
import type { Bodies } from '../kind.js';

const example = `<!doctype html>
<body style="margin: 0; font: 24px sans-serif">
  <h1 style="margin: 0; padding: 32px; color: white; background: linear-gradient(90deg, teal, navy)">Hello</h1>
</body>`;

export const UPLOADS: Bodies = {
  'application/zip': { schema: { type: 'string', format: 'binary' } },
  'multipart/form-data': { schema: { type: 'object', additionalProperties: { type: 'string', format: 'binary' } } },
};

export const BODIES: Bodies = {
  'text/html': { schema: { type: 'string' }, example },
  'application/xhtml+xml': { schema: { type: 'string' } },
  'application/json': { schema: Tree },
  ...UPLOADS,
};
