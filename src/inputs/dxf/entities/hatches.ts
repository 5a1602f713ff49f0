import { quote } from '../../../base/errors.js';
import { type Affine, multiply, rotation, translation } from '../../../geometry/2d/affine.js';
import type { Path } from '../../../geometry/2d/path.js';
import { cosSin, degrees } from '../../../geometry/angle.js';
import { colorOf, packedColor, trueColor } from '../../dxf-file/colors.js';
import { flatPlaneOf } from '../../dxf-file/planes.js';
import type { DxfRecord } from '../../dxf-file/record.js';
import type { Gradient, LineFamily } from '../marks.js';
import { extentsOf } from '../path-measures.js';
import { inView, type Plot } from '../plotter.js';
import { boundaryOf } from './hatch-boundary.js';

const MOST_DASHES = 64;

function gradientOf(tags: DxfRecord, boundary: Path, viewFromPath: Affine): Gradient | undefined {
  if (!tags.number(450)) return undefined;
  const [first = trueColor(0), second = trueColor(0xffffff)] = tags.split(463).map((stop) => colorOf(stop, 63, 421));
  const [name, angle] = [tags.key(470), degrees(tags.number(460))];
  const { left, top, right, bottom } = extentsOf(inView(boundary, rotation(-angle)));
  const [width, height] = [right - left, bottom - top];
  const [outer, inner] = name.startsWith('INV') ? [second, first] : [first, second];
  const placed = (own: Affine): Affine => multiply(viewFromPath, rotation(angle), own);
  if (!/SPHERICAL|CURVED/.test(name)) {
    const colors = name.includes('CYLINDER') ? [outer, inner, outer] : [outer, inner];
    return { isRadial: false, colors, viewFromGradient: placed([width, 0, 0, width, left, top]) };
  }
  const isCentred = !/HEMI|CURVED/.test(name);
  const radius = Math.hypot(width / 2, isCentred ? height / 2 : height);
  const viewFromGradient = placed([radius, 0, 0, radius, left + width / 2, isCentred ? top + height / 2 : top]);
  return { isRadial: true, colors: [inner, outer], viewFromGradient };
}

/** The file gives them already scaled and turned. */
const familiesOf = (pattern: DxfRecord): LineFamily[] =>
  pattern.split(53).map((line) => ({
    through: [line.number(43), line.number(44)],
    direction: cosSin(line.number(53)),
    step: [line.number(45), line.number(46)],
    dashes: line.numbers(49).slice(0, MOST_DASHES),
  }));

export const plotHatch: Plot = ({ entity, pen: dashed, viewFromWorld, plotter }) => {
  const isPolygon = entity.type === 'MPOLYGON';
  const [pen, rest] = [{ ...dashed, dashes: undefined }, entity.after(91)];
  const loops = rest.before(75).before(76).before(98);
  const pattern = rest.slice(loops.to);
  const path = boundaryOf(loops, pattern.number(75), plotter.context.budget);
  const offset = isPolygon ? translation(pattern.number(11), pattern.number(21)) : translation(0, 0);
  const viewFromPath = multiply(flatPlaneOf(entity, viewFromWorld, entity.before(91).number(30)), offset);
  const families = familiesOf(pattern);
  const gradient = gradientOf(pattern.after(450), path, viewFromPath);
  if (entity.number(isPolygon ? 71 : 70) || gradient) {
    const color = isPolygon && pattern.number(63) % 256 ? colorOf(pattern, 63, 421) : pen.color;
    plotter.fill(path, { ...pen, color }, viewFromPath, gradient);
  } else if (families.length) {
    const behind = packedColor(entity.extended('HATCHBACKGROUNDCOLOR').number(1071));
    if (behind) plotter.fill(path, { ...pen, color: behind }, viewFromPath);
    plotter.add({ kind: 'pattern', path, viewFromPath, families, pen, box: extentsOf(inView(path, viewFromPath)) });
  } else if (!isPolygon) {
    const message = `The file does not define the hatch pattern ${quote(entity.name(2))}, so its area is shaded.`;
    plotter.context.warnings.add('missing_reference', message);
    plotter.fill(path, { ...pen, opacity: pen.opacity / 5 }, viewFromPath);
  }
  if (isPolygon) plotter.line(path, dashed, viewFromPath);
};
