import { record, required } from '../../../../schemas/fields.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { boxAround, clipRange, inflate } from '../../../geometry/2d/box.js';
import { Figure } from '../figures/figure.js';
import { colorOf, counted, DASHED, INK } from '../figures/style.js';
import { cornersOfWindow, listed, polygonOf } from '../inputs.js';
import { method } from '../method.js';
import { edgesOf, isInsideByParity, keepAbove, middleOf, signedArea, turnOf, withoutRepeats } from '../plane.js';

type Cell = { sides: number[]; polygon: Point[] };

export const boundaryToCsg = method({
  summary: "The lines of a polygon's sides cut the plane into cells, and the polygon is the union of some of them.",
  input: record({ polygon: required(polygonOf(40), 'Its vertices, wound either way.') }),
  example: { polygon: listed('0 0, 6 0, 6 2, 3 3, 3 6, 0 5') },
  run({ polygon }, steps) {
    const edges = edgesOf(withoutRepeats(signedArea(polygon) < 0 ? polygon.toReversed() : polygon));
    const lines = edges.filter(
      ([a, b], i) => !edges.slice(0, i).some(([c, d]) => !turnOf(c, d, a) && !turnOf(c, d, b)),
    );
    const { left, top, right, bottom } = boxAround(polygon);
    const least = (right - left) * (bottom - top) * 1e-12;
    let cells: Cell[] = [{ sides: [], polygon: cornersOfWindow({ xMin: left, yMin: top, xMax: right, yMax: bottom }) }];
    for (const [a, b] of lines) {
      const halves = cells.flatMap(({ sides, polygon: whole }) =>
        [1, -1].map((side) => ({
          sides: [...sides, side],
          polygon: keepAbove(whole, (point) => side * turnOf(a, b, point)),
        })),
      );
      cells = halves.filter((cell) => signedArea(cell.polygon) > least);
    }
    const inside = cells.flatMap((cell) => {
      const center = middleOf(cell.polygon);
      steps.add({ sides: cell.sides, center, isInside: isInsideByParity(center, edges) });
      return isInsideByParity(center, edges) ? [{ ...cell, center }] : [];
    });
    const expression = inside
      .map(({ sides }) => `(${sides.map((side, i) => `${side < 0 ? '¬' : ''}h${i}`).join(' ∩ ')})`)
      .join(' ∪ ');
    return {
      halfPlanes: lines.map(([a, b]) => ({ point: a, normal: [a[1] - b[1], b[0] - a[0]] as Point })),
      cells: inside,
      expression,
    };
  },
  figure({ polygon }, { halfPlanes, cells }) {
    const figure = new Figure(
      `${counted(cells.length, 'cell')}, each known by its side of ${counted(halfPlanes.length, 'half-plane')}`,
    );
    const box = boxAround(polygon);
    for (const [i, cell] of cells.entries())
      figure.areas([cell.polygon], colorOf(i), undefined, { fillOpacity: 0.6, strokeWidth: 0 });
    for (const [
      i,
      {
        point: [x, y],
        normal: [dy, dx],
      },
    ] of halfPlanes.entries()) {
      const ends = (
        clipRange(inflate(box, (box.right - box.left) * 0.15), x - dx * 1e3, y + dy * 1e3, dx * 2e3, -dy * 2e3) ?? [
          0.5, 0.5,
        ]
      ).map((t): Point => [x + dx * (t - 0.5) * 2e3, y - dy * (t - 0.5) * 2e3]);
      figure.lines([ends], INK.window, 'lines of the sides', DASHED).label(ends[1], `h${i}`, INK.window);
    }
    for (const { sides, center } of cells.length > 12 ? [] : cells)
      figure.label(center, sides.map((side) => (side < 0 ? '−' : '+')).join(''), INK.text, (box.right - box.left) / 5);
    return figure.areas([polygon], INK.result, 'polygon', { fillOpacity: 0, strokeWidth: 3 });
  },
});
