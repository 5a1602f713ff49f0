// The manual's pictures that take several steps to make.
import { renderChart, renderDrawing, renderModel, renderSvg } from 'rasterd';
import { drawing, each, FEW_COLORS, model, sheet, strict, template, textOf } from './draw.mjs';

/** The Liquid templates with their sample values, on grey so that the paper's edges show. */
export async function templateSheet() {
  const cells = [
    ['invoice.html', { page: 1 }, [16, 16, 297, 420]],
    ['report.md', { page: 1 }, [329, 16, 297, 420]],
    ['certificate.html', { page: 1 }, [642, 16, 328, 232]],
    ['social-card.html', { width: 1200 }, [642, 264, 328, 172]],
  ];
  const elements = [];
  for (const [name, query, [x, y, width, height]] of cells) {
    const values = textOf(`templates/${name.split('.')[0]}-values.json`);
    const { bytes } = await template(`${name}.liquid`, values, { strict, scale: 2, ...query });
    elements.push({ type: 'image', src: `data:image/png;base64,${bytes.toString('base64')}`, x, y, width, height });
  }
  const options = { strict, scale: 1.5, format: 'webp', quality: 85 };
  return renderDrawing({ width: 986, height: 452, background: '#dde2e8', elements }, options);
}

/** The example's chart, with the rows that the recipe gives it. */
export function emailChart() {
  const chart = JSON.parse(textOf('chart-bars.json'));
  chart.data.values = chart.data.values.split('\nQ4')[0];
  return renderChart(chart, { strict, theme: 'light', width: 480, scale: 2, ...FEW_COLORS });
}

export async function invoicePages() {
  const values = textOf('templates/invoice-values.json');
  const draw = (page) => template('invoice.html.liquid', values, { strict, page });
  return sheet(each({ 'page=1': 1, 'page=2': 2, 'page=3': 3 }, draw), 3, 340, 481, FEW_COLORS, '#dde2e8');
}

/** A label, and one corner of it enlarged from a bitmap and from a vector file. */
export async function enlarged() {
  const label = (format) => drawing('shipping-label', { format });
  const corner = async (format) => {
    const { bytes, contentType } = await label(format);
    const image = `<image href="data:${contentType};base64,${bytes.toString('base64')}" width="400" height="400"/>`;
    return renderSvg(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="120 16 48 48">${image}</svg>`, { width: 300 });
  };
  const cells = { 'A label': label('png'), 'Its PNG, enlarged': corner('png'), 'Its SVG, enlarged': corner('svg') };
  return sheet(cells, 3, 300, 300, FEW_COLORS, '#dde2e8');
}

/** The G-code of a fluted vase with a single wall. */
function vaseGcode() {
  const moves = ['G21', 'G90', 'M83'];
  for (let layer = 1; layer <= 60; layer++) {
    for (let step = 0; step <= 120; step++) {
      const angle = (step * Math.PI) / 60;
      const radius = 13 + 3 * Math.sin(layer / 13) + Math.cos(8 * angle + layer / 8);
      const [x, y] = [Math.cos(angle), Math.sin(angle)].map((unit) => (100 + radius * unit).toFixed(3));
      moves.push(step ? `G1 X${x} Y${y} E0.2` : `G0 X${x} Y${y} Z${(layer * 0.6).toFixed(1)}`);
    }
  }
  return Buffer.from(moves.join('\n'));
}

export function cadSheet() {
  const size = { strict, width: 600, height: 480 };
  const cells = {
    'STEP, with style=edges': model('part.step', { ...size, style: 'edges' }),
    'STEP, with style=hidden-line': model('part.step', { ...size, style: 'hidden-line', lineWidth: 2 }),
    'G-code': renderModel(vaseGcode(), { ...size, color: 'tomato' }),
  };
  return sheet(cells, 3, 300, 240, { format: 'jpeg', compression: undefined });
}
