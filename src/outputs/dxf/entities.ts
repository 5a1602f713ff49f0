// Paths and words as the entities of a DXF file, in the model's own units.
import { type Affine, apply, type Point } from '../../geometry/2d/affine.js';
import { type Box, boxAround } from '../../geometry/2d/box.js';
import { Path, VALUES_OF, Verb } from '../../geometry/2d/path.js';
import type { GlyphRun } from '../../text/glyph-run.js';
import { advanceOf, linesOf } from '../vector/lines.js';
import { escapedText, type Group, pointAt } from './groups.js';

export interface Entity {
  type: string;
  groups: Group[];
}

const TURN = 2 * Math.PI;
/** DXF gives a text's size as the height of its capitals, which is this much of an em in Arial. */
const CAP_HEIGHT = 0.716;

const degreesOf = (radians: number): number => ((((radians * 180) / Math.PI) % 360) + 360) % 360;
const areSame = (a: Point, b: Point): boolean => a[0] === b[0] && a[1] === b[1];

function straight(points: Point[]): Entity[] {
  if (points.length < 2) return [];
  const isClosed = areSame(points[0], points[points.length - 1]);
  if (points.length === 2 && isClosed)
    return [{ type: 'POINT', groups: [[100, 'AcDbPoint'], ...pointAt(10, points[0])] }];
  if (points.length === 2)
    return [{ type: 'LINE', groups: [[100, 'AcDbLine'], ...pointAt(10, points[0]), ...pointAt(11, points[1])] }];
  const corners = isClosed ? points.slice(0, -1) : points;
  const vertices = corners.flatMap(([x, y]): Group[] => [
    [10, x],
    [20, y],
  ]);
  return [
    { type: 'LWPOLYLINE', groups: [[100, 'AcDbPolyline'], [90, corners.length], [70, Number(isClosed)], ...vertices] },
  ];
}

/** DXF's arcs run counter-clockwise, from the major axis. */
function arc([cx, cy, ux, uy, vx, vy, start, sweep]: number[]): Entity {
  const isWhole = Math.abs(sweep) > TURN - 1e-9;
  // The parameter at which the radius is longest.
  const peak = Math.atan2(2 * (ux * vx + uy * vy), ux * ux + uy * uy - vx * vx - vy * vy) / 2;
  const major: Point = [ux * Math.cos(peak) + vx * Math.sin(peak), uy * Math.cos(peak) + vy * Math.sin(peak)];
  const [radius, area] = [Math.hypot(...major), ux * vy - uy * vx];
  const ratio = Math.abs(area) / radius ** 2;
  const [from, to] = [start, start + sweep].map((angle) => (angle - peak) * Math.sign(area)).sort((a, b) => a - b);
  if (ratio < 1 - 1e-9) {
    const [first, last] = isWhole ? [0, TURN] : [from, to].map((angle) => ((angle % TURN) + TURN) % TURN);
    return {
      type: 'ELLIPSE',
      groups: [
        [100, 'AcDbEllipse'],
        ...pointAt(10, [cx, cy]),
        ...pointAt(11, major),
        [40, ratio],
        [41, first],
        [42, last],
      ],
    };
  }
  const circle: Group[] = [[100, 'AcDbCircle'], ...pointAt(10, [cx, cy]), [40, radius]];
  const tilt = Math.atan2(major[1], major[0]);
  return isWhole
    ? { type: 'CIRCLE', groups: circle }
    : { type: 'ARC', groups: [...circle, [100, 'AcDbArc'], [50, degreesOf(from + tilt)], [51, degreesOf(to + tilt)]] };
}

function bezier(points: Point[]): Entity {
  const knots = [0, 1].flatMap((knot) => points.map((): Group => [40, knot]));
  const head: Group[] = [
    [100, 'AcDbSpline'],
    [210, 0],
    [220, 0],
    [230, 1],
    [70, 8],
    [71, points.length - 1],
    [72, knots.length],
    [73, points.length],
    [74, 0],
  ];
  return { type: 'SPLINE', groups: [...head, ...knots, ...points.flatMap((point) => pointAt(10, point))] };
}

