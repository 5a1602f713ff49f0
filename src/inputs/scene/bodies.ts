import { Scene } from '../../../schemas/scene.js';
import type { Bodies } from '../kind.js';

const example: Scene = {
  background: 'white',
  shadow: true,
  objects: [{ type: 'torus', material: { color: 'steelblue' } }],
};

export const BODIES: Bodies = { 'application/json': { schema: Scene, example } };
