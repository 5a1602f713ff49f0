import { record } from '../../../../schemas/fields.js';
import { degrees } from '../../../geometry/angle.js';
import { Figure } from '../figures/figure.js';
import { INK, short } from '../figures/style.js';
import { polygonField } from '../inputs.js';
import { method } from '../method.js';
import { isConvex, signedArea, turnsOf, withoutRepeats } from '../plane.js';

export const convexity = method({
  summary: 'Whether a polygon turns one way and goes round once, with its orientation and area.',
  input: record({ polygon: polygonField }),
  example: {
    polygon: [
      [0, 0],
      [6, 0],
      [7, 4],
      [3.5, 2.5],
      [1, 5],
    ],
  },
  run({ polygon }, steps) {
    const corners = withoutRepeats(polygon);
    for (const [i, turn] of turnsOf(corners).entries())
      steps.add({
        vertex: corners[i],
        degrees: degrees(turn),
        turn: turn > 0 ? 'left' : turn < 0 ? 'right' : 'none',
      });
    const area = signedArea(polygon);
    return {
      convex: isConvex(polygon),
      orientation: area > 0 ? 'counterclockwise' : area < 0 ? 'clockwise' : 'degenerate',
      area: Math.abs(area),
      signedArea: area,
    };
  },
  figure({ polygon }, { convex, orientation, area }) {
    const corners = withoutRepeats(polygon);
    const turns = turnsOf(corners);
    const figure = new Figure(`${convex ? 'Convex' : 'Not convex'}, ${orientation}, of area ${short(area)}`).areas(
      [polygon],
      INK.input,
      'polygon',
    );
    return figure
      .dots(
        corners.filter((_, i) => turns[i] > 0),
        INK.result,
        'left turn',
        12,
      )
      .dots(
        corners.filter((_, i) => turns[i] < 0),
        INK.ideal,
        'right turn',
        12,
      );
  },
});
