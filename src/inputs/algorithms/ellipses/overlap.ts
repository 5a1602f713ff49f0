import { Type } from '@sinclair/typebox';
import { record, required } from '../../../../schemas/fields.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { Figure } from '../figures/figure.js';
import { BOLD, INK, short } from '../figures/style.js';
import { method, type Steps } from '../method.js';
import { edgesOf, signedArea } from '../plane.js';
import { angleOn, arcOf, type Ellipse, EllipseField, ontoCircle, pointOn, segmentArea, TURN } from './ellipse.js';

const evaluate = (polynomial: number[], x: number): number => polynomial.reduce((sum, term) => sum * x + term, 0);

/** The real roots, highest power first. Each lies between two turning points, or touches zero at one. */
function rootsOf(polynomial: number[], tolerance = 0): { x: number; isTouch: boolean }[] {
  const degree = polynomial.length - 1;
  if (degree < 1) return [];
  const bound = 1 + Math.max(...polynomial.map((term) => Math.abs(term / polynomial[0])));
  const stops = [
    -bound,
    ...rootsOf(polynomial.slice(0, -1).map((term, i) => term * (degree - i))).map(({ x }) => x),
    bound,
  ];
  const signs = stops.map((x) =>
    Math.abs(evaluate(polynomial, x)) <= tolerance * (1 + x * x) ** 2 ? 0 : Math.sign(evaluate(polynomial, x)),
  );
  return stops.slice(1).flatMap((stop, i) => {
    if (!signs[i + 1]) return signs[i] ? [{ x: stop, isTouch: signs.slice(i + 1).find(Boolean) === signs[i] }] : [];
    if (signs[i] * signs[i + 1] >= 0) return [];
    let [low, high] = [stops[i], stop];
    for (let round = 0; round < 200; round++)
      [low, high] =
        evaluate(polynomial, (low + high) / 2) * signs[i] > 0 ? [(low + high) / 2, high] : [low, (low + high) / 2];
    return [{ x: low, isTouch: false }];
  });
}

/** Negative where the point of `a` at this angle is inside `b`. */
const excess = (a: Ellipse, b: Ellipse, angle: number): number =>
  Math.hypot(...ontoCircle(b, pointOn(a, angle))) ** 2 - 1;

/** Undefined if the two are the same ellipse. */
function meetings(a: Ellipse, b: Ellipse, steps: Steps): { point: Point; isTouch: boolean }[] | undefined {
  const angles = Array.from({ length: 8 }, (_, i) => (i * TURN) / 8);
  // With u = tan((angle - phase) / 2) the excess is a quartic. Its greatest sample is put at infinity, where no root can then be.
  const peak = angles.reduce((best, angle) =>
    Math.abs(excess(a, b, angle)) > Math.abs(excess(a, b, best)) ? angle : best,
  );
  if (Math.abs(excess(a, b, peak)) < 1e-11) return undefined;
  const phase = peak - Math.PI;
  const term = (wave: (angle: number) => number): number =>
    angles.reduce((sum, angle) => sum + excess(a, b, phase + angle) * wave(angle), 0) / 4;
  const [c0, c1, s1, c2, s2] = [
    term(() => 0.5),
    term(Math.cos),
    term(Math.sin),
    term((t) => Math.cos(2 * t)),
    term((t) => Math.sin(2 * t)),
  ];
  const quartic = [c0 - c1 + c2, 2 * s1 - 4 * s2, 2 * c0 - 6 * c2, 2 * s1 + 4 * s2, c0 + c1 + c2];
  const roots = rootsOf(quartic, 1e-13 * (1 + Math.abs(quartic[0])));
  steps.add({ quartic, phase, roots: roots.map(({ x }) => x) });
  return roots.map(({ x, isTouch }) => ({ point: pointOn(a, phase + 2 * Math.atan(x)), isTouch }));
}

/** Between each two crossings the overlap is bounded by whichever ellipse is inside the other. */
function arcsBetween([a, b]: Ellipse[], crossings: Point[]): { ellipse: Ellipse; start: number; sweep: number }[] {
  const isInner = (start: number, sweep: number): boolean =>
    [0.3, 0.5, 0.7].reduce((sum, share) => sum + excess(a, b, start + sweep * share), 0) < 0;
  if (crossings.length < 2) {
    const [small, large] = a.rx * a.ry <= b.rx * b.ry ? [a, b] : [b, a];
    return Math.hypot(...ontoCircle(large, [small.cx ?? 0, small.cy ?? 0])) < 1
      ? [{ ellipse: small, start: 0, sweep: TURN }]
      : [];
  }
  return edgesOf(crossings).map(([from, to]) => {
    const [onA, onB] = [a, b].map((ellipse) => ({
      ellipse,
      start: angleOn(ellipse, from),
      sweep: (angleOn(ellipse, to) - angleOn(ellipse, from) + TURN) % TURN,
    }));
    return isInner(onA.start, onA.sweep) ? onA : onB;
  });
}

export const ellipseOverlap = method({
  summary: 'The area that two ellipses share: the polygon of their crossings, and a segment on each of its sides.',
  input: record({ ellipses: required(Type.Array(EllipseField, { minItems: 2, maxItems: 2 }), 'The two ellipses.') }),
  example: {
    ellipses: [
      { rx: 3, ry: 2 },
      { cx: 0.3, cy: 0.2, rx: 4, ry: 1, rotation: 60 },
    ],
  },
  run({ ellipses }, steps) {
    // The quartic is best conditioned along the smaller ellipse.
    const ordered = ellipses.toSorted((a, b) => Math.max(a.rx, a.ry) - Math.max(b.rx, b.ry));
    const found = meetings(ordered[0], ordered[1], steps);
    const crossings = (found ?? []).filter(({ isTouch }) => !isTouch).map(({ point }) => point);
    let area = signedArea(crossings);
    steps.add({ crossings, polygon: area });
    for (const { ellipse, start, sweep } of arcsBetween(ordered, crossings)) {
      area += segmentArea(ellipse, sweep);
      steps.add({ ellipse: ellipses.indexOf(ellipse), start, sweep, segment: segmentArea(ellipse, sweep), area });
    }
    return { area, points: (found ?? []).map(({ point }) => point), crossings, identical: !found };
  },
  figure({ ellipses }, { area, points, crossings }) {
    const ordered = ellipses.toSorted((a, b) => Math.max(a.rx, a.ry) - Math.max(b.rx, b.ry));
    const shared = arcsBetween(ordered, crossings).flatMap(({ ellipse, start, sweep }) => arcOf(ellipse, start, sweep));
    const figure = new Figure(`The overlap has area ${short(area)}`)
      .areas([arcOf(ellipses[0])], INK.input, 'first')
      .areas([arcOf(ellipses[1])], INK.window, 'second');
    return figure.areas([shared], INK.result, 'overlap', BOLD).dots(points, INK.ideal, 'meeting points');
  },
});
