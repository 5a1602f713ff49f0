// Real charts in Chart.js and ECharts, against a browser's picture of each.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { renderChart } from '../../../src/index.js';
import { meanDifference } from '../../support.js';

const corpus = process.env.CORPUS_DIR;
const blurred = (image) => sharp(image).removeAlpha().blur(1.5).raw().toBuffer();

describe.skipIf(!corpus).each(['chartjs', 'echarts'])('%s', (name) => {
  const folder = join(corpus ?? '', name);
  const charts = corpus ? JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')) : [];
  it.each(charts)('draws $path as a browser does', async ({ path, version }) => {
    const draw = async () =>
      (await renderChart(readFileSync(join(folder, path), 'utf8'), { version, strict: true })).bytes;
    const bytes = await draw();
    expect(meanDifference(await blurred(bytes), await blurred(join(folder, path.replace(/\w+$/, 'png'))))).toBeLessThan(
      0.8,
    );
    expect(await draw()).toEqual(bytes);
  });
});
