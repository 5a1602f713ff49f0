import { drawByWarnock } from '../../../render/3d/visibility/warnock.js';
import { counted, INK } from '../figures/style.js';
import type { Window } from '../inputs.js';
import { cornersOfWindow } from '../inputs.js';
import { method, type Steps } from '../method.js';
import { facetsOf, inCells, onScreen, SCREEN_EXAMPLE, ScreenInput, screenFigure } from './screen.js';

type Row = { area: Window; polygons: number[]; surrounding: number | null; action: string };

export const warnock = method({
  summary: 'Divides the screen in four until what shows in an area is simple, or the area is one pixel.',
  input: ScreenInput,
  example: {
    polygons: SCREEN_EXAMPLE.polygons.map((polygon) =>
      polygon.map(([x, y, z]): [number, number, number] => [x * 2, y * 2, z]),
    ),
    width: 32,
    height: 32,
  },
  run: (screen, steps: Steps<Row>) =>
    onScreen(screen, (grid, read) => {
      drawByWarnock(facetsOf(screen), grid, ({ left, top, right, bottom }, facets, cover) => {
        const action =
          ['leave', 'paint'][facets.length] ?? ((right - left) * (bottom - top) > 1 ? 'divide' : 'compare depths');
        const area = { xMin: left, yMin: top, xMax: right, yMax: bottom };
        steps.add({ area, polygons: facets.map(({ id }) => id - 1), surrounding: cover ? cover.id - 1 : null, action });
      });
      return { shown: read().ids };
    }),
  figure(screen, { shown }, steps) {
    const leaves = steps.filter(({ action }) => action !== 'divide');
    const areas = leaves.map(({ area }) => cornersOfWindow(area).map(inCells));
    return screenFigure(
      `${counted(leaves.length, 'area')}, which are small only where two polygons may show`,
      screen,
      shown,
    ).areas(areas, INK.text, 'areas', { fillOpacity: 0, strokeWidth: 1.5 });
  },
});
