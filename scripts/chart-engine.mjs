// Builds dist/chart: each chart library with its engine as one script, and the names that it knows.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { probeChartJs, probeECharts, probeVega } from './chart-probes.mjs';
import { bundleWithNotices } from './notices.mjs';
import { vegaEdits } from './vega-edits.mjs';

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

function bundleEngine(name, input, options = {}) {
  return bundleWithNotices({
    input: `src/inputs/chart/${input}.ts`,
    platform: 'browser',
    output: { file: `dist/chart/${name}.js`, format: 'iife', name: 'engine', strict: true, minify: true },
    ...options,
  });
}

/** Every name in an engine's code and in its library's typings, for check-config.ts. */
function writeVocabulary(name, ...typings) {
  const texts = [`dist/chart/${name}.js`, ...typings.map((path) => `node_modules/${path}`)].map((path) =>
    readFileSync(path, 'utf8'),
  );
  const declared = texts.slice(1).flatMap((text) => text.match(/\b[a-z]\w*(?=\??:)/g));
  const used = texts[0].match(/(?<=[.`"'])[a-z]\w*|\b[a-z]\w*(?=:)/g);
  writeFileSync(`dist/chart/${name}.txt`, [...new Set([...declared, ...used])].join('\n'));
}

async function buildChartJs() {
  await bundleEngine('chartjs-2', 'chartjs/engine/version-2', {
    resolve: { alias: { 'chart.js': require.resolve('chart.js-2') } },
  });
  await bundleEngine('chartjs-4', 'chartjs/engine/version-4');
  writeVocabulary('chartjs-2');
  writeVocabulary(
    'chartjs-4',
    'chart.js/dist/types/index.d.ts',
    'chartjs-plugin-annotation/types/options.d.ts',
    'chartjs-plugin-annotation/types/label.d.ts',
  );
  await probeChartJs();
}

async function buildECharts() {
  // Its production build throws errors with no message.
  await bundleEngine('echarts', 'echarts/engine/main', {
    transform: { define: { 'process.env.NODE_ENV': '"development"', global: 'globalThis' } },
  });
  writeVocabulary('echarts', 'echarts/types/dist/echarts.d.ts');
  await probeECharts();
}

async function buildVega() {
  await bundleEngine('vega', 'engine/main', {
    resolve: { alias: { 'vega-canvas': resolve('src/inputs/chart/engine/canvas.ts') } },
    plugins: [vegaEdits],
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

export async function buildChartEngine() {
  await buildVega();
  await buildChartJs();
  await buildECharts();
}