/** A filled triangle, such as an arrowhead, is solid. Any other filled shape is its outline. */
export function entitiesOfPath(source: Path, modelFromPath: Affine, isFilled: boolean): Entity[] {
  const { verbs, values } = new Path().append(source, modelFromPath);
  const entities: Entity[] = [];
  let [run, first]: [Point[], Point] = [[], [0, 0]];
  const endRun = (): void => {
    const isTriangle = isFilled && run.length === 4 && areSame(run[0], run[3]);
    if (isTriangle)
      entities.push({
        type: 'SOLID',
        groups: [[100, 'AcDbTrace'], ...[0, 1, 2, 2].flatMap((corner, i) => pointAt(10 + i, run[corner]))],
      });
    else entities.push(...straight(run));
  };
  let at = 0;
  for (const [i, verb] of verbs.entries()) {
    const own = values.slice(at, at + VALUES_OF[verb]);
    at += own.length;
    const end: Point = verb === Verb.Close ? first : [own[own.length - 2], own[own.length - 1]];
    if (verb === Verb.Line) run.push(end);
    else if (verb === Verb.Close) {
      // A path that has come back to its start, to within rounding, needs no line to close it.
      const [x, y] = run[run.length - 1];
      const isBack = Math.hypot(x - first[0], y - first[1]) <= Math.hypot(modelFromPath[0], modelFromPath[1]) * 0.03;
      if (!isBack) run.push(first);
      else if (verbs[i - 1] === Verb.Line) run[run.length - 1] = first;
    } else {
      endRun();
      if (verb === Verb.Move) first = end;
      else if (verb === Verb.Arc) entities.push(arc(own));
      else
        entities.push(
          bezier([run[run.length - 1], ...own.flatMap((x, k): Point[] => (k % 2 ? [] : [[x, own[k + 1]]]))]),
        );
      run = [end];
    }
  }
  endRun();
  return entities;
}

/** The box around a path's ends and control points, and the outermost points of its arcs. */
export function extentOf(source: Path, modelFromPath: Affine): Box {
  const { verbs, values } = new Path().append(source, modelFromPath);
  const points: Point[] = [];
  let at = 0;
  for (const verb of verbs) {
    const end = at + VALUES_OF[verb];
    if (verb === Verb.Arc) {
      const [cx, cy, ux, uy, vx, vy, start, sweep] = values.slice(at, end);
      for (const angle of [Math.atan2(vx, ux), Math.atan2(vy, uy)].flatMap((peak) => [peak, peak + Math.PI])) {
        if (degreesOf((angle - start) * Math.sign(sweep)) <= (Math.abs(sweep) * 180) / Math.PI)
          points.push([
            cx + ux * Math.cos(angle) + vx * Math.sin(angle),
            cy + uy * Math.cos(angle) + vy * Math.sin(angle),
          ]);
      }
      at = end - 2;
    }
    for (; at < end; at += 2) points.push([values[at], values[at + 1]]);
  }
  return boxAround(points);
}

/** Each line is centred where it stands, so that it stays in place in a font of another width. */
export function entitiesOfText(run: GlyphRun, modelFromEm: Affine): Entity[] {
  const lines = linesOf(run);
  return lines.map((glyphs) => {
    const [first, last] = [glyphs[0], glyphs[glyphs.length - 1]];
    const text = lines.length > 1 || !run.text ? glyphs.map((glyph) => glyph.text).join('') : run.text;
    const groups: Group[] = [
      [100, 'AcDbText'],
      ...pointAt(10, apply(modelFromEm, first.x, first.y)),
      [40, Math.hypot(modelFromEm[2], modelFromEm[3]) * CAP_HEIGHT],
      [1, escapedText(text)],
      [50, degreesOf(Math.atan2(modelFromEm[1], modelFromEm[0]))],
      [72, 1],
      ...pointAt(11, apply(modelFromEm, (first.x + last.x + advanceOf(last)) / 2, first.y)),
      [100, 'AcDbText'],
    ];
    return { type: 'TEXT', groups };
  });
}
