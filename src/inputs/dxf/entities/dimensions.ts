// A dimension or a table mostly comes with a block that holds its picture. Without one, a dimension is drawn from its style.
import { multiply as compose, type Point } from '../../../geometry/2d/affine.js';
import { Path } from '../../../geometry/2d/path.js';
import { multiply, transformDirection, translation } from '../../../geometry/3d/mat4.js';
import { dot, vec3At } from '../../../geometry/3d/vec3.js';
import { flattened, normalOf, planeAlong, planeOf, X_AXIS } from '../../dxf-file/planes.js';
import type { Plot, Visit } from '../plotter.js';
import { TextBox } from '../text/text-box.js';
import { along, type Measurement, measurementOf, minus, unit } from './dimension-geometry.js';
import { ArrowCode, DimensionStyle, plotArrow } from './dimension-style.js';
import { plotProxy } from './proxy-graphics.js';

const Zeros = { noLeading: 4, noTrailing: 8 };
const Units = { engineering: 3, architectural: 4, fractional: 5 };
const MOST_DECIMALS = 8;

function decimal(value: number, places: number, style: DimensionStyle): string {
  const zeros = style.number('ZIN');
  let text = value.toFixed(places);
  if (zeros & Zeros.noTrailing && places) text = text.replace(/\.?0+$/, '');
  if (zeros & Zeros.noLeading) text = text.replace(/^0\./, '.');
  return text.replace('.', style.number('DSEP') === 44 ? ',' : '.');
}

function fraction(value: number, parts: number): string {
  let [top, bottom] = [Math.round(value * parts) % parts, parts];
  while (top && top % 2 === 0) [top, bottom] = [top / 2, bottom / 2];
  const whole = Math.floor(Math.round(value * parts) / parts);
  return top ? `${whole ? `${whole} ` : ''}${top}/${bottom}` : `${whole}`;
}

function valueText({ value, isAngle, prefix = '' }: Measurement, style: DimensionStyle): string {
  const placesOf = (places: number): number => Math.min(Math.max(Math.floor(places), 0), MOST_DECIMALS);
  if (isAngle)
    return `${decimal(value, placesOf(style.number('ADEC') < 0 ? style.number('DEC') : style.number('ADEC')), style)}°`;
  const [units, places] = [style.number('LUNIT'), placesOf(style.number('DEC'))];
  const step =
    style.number('RND') || (units >= Units.architectural && units <= Units.fractional ? 2 ** -places : 10 ** -places);
  const length = Math.round((value * Math.abs(style.number('LFAC') || 1)) / step) * step;
  const feet = length >= 12 ? `${Math.floor(length / 12)}'-` : '';
  let text = units === Units.fractional ? fraction(length, 2 ** places) : decimal(length, places, style);
  if (units === Units.architectural) text = `${feet}${fraction(length % 12, 2 ** places)}"`;
  if (units === Units.engineering) text = `${feet}${decimal(length % 12, places, style)}"`;
  return prefix + style.template.replace('<>', () => text);
}

