import { UPLOADS } from '../html/bodies.js';
import type { Bodies } from '../kind.js';

const example = `# Release notes

- [x] Tables, task lists and \`code\`
- [ ] **Your** document
`;

export const BODIES: Bodies = { 'text/markdown': { schema: { type: 'string' }, example }, ...UPLOADS };
