import type { Point } from '../../../geometry/2d/affine.js';
import { effortMeter } from '../../../render/3d/visibility/facet.js';
import type { SortStep } from '../../../render/3d/visibility/painter.js';
import { depthSort } from '../../../render/3d/visibility/painter.js';
import { Figure } from '../figures/figure.js';
import { counted } from '../figures/style.js';
import { method } from '../method.js';
import { facetsOf, onScreen, orderFigure, outlineOf, SCREEN_EXAMPLE, ScreenInput, screenFigure } from './screen.js';

export const painter = method({
  summary:
    "Newell's depth sort: paints from the farthest polygon, and splits those that cross or hide each other in a ring.",
  input: ScreenInput,
  example: SCREEN_EXAMPLE,
  run: (screen, steps) =>
    onScreen(screen, (grid, read) => {
      const order: { polygon: number; points: Point[] }[] = [];
      const onStep = ({ action, facet, other }: SortStep): void => {
        const piece = { polygon: facet.id - 1, points: outlineOf(facet) };
        steps.add({ action, ...piece, depths: [facet.farthest, facet.nearest], other: other && other.id - 1 });
        if (action !== 'paint') return;
        grid.paint(facet);
        order.push(piece);
      };
      depthSort(facetsOf(screen), onStep, effortMeter('painter'));
      return { order, shown: read().ids };
    }),
  figure: (screen, { order, shown }) =>
    new Figure(
      `${counted(screen.polygons.length, 'polygon')}, painted as ${counted(order.length, 'piece')} with no test of depth`,
    ).showing(orderFigure('The order of painting', order), screenFigure('The pixels', screen, shown)),
});
