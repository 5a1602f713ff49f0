// Real charts, against the SVG that their publishers made of each.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { drawn, laidOut, textsIn } from './support.js';

const folder = process.env.CORPUS_DIR && join(process.env.CORPUS_DIR, 'charts');
const read = (name) => readFileSync(join(folder, name), 'utf8');
const charts = folder ? JSON.parse(read('expected.json')) : [];

/** The publishers' labels are in Pacific time. */
const OTHER_LABELS = /^(layer_line_errorband_pre_aggregated|time_parse_utc_format|line_timestamp_domain)\./;

/** Each data mark's elements, with the attributes that give their form and colour. */
function marksIn(svg) {
  const groups = svg.matchAll(/<g class="mark-(?!group)\w+ role-mark[^>]*[^/]>(.*?)<\/g>/g);
  return [...groups].flatMap(([, inner]) => inner.match(/ (d|transform|fill|stroke|opacity)="[^"]*"/g) ?? []).join('');
}

const NUMBER = /-?\d+(\.\d+)?(e-?\d+)?/g;

describe.skipIf(!folder)('the corpus', () => {
  it.each(charts)('$path', async ({ path, width, height }) => {
    const [spec, theirs] = [JSON.parse(read(path)), read(path.replace('.vl.json', '.svg'))];
    const image = await drawn(spec);
    expect(image.warnings.map(({ code }) => code)).toEqual(path.includes('1D_invalid') ? ['unreadable_value'] : []);
    // Their text was measured in a wider font.
    expect(Math.abs(image.width - width)).toBeLessThanOrEqual(40);
    expect(Math.abs(image.height - height)).toBeLessThanOrEqual(20);
    const { svg, texts } = await laidOut(spec);
    if (OTHER_LABELS.test(path)) return expect(texts).toHaveLength(textsIn(theirs).length);
    expect(texts).toEqual(textsIn(theirs));
    const [found, wanted] = [svg, theirs].map(marksIn);
    expect(found.replace(NUMBER, '0')).toBe(wanted.replace(NUMBER, '0'));
    const numbers = wanted.match(NUMBER) ?? [];
    const misses = (found.match(NUMBER) ?? []).map((number, i) => Math.abs(number - numbers[i]));
    // A chart that is fitted to a size gives its plot what the text leaves.
    expect(Math.max(0, ...misses)).toBeLessThan(spec.autosize ? 10 : 0.01);
  });
});
