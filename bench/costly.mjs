// Small requests that ask for much, composed from the service's own schemas.
import sharp from 'sharp';

const LARGE = [40, 400, 1400, 4096, 6000];
const PATHS = ['M0 0H6000V6000H0z', 'M0 0C9000 0 0 9000 6000 6000S9 9 9 9z', 'M5 5a3000 900 30 1 1 .1 0z'];
/** These would only make most requests invalid. */
const LEFT_OUT =
  /^(\$schema|fonts|animation|defs|id|view|views|camera|corners|source|colors|palette|points|marker.*|clip|sections)$/;
const UNWANTED_TYPES = [
  'use',
  'model',
  'mesh',
  'lines',
  'points',
  'voxels',
  'bezierPatch',
  'heightField',
  'polygon',
  'polyline',
];

export async function largeImages() {
  const blank = (side) =>
    sharp({ create: { width: side, height: side, channels: 3, background: 'teal' }, limitInputPixels: false });
  const files = [blank(9000).png(), blank(7000).jpeg({ progressive: true }), blank(5000).webp({ effort: 0 })];
  return Promise.all(files.map(async (file) => `data:image/*;base64,${(await file.toBuffer()).toString('base64')}`));
}

/** `random` gives numbers from 0 to 1. Counts and sizes are large, and the rest is plain. */
export function costly(root, random, images) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const strings = {
    d: PATHS,
    src: images,
    texture: images,
    text: ['W@ '.repeat(3000)],
    transform: ['scale(3)'],
    fontFamily: ['serif'],
  };
  const make = (given, key, depth) => {
    const schema = given.$ref ? root.$defs[given.$ref.split('/').at(-1)] : given;
    const { anyOf, type, properties, required = [], items, minItems = 0, maxItems = 99 } = schema;
    if (anyOf) {
      const nameOf = (branch) =>
        (branch.$ref ? root.$defs[branch.$ref.split('/').at(-1)] : branch).properties?.type?.const;
      return make(pick(anyOf.filter((branch) => !UNWANTED_TYPES.includes(nameOf(branch)))), key, depth);
    }
    if (schema.enum || 'const' in schema) return schema.const ?? pick(schema.enum);
    if (type === 'boolean') return true;
    if (type === 'string') return pick(strings[key] ?? ['#08fc']);
    if (type === 'array') {
      const count = Math.min(maxItems, Math.max(minItems, depth > 5 ? 1 : pick([1, 2, 6])));
      return Array.from({ length: count }, () => make(items, key, depth + 1));
    }
    if (type === 'object') {
      const isWanted = (name) =>
        required.includes(name) ||
        /^(width|height|segments)$/.test(name) ||
        (depth < 6 && !LEFT_OUT.test(name) && random() < 0.12);
      const names = Object.keys(properties).filter(isWanted);
      return Object.fromEntries(names.map((name) => [name, make(properties[name], name, depth + 1)]));
    }
    const { minimum = 1e-3, maximum = 1e9 } = schema;
    return maximum <= 1
      ? 0.9
      : Math.min(maximum, Math.max(minimum, /^c?[xy]\d?$/.test(key) ? random() * 99 : pick(LARGE)));
  };
  return make(root, '', 0);
}
