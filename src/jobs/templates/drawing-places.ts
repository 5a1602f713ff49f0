// The languages in drawings, scenes and typed graphs. Their labels are plain text, which is never read as markup.
import { Graph } from '../../../schemas/diagram.js';
import { Drawing } from '../../../schemas/drawing.js';
import { DEFINITIONS } from '../../../schemas/fields.js';
import { Scene } from '../../../schemas/scene.js';
import { imageAddress, link } from './languages/address.js';
import { cssValue } from './languages/css.js';
import { geometry, plainText } from './languages/plain.js';
import { type Dialect, namesOf, type Place, type Schema, type Step } from './places.js';
import { HOLE, type Language } from './slots.js';

export const FILE_FIELDS = /^(src|fallback|image|texture|[a-zA-Z]+Texture|environment|url)$/;
const CSS_FIELDS = /colors?$|^(fill|stroke|background|emissive|stops|shadow|filter|fontFamily|transform$|grid[A-Z])/i;

/** It may also be the name of a preset. */
const environment: Language = (text, slots) =>
  (text === HOLE && /^[a-z]+$/.test(`${slots.peek().value}`) ? plainText : imageAddress)(text, slots);

function placeAt(path: Step[]): Place {
  const name = namesOf(path).at(-1) ?? '';
  if (FILE_FIELDS.test(name))
    return { language: name === 'environment' ? environment : imageAddress, readsWhole: true };
  if (name === 'href') return { language: link };
  if (name === 'd' || name === 'path') return { language: geometry };
  return { language: CSS_FIELDS.test(name) ? cssValue : plainText, takesObjects: true };
}

const ROOTS: Record<'drawing' | 'scene' | 'diagram', object> = { drawing: Drawing, scene: Scene, diagram: Graph };

export const drawingDialect = (kind: keyof typeof ROOTS): Dialect => ({
  root: ROOTS[kind] as Schema,
  definitions: DEFINITIONS as Record<string, Schema>,
  placeAt,
});
