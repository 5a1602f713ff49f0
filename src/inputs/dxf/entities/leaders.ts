import type { Point } from '../../../geometry/2d/affine.js';
import { Path } from '../../../geometry/2d/path.js';
import { type Mat4, multiply, rotation, scaling, translation } from '../../../geometry/3d/mat4.js';
import { add, dot, normalize, times, type Vec3, vec3At } from '../../../geometry/3d/vec3.js';
import { degrees } from '../../../geometry/angle.js';
import { packedColor } from '../../dxf-file/colors.js';
import { flattened, normalOf, planeAcross, planeAlong, X_AXIS, Z_AXIS } from '../../dxf-file/planes.js';
import type { DxfRecord } from '../../dxf-file/record.js';
import type { Plot, Visit } from '../plotter.js';
import { fittedPath } from '../splines.js';
import { plotAttribute } from '../text/single-line.js';
import { TextBox } from '../text/text-box.js';
import { type Arrow, ArrowCode, DimensionStyle, plotArrow } from './dimension-style.js';

const LineKind = { none: 0, straight: 1, curved: 2 };
/** The ways of attaching text in which the leader runs on under it. */
const UNDERLINING = [5, 6, 8];

/** A line that starts at its arrow. A curved one arrives along `landing`. */
function plotLeaderLine(
  points: Vec3[],
  normal: Vec3,
  arrow: Arrow,
  isCurved: boolean,
  visit: Visit,
  landing?: Vec3,
): void {
  if (points.length < 2) return;
  const plane = planeAcross(normal);
  const inPlane = (point: Vec3): Point => [dot(point, vec3At(plane, 0)), dot(point, vec3At(plane.slice(4), 0))];
  const viewFromPlane: Mat4 = multiply(visit.viewFromWorld, plane, translation([0, 0, dot(points[0], normal)]));
  const flat = points.map(inPlane);
  const start: Point = [flat[1][0] - flat[0][0], flat[1][1] - flat[0][1]];
  const path = isCurved ? fittedPath(flat, false, start, landing && inPlane(landing)) : new Path().polyline(flat);
  visit.plotter.line(path, arrow.pen, flattened(viewFromPlane));
  plotArrow(arrow, flat[0], flat[1], viewFromPlane, visit);
}

/** Its text is an entity of its own. */
export const plotLeader: Plot = (visit) => {
  const { entity } = visit;
  const style = new DimensionStyle(visit);
  const [points, normal] = [entity.points(10), normalOf(entity)];
  const arrow = {
    block: style.arrow(ArrowCode.leader),
    size: entity.number(71, 1) ? style.length('ASZ') : 0,
    pen: style.pen('CLRD'),
  };
  plotLeaderLine(points, normal, arrow, entity.number(72) === 1, visit);
  const last = points.at(-1);
  const isUnderText = entity.number(73, 3) === 0 && style.number('TAD') && entity.number(41) > 0;
  if (!last || !isUnderText) return;
  const reach = (entity.number(41) + Math.abs(style.length('GAP'))) * (entity.number(74) === 1 ? -1 : 1);
  const end = add(last, times(normalize(entity.point(211, X_AXIS)), reach));
  plotLeaderLine([last, end], normal, { ...arrow, size: 0 }, false, visit);
};

/** Gives the width of the text. */
function plotLeaderText(content: DxfRecord, isFramed: boolean, visit: Visit): number {
  const { plotter, pen } = visit;
  const style = plotter.typesetter.style(plotter.document.byHandle(content.key(340)));
  const text = new TextBox(
    {
      source: content.text(304),
      style,
      height: content.number(41) || style.height || 1,
      attachment: content.number(171, 1),
      width: content.number(43),
      spacing: content.number(45) || 1,
    },
    plotter,
  );
  const worldFromText = planeAlong(content.point(12), content.point(13, X_AXIS), normalOf(content, 11));
  const viewFromText = flattened(multiply(visit.viewFromWorld, worldFromText));
  const frame = text.frame(content.number(145));
  if (content.number(292)) {
    const color = content.number(291) ? undefined : packedColor(content.number(91));
    plotter.fill(frame, { color: color ?? 'background', opacity: 1 }, viewFromText);
  }
  if (isFramed) plotter.line(frame, pen, viewFromText);
  text.plot(viewFromText, { ...pen, color: packedColor(content.number(90)) ?? pen.color });
  return text.width;
}

function plotLeaderBlock(content: DxfRecord, settings: DxfRecord, visit: Visit): void {
  const { plotter, appearance } = visit;
  const key = plotter.document.byHandle(content.key(341)).key(2);
  const viewFromWorld = multiply(
    visit.viewFromWorld,
    translation(content.point(15)),
    planeAcross(normalOf(content, 14)),
    rotation(Z_AXIS, degrees(content.number(46))),
    scaling(content.point(16, [1, 1, 1])),
  );
  const parent = { ...appearance, color: packedColor(content.number(93)) ?? appearance.color };
  plotter.walkBlock(key, { viewFromWorld, parent });
  const block = plotter.document.block(key);
  if (!block) return;
  const values = new Map(settings.split(330).map((attribute) => [attribute.key(330), attribute.text(302)]));
  const inBlock = multiply(viewFromWorld, translation(times(block.definition.point(10), -1)));
  for (const entity of block.entities) {
    const value = entity.type === 'ATTDEF' ? values.get(entity.key(5)) : undefined;
    if (!value) continue;
    const pen = plotter.penOf(plotter.layers.appearanceOf(entity, parent));
    plotAttribute({ ...visit, entity, pen, viewFromWorld: inBlock }, value);
  }
}

/** Its context holds the content and then the leaders, and the settings follow. All three use the same codes. */
export const plotMultileader: Plot = (visit) => {
  const { entity, plotter } = visit;
  const context = entity.after(300).before(301);
  const [content, settings] = [context.before(302), entity.after(301)];
  const width = content.number(290) ? plotLeaderText(content, Boolean(settings.number(292)), visit) : 0;
  if (content.number(296)) plotLeaderBlock(content, settings, visit);
  const kind = settings.number(170, LineKind.straight);
  if (kind === LineKind.none) return;
  const pen = { ...visit.pen, color: packedColor(settings.number(91)) ?? visit.pen.color };
  const arrow = { block: plotter.document.byHandle(settings.key(342)).key(2), size: content.number(140), pen };
  const [normal, hasLanding, gap] = [normalOf(content, 11), settings.number(291, 1), content.number(145)];
  const underlines = [174, 175].map((code) => width && UNDERLINING.includes(content.number(code)));
  for (const leader of context.split(302)) {
    const head = leader.before(304);
    const [elbow, direction] = [head.point(10), normalize(head.point(11))];
    const landing = hasLanding && !head.number(271) ? head.number(40) : 0;
    const end = add(elbow, times(direction, landing));
    for (const line of leader.split(304)) {
      const isCurved = kind === LineKind.curved;
      plotLeaderLine([...line.points(10), isCurved ? end : elbow], normal, arrow, isCurved, visit, direction);
    }
    const reach = underlines[direction[0] < 0 ? 1 : 0] ? width + gap : 0;
    const ends = [kind === LineKind.curved ? end : elbow, add(end, times(direction, reach))];
    if (landing || reach) plotLeaderLine(ends, normal, { ...arrow, size: 0 }, false, visit);
  }
};
