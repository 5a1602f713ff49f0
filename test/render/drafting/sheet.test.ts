import { describe, expect, it } from 'vitest';
import { renderModel, renderScene } from '../../../src/index.js';
import { expectClose, refusal } from '../../support.js';
import { csg, cylinder, entitiesOf, FLANGE, PLATE, revolved, sheetOf } from './parts.js';

const block = (size, more = {}) => ({ type: 'box', size, ...more });

describe('the figures on a sheet', () => {
  it('give a flange by its diameters and its bolt circle, each once', async () => {
    const { figures, warnings } = await sheetOf([FLANGE]);
    expect(figures.toSorted()).toEqual(
      ['6× ⌀7 THRU', 'CBORE ⌀11 × 4 DEEP', 'EQUALLY SPACED ON ⌀76', '⌀30 THRU', '⌀100', '⌀50', '12', '32'].sort(),
    );
    expect(warnings).toEqual([]);
  });

  it('are said to be too few where a part has more steps than are dimensioned', async () => {
    const stairs = Array.from({ length: 16 }, (_, i) => [i * 10, i * 7, (i + 1) * 10, i * 7]).flatMap(
      ([a, b, c, d]) => [
        [a, b],
        [c, d],
      ],
    );
    const { warnings } = await sheetOf([{ type: 'extrude', points: [...stairs, [160, -10], [0, -10]], depth: 20 }]);
    expect(warnings).toContainEqual({
      code: 'sheet_full',
      message: expect.stringContaining('17 levels along one axis, only the 12'),
    });
  });

  it('give the holes of a plate from one corner, clear of the part and of each other', async () => {
    const { figures, inViews, on } = await sheetOf([PLATE]);
    expect(figures.toSorted()).toEqual(
      ['⌀6.6 THRU', 'CSK ⌀12.6 × 90°', '⌀5 × 6 DEEP', '4× R8', '25', '30', '90', '55', '120', '80', '10'].sort(),
    );
    const boxes = inViews.map((text) => {
      const [dx, dy, height] = [text[11] - text[10], text[21] - text[20], text[40]];
      return dy
        ? [text[10] - height, text[20], text[10], text[20] + 2 * dy]
        : [text[10], text[20], text[10] + 2 * dx, text[20] + height];
    });
    const corners = on('VISIBLE', 'ARC');
    const [xs, ys] = [10, 20].map((code) => corners.map((arc) => arc[code]));
    boxes.push([Math.min(...xs) - 8, Math.min(...ys) - 8, Math.max(...xs) + 8, Math.max(...ys) + 8]);
    const overlap = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
    expect([corners.length, boxes.filter((a, i) => boxes.slice(0, i).some((b) => overlap(a, b)))]).toEqual([4, []]);
  });

  it("give a shaft's steps, groove and chamfer, though it was saved askew", async () => {
    const shaft = revolved([
      [0, 0],
      [9, 0],
      [10, 1],
      [10, 30],
      [8, 30],
      [8, 33],
      [15, 33],
      [15, 70],
      [0, 70],
    ]);
    const { figures } = await sheetOf([{ ...shaft, transform: [{ rotate: 25, axis: [1, 0, 2] }] }]);
    expect(figures.toSorted()).toEqual(['1 × 45°', '⌀20', '⌀16', '⌀30', '30', '33', '70'].sort());
  });

  it('say so if a hole goes through only one wall of a box', async () => {
    const box = csg('difference', block([60, 40, 30]), block([50, 30, 40]), cylinder(8, 20, [10, 20, 0]));
    expect((await sheetOf([box])).figures).toContain('⌀8 THRU ONE WALL');
  });

  it('are in inches on request, and take a model to be in the unit that is named', async () => {
    const inches = ['1.000', '2.000', '4.000'];
    expect((await sheetOf([block([101.6, 50.8, 25.4])], { units: 'in' })).figures.toSorted()).toEqual(inches);
    expect((await sheetOf([block([4, 2, 1])], { modelUnits: 'in' })).figures.toSorted()).toEqual(inches);
  });

  it('move to a table when the holes are many', async () => {
    const places = Array.from({ length: 14 }, (_, i) => [10 + i * 9, 10 + ((i * 37) % 41)]);
    const holes = places.map(([x, y]) => cylinder(4, 9, [x - 70, 0, 30 - y], { segments: 12 }));
    const { figures } = await sheetOf([csg('difference', block([140, 3, 60]), ...holes)]);
    const rows = places.flatMap(([x, y], i) => [`A${i + 1}`, `${x}`, `${y}`]);
    expect(figures.slice(figures.indexOf('HOLE'))).toEqual(['HOLE', 'X', 'Y', 'A: 14× ⌀4 THRU', ...rows]);
  });
});

