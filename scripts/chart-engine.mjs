// Builds dist/chart: Vega, Vega-Lite and src/inputs/chart/engine as one script, and their schemas.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { probeVega } from './chart-probes.mjs';
import { bundleWithNotices } from './notices.mjs';

const require = createRequire(import.meta.url);

const mapValues = (object, change) =>
  object && Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

/** Keeps the names and kinds that check-spec.ts reads, which are a seventh of the whole. */
function reduced(schema) {
  if (typeof schema !== 'object') return schema;
  if (Array.isArray(schema)) return schema.map(reduced);
  const { $ref, anyOf = [], oneOf = [], allOf = [], type, items, properties, additionalProperties } = schema;
  // A branch that only says which properties are required would seem to allow anything.
  const isRule = (branch) =>
    Object.keys(branch).join() && Object.keys(branch).every((key) => /^(required|not)$/.test(key));
  const branches = [...anyOf, ...oneOf, ...allOf].filter((branch) => !isRule(branch));
  return {
    $ref: $ref && decodeURIComponent($ref.replace('#/definitions/', '')),
    anyOf: branches.length ? reduced(branches) : undefined,
    type: type === 'integer' ? 'number' : type,
    enum: 'const' in schema ? [schema.const] : schema.enum,
    items: reduced(items),
    properties: mapValues(properties, reduced),
    additionalProperties:
      reduced(Object.values(schema.patternProperties ?? {})[0] ?? additionalProperties) || undefined,
    definitions: mapValues(schema.definitions, reduced),
  };
}

export async function buildChartEngine() {
  await bundleWithNotices({
    input: 'src/inputs/chart/engine/main.ts',
    platform: 'browser',
    resolve: { alias: { 'vega-canvas': resolve('src/inputs/chart/engine/canvas.ts') } },
    output: { file: 'dist/chart/vega.js', format: 'iife', name: 'engine', strict: true, minify: true },
  });
  await probeVega();
  const [vega, vegaLite] = ['vega', 'vega-lite'].map((name) => reduced(require(`${name}/${name}-schema.json`)));
  // Vega's schema takes any string for the type of a mark, and leaves out its zindex and the image of a heatmap.
  vega.definitions.encodeEntry.properties.image = {};
  vega.definitions.mark.properties.zindex = { type: 'number' };
  const marks = { enum: Object.keys((await import('vega')).Marks) };
  vega.definitions.marktype = marks;
  vega.definitions.markVisual.anyOf[0].properties.type = marks;
  writeFileSync('dist/chart/vega.json', JSON.stringify(vega));
  writeFileSync('dist/chart/vega-lite.json', JSON.stringify(vegaLite));
}
