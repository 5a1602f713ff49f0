import type { Bodies } from '../kind.js';

const example = `<svg xmlns="http://www.w3.org/2000/svg" width="320" height="120">
  <circle cx="60" cy="60" r="40" fill="tomato"/>
  <text x="120" y="70" font-family="sans-serif" font-size="32">Hello</text>
</svg>`;

export const BODIES: Bodies = { 'image/svg+xml': { schema: { type: 'string' }, example } };