it('hatches a section, names it, and keeps the sizes of the whole part', async () => {
  const tube = csg('difference', block([100, 40, 30]), cylinder(20, 60));
  const { figures, on } = await sheetOf([tube], { sections: [{ normal: [1, 0, 0] }] });
  expect(figures).toEqual(expect.arrayContaining(['A–A', 'A', '100', '40', '30']));
  // Lines at an even spacing cover the two walls, each 5 by 40.
  const lines = on('HATCH');
  const offsets = [...new Set(lines.map((line) => ((line[10] - line[20]) / Math.SQRT2).toFixed(4)))]
    .map(Number)
    .sort((a, b) => a - b);
  const length = lines.reduce((sum, line) => sum + Math.hypot(line[11] - line[10], line[21] - line[20]), 0);
  expect((length * (offsets[1] - offsets[0])) / 400).toBeCloseTo(1, 1);
  const { bytes } = await renderScene(
    { objects: [tube], views: 'sheet', sections: [{ normal: [1, 0, 0] }] },
    { format: 'dxf' },
  );
  expect(entitiesOf(bytes).map((entity) => entity[1])).toContain('100');
});

it('lists the parts of an assembly, with a balloon for each', async () => {
  const pins = [-20, 20].map((x) => cylinder(8, 20, [x, 15, 0], { id: 'pin' }));
  const { figures, on } = await sheetOf([block([80, 10, 40], { id: 'base' }), ...pins]);
  expect(figures.slice(figures.indexOf('ITEM'))).toEqual(['ITEM', 'PART', 'QTY', '1', 'base', '1', '2', 'pin', '2']);
  expect(on('LEADER', 'CIRCLE').length).toBe(4);
});

it('puts the view from the top above the front in third angle, and below it in first', async () => {
  const stud = csg('union', block([80, 50, 20]), cylinder(10, 10, [20, 28, 0]));
  const sides = [];
  for (const projectionAngle of ['third', 'first']) {
    const { on, inViews } = await sheetOf([stud], { projectionAngle, hiddenEdges: 'none' });
    const height = inViews.find(({ text }) => text === '58');
    sides.push(Math.sign(on('VISIBLE', 'CIRCLE')[0][20] - height[20]));
  }
  expect(sides).toEqual([1, -1]);
});

it('prints true to its scale, with the title block as given', async () => {
  const entries = { title: 'Lid <7>', material: 'PA 6', author: 'Åsa', revision: '2', date: '1 May' };
  const { texts } = await sheetOf([block([300, 200, 100])], entries);
  expect(texts).toEqual(expect.arrayContaining([...Object.values(entries), '1:2', 'mm', 'A3', 'THIRD ANGLE']));
  const scene = { objects: [block([300, 200, 100])], sheet: 'A3' };
  expect((await renderScene(scene, { format: 'pdf' })).bytes.toString('latin1')).toContain(
    '/MediaBox[0 0 1190.551 841.89]',
  );
  const [, outline] = /class="visible"[^>]* d="M([^Z]*)/.exec(`${(await renderScene(scene, { format: 'svg' })).bytes}`);
  const xs = outline.split('L').map((point) => Number.parseFloat(point));
  expectClose(((Math.max(...xs) - Math.min(...xs)) * 25.4) / 96, 150, 0.01);
});

it('says what it cannot do', async () => {
  const objects = [block([300, 200, 100])];
  expect((await refusal(sheetOf(objects, { sheetScale: '1:1' }))).pointer).toBe('/sheetScale');
  expect((await refusal(sheetOf(objects, { sections: [{ normal: [1, 1, 0] }] }))).pointer).toBe('/sections/0/normal');
  const messagesOf = ({ warnings }) => warnings.map(({ message }) => message);
  expect(messagesOf(await sheetOf(objects, { shadow: true }))).toEqual(['shadow has no effect on a sheet.']);
  const triangle = Buffer.from('v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n');
  expect(messagesOf(await renderModel(triangle, { width: 8, title: 'Lid' }))).toEqual([
    'title has no effect without sheet.',
  ]);
});
