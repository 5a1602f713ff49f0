// Under a theme, a label reads against whatever is behind it, in every language.
import { expect, it } from 'vitest';
import { renderChart, renderDiagram } from '../../src/index.js';
import { pixelsOf } from '../support.js';

const WORD = 'MMMM';
const vega = (fill, color) => ({
  width: 160,
  height: 60,
  padding: 0,
  autosize: 'none',
  data: { values: [{}] },
  layer: [{ mark: { type: 'rect', color: fill } }, { mark: { type: 'text', text: WORD, fontSize: 24, color } }],
});
const echarts = (fill, color) => ({
  backgroundColor: fill,
  graphic: [{ type: 'text', left: 'center', top: 'middle', style: { text: WORD, fontSize: 24, fill: color } }],
  series: [],
});
const LANGUAGES = {
  'Vega-Lite': (fill, color, options) => renderChart(vega(fill, color), options),
  ECharts: (fill, color, options) => renderChart(echarts(fill, color), { ...options, width: 160, height: 60 }),
  DOT: (fill, color, options) =>
    renderDiagram(
      `graph { ${WORD} [shape=box style=filled fillcolor="${fill}" fontcolor="${color}" fontsize=24] }`,
      options,
    ),
  Mermaid: (fill, color, options) =>
    renderDiagram(`graph LR\n${WORD}\nstyle ${WORD} fill:${fill},color:${color}`, options),
  PlantUML: (fill, color, options) =>
    renderDiagram(`@startuml\nrectangle "<color:${color}>${WORD}" ${fill}\n@enduml`, options),
};

/** The range of green in the middle, where there is only the label and its fill. */
async function rangeOf({ bytes }) {
  const { at, width, height } = await pixelsOf(bytes);
  const levels = Array.from({ length: 60 }, (_, i) => at((width >> 1) - 30 + i, height >> 1)[1]);
  return Math.max(...levels) - Math.min(...levels);
}

it.each(Object.entries(LANGUAGES))('in %s', async (_, draw) => {
  expect(await rangeOf(await draw('#dddddd', '#eeeeee', { theme: 'dark', scale: 2 }))).toBeGreaterThan(150);
  expect(await rangeOf(await draw('#102040', '#000000', { theme: 'light', scale: 2 }))).toBeGreaterThan(150);
  expect(await rangeOf(await draw('#dddddd', '#eeeeee', { scale: 2 }))).toBeLessThan(30);
});