function plotFromStyle(visit: Visit): void {
  const { entity, plotter } = visit;
  const plane = planeOf(entity);
  const [u, v] = [plane.slice(0, 3), plane.slice(4, 7)].map((axis) => vec3At(axis, 0));
  // These two are in the dimension's plane already.
  const at = (code: number): Point =>
    code === 11 || code === 16
      ? [entity.number(code), entity.number(code + 10)]
      : [dot(entity.point(code), u), dot(entity.point(code), v)];
  const measured = measurementOf(entity.type, entity.number(70), entity.number(50), at);
  if (!measured) {
    plotProxy(visit);
    return;
  }
  const style = new DimensionStyle(visit);
  const viewFromPlane = multiply(
    visit.viewFromWorld,
    plane,
    translation([0, 0, dot(entity.point(10), normalOf(entity))]),
  );
  const flat = flattened(viewFromPlane);
  for (const [i, [origin, foot]] of measured.extensions.entries()) {
    if (style.number(i ? 'SE2' : 'SE1')) continue;
    const outwards = unit(minus(foot, origin));
    const ends = [along(origin, outwards, style.length('EXO')), along(foot, outwards, style.length('EXE'))];
    plotter.line(new Path().polyline(ends), style.pen('CLRE'), flat);
  }
  plotter.line(measured.line, style.pen('CLRD'), flat);
  const arrow = {
    block: style.arrow(ArrowCode.dimension),
    size: 2 * style.length('TSZ') || style.length('ASZ'),
    pen: style.pen('CLRD'),
  };
  for (const [tip, from] of measured.arrows) plotArrow(arrow, tip, from, viewFromPlane, visit);

  const source = (entity.text(1) || '<>').replace('<>', () => valueText(measured, style));
  if (!source.trim()) return;
  const [height, gap] = [style.textStyle.height || style.length('TXT'), Math.abs(style.length('GAP'))];
  const text = new TextBox({ source, style: style.textStyle, height, attachment: 5 }, plotter);
  const [dx, dy] = style.number('TIH') ? [1, 0] : measured.direction;
  // Text reads from below or from the right.
  const [x, y] = dx < -1e-6 || (dx < 1e-6 && dy < 0) ? [-dx, -dy] : [dx, dy];
  const isPlaced = entity.has(11) && at(11).some(Boolean);
  const middle = isPlaced ? at(11) : along(measured.middle, [-y, x], style.number('TAD') ? gap + text.box.bottom : 0);
  const viewFromText = compose(flat, [x, y, -y, x, ...middle]);
  // The text of a radius or a diameter that stands outside the circle is joined to its arrow.
  const [tip] = measured.arrows
    .map(([point]) => point)
    .sort((a, b) => Math.hypot(...minus(a, middle)) - Math.hypot(...minus(b, middle)));
  if (measured.prefix) {
    const [x, y] = minus(middle, tip);
    const foot = along(tip, measured.direction, x * measured.direction[0] + y * measured.direction[1]);
    plotter.line(new Path().polyline([tip, foot]), style.pen('CLRD'), flat);
  }
  plotter.fill(text.frame(gap * 0.6), { color: 'background', opacity: 1 }, viewFromText);
  text.plot(viewFromText, style.pen('CLRT'));
}

export const plotDimension: Plot = (visit) => {
  const { entity, appearance, plotter } = visit;
  if (!plotter.document.block(entity.key(2))?.entities.length) return plotFromStyle(visit);
  // Only the copies of a dimension share its block, and have an offset.
  const offset =
    entity.type === 'DIMENSION' ? transformDirection(planeOf(entity), entity.point(12)) : ([0, 0, 0] as const);
  plotter.walkBlock(entity.key(2), {
    viewFromWorld: multiply(visit.viewFromWorld, translation(offset)),
    parent: appearance,
  });
};

export const plotTable: Plot = (visit) => {
  const { entity, appearance, plotter } = visit;
  const { document } = plotter;
  const key = [entity.key(2), document.byHandle(entity.key(343)).key(2)].find(
    (name) => document.block(name)?.entities.length,
  );
  if (!key) return plotProxy(visit);
  const worldFromTable = planeAlong(entity.point(10), entity.point(11, X_AXIS), normalOf(entity));
  plotter.walkBlock(key, { viewFromWorld: multiply(visit.viewFromWorld, worldFromTable), parent: appearance });
};

/** A frame of geometric tolerances: a row for each line, and a box for each field. */
export const plotTolerance: Plot = (visit) => {
  const { entity, plotter } = visit;
  const style = new DimensionStyle(visit);
  const height = style.textStyle.height || style.length('TXT');
  const flat = flattened(
    multiply(visit.viewFromWorld, planeAlong(entity.point(10), entity.point(11, X_AXIS), normalOf(entity))),
  );
  for (const [row, fields] of entity.text(1).split('^J').entries()) {
    let x = 0;
    for (const source of fields.split(/%%v/i).filter(Boolean)) {
      const text = new TextBox({ source, style: style.textStyle, height, attachment: 5 }, plotter);
      const [width, y] = [Math.max(text.width, height) + height, -2 * height * row];
      plotter.line(new Path().rect(x, y - height, width, 2 * height), style.pen('CLRD'), flat);
      text.plot(compose(flat, [1, 0, 0, 1, x + width / 2, y]), style.pen('CLRT'));
      x += width;
    }
  }
};
