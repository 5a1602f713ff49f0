import { expect, it } from 'vitest';
import { renderChart, renderDiagram, renderSvg } from '../../../src/index.js';
import { bars } from '../chart/support.js';

it('calls the input what the user sent, though it is drawn by way of SVG', async () => {
  const answers = [
    await renderSvg('<svg width="9" height="9"><image href="a.png" width="9" height="9"/></svg>'),
    await renderDiagram('flowchart LR\n  a@{ img: "a.png", w: 20, h: 20 }'),
    await renderChart(bars({ mark: { type: 'bar', fill: 'url(#absent)' } })),
  ];
  const subjects = answers.map(({ warnings }) =>
    warnings.flatMap(({ message }) => /^The (\w+) refers/.exec(message)?.[1] ?? []),
  );
  expect(subjects).toEqual([['SVG'], ['diagram'], ['chart']]);
});

it.each(['<svg\u00a0width="9"/>', '<svg width="9"\u00a0height="9"/>', '<svg><g/>\n<g \u00a0id="a"/></svg>'])(
  'names the no-break space in %j',
  async (svg) => {
    await expect(renderSvg(svg)).rejects.toThrow(/column \d+: there is a no-break space/);
  },
);
