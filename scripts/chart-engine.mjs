// Builds dist/chart: Vega, Vega-Lite and src/inputs/chart/engine as one script, their schemas, and their licences.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { build } from 'rolldown';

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

function licencesOf(moduleIds) {
  const folders = new Set(moduleIds.map((id) => /^.*node_modules[\\/][^\\/]+/.exec(id)?.[0]).filter(Boolean));
  return [...folders].sort().map((folder) => {
    const { name, version, license } = require(join(folder, 'package.json'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8') : ''}`;
  });
}

export async function buildChartEngine() {
  const { output } = await build({
    input: 'src/inputs/chart/engine/main.ts',
    platform: 'browser',
    resolve: { alias: { 'vega-canvas': resolve('src/inputs/chart/engine/canvas.ts') } },
    output: { file: 'dist/chart/engine.js', format: 'iife', name: 'engine', strict: true, minify: true },
  });
  writeFileSync('dist/chart/LICENSES', licencesOf(output[0].moduleIds).join('\n\n'));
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
