import { Drawing } from '../../../schemas/drawing.js';
import type { Bodies } from '../kind.js';

const example: Drawing = {
  width: 320,
  height: 120,
  background: 'white',
  elements: [
    { type: 'circle', cx: 60, cy: 60, r: 40, fill: 'tomato' },
    { type: 'text', x: 120, y: 70, text: 'Hello', fontSize: 32 },
  ],
};

export const BODIES: Bodies = { 'application/json': { schema: Drawing, example } };
