// Where a chart engine reaches into its library with no supported hook, these fail the build once that no longer applies.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { constants, createContext, runInContext } from 'node:vm';

/** Draws with an engine as it was built. Text is 10 pixels a letter. */
async function probe(name, jobOf, hooks = {}) {
  const realm = createContext(constants.DONT_CONTEXTIFY);
  runInContext(readFileSync(`dist/chart/${name}.js`, 'utf8'), realm);
  const { engine } = realm;
  const warnings = [];
  const host = {
    budget: { check() {}, reserve() {} },
    clock: { now: 0, offsetAt: () => 0 },
    warn: (code) => warnings.push(code),
    spendRows() {},
    checkColor() {},
    textWidth: (text) => text.length * 10,
    refuseCount(counts) {
      throw new Error(`Refused: ${counts}`);
    },
    ...hooks,
  };
  const drawn = await engine.draw(
    jobOf((value) => engine.parseJson(JSON.stringify(value))),
    host,
  );
  return { ...drawn, warnings };
}

export async function probeVega() {
  const draw = (spec, hooks) =>
    probe('vega', (own) => ({ spec: own(spec), language: 'Vega', config: '{}', container: {} }), hooks);
  const label = (field) => ({ type: 'text', from: { data: 'rows' }, encode: { enter: { text: { field } } } });
  const table = { name: 'rows', values: 'a;b\n1,5;x', format: { type: 'csv', parse: { a: 'number' } } };
  const { svg, warnings } = await draw({ padding: 0, data: [table], marks: [label('a'), label('c')] });
  assert.match(svg, />1\.5</, "Vega no longer reads data through its view's parse.");
  assert.deepEqual(warnings, ['unknown_field'], "Vega's transforms no longer run through their prototypes.");
  const alone = await draw({ padding: 0, data: [table], marks: [label('a')] });
  assert.match(alone.svg, /^<svg[^>]* width="30"/, 'Vega no longer measures with textMetrics, or sets _viewWidth.');

  const counts = [];
  const sequence = { type: 'sequence', start: 0, stop: 77 };
  await draw({ data: [{ name: 'rows', transform: [sequence] }] }, { spendRows: (count) => counts.push(count) });
  assert(counts.includes(77), "The rows that Vega's transforms make are no longer counted.");
  const { View, parse } = await import('vega');
  const view = new View(parse({ data: [{ name: 'rows', transform: [sequence] }] }));
  const operators = Object.values(view._runtime.nodes);
  const isLinked = operators.some((operator) => operator._targets?.some(({ source }) => source === operator));
  assert(isLinked, "Vega's operators are no longer linked by source and _targets.");
}

export async function probeChartJs() {
  const labels = ['aaaaaaaaaa', 'bbbbbbbbbb', 'cccccccccc'];
  // A negative padding keeps Chart.js from leaving any out itself.
  const axis = { ticks: { maxRotation: 0, autoSkipPadding: -90 } };
  for (const [name, scales] of Object.entries({ 'chartjs-2': { xAxes: [axis] }, 'chartjs-4': { x: axis } })) {
    const config = { type: 'bar', data: { labels, datasets: [{ data: [1, 2, 3] }] }, options: { scales } };
    const { svg } = await probe(name, (own) => own({ config, width: 300, height: 200 }));
    const shown = labels.filter((label) => svg.includes(label));
    assert.deepEqual(shown, [labels[0], labels[2]], `An axis of ${name} no longer writes its labels in labelMethod.`);
  }
}

export async function probeECharts() {
  const config = { backgroundColor: '#123456', title: { text: 'Title' } };
  const { svg } = await probe('echarts', (own) => own({ config, width: 300, height: 200 }));
  assert(svg.includes('>Title</text>') && !svg.includes('#123456'), "ECharts' tree of SVG nodes has changed.");

  const series = { type: 'line', data: ['2024-01-20', '2024-04-10'].map((day) => [day, 3e9]) };
  const timed = { xAxis: { type: 'time' }, yAxis: {}, series };
  const crowded = await probe('echarts', (own) => own({ config: timed, width: 380, height: 250 }));
  const labels = crowded.svg.match(/>(\d\d?|Feb|Mar|Apr)<\/text>/g);
  assert(labels.includes('>Mar</text>') && labels.length < 12, "The labels of ECharts' time axes are no longer found.");
}
