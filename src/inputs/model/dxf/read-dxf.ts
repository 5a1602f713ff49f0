// The faces and meshes of a DXF file's model space, and the walls of whatever has a thickness.
import { damagedModel, emptyModel } from '../../../base/errors.js';
import { contoursOf } from '../../../geometry/2d/polygons.js';
import { determinant, IDENTITY, transformPoint } from '../../../geometry/3d/mat4.js';
import { add, times, type Vec3 } from '../../../geometry/3d/vec3.js';
import { DxfDocument } from '../../dxf-file/document.js';
import { type Appearance, Layers } from '../../dxf-file/layers.js';
import { type Face, type FaceSet, facesOf, isMesh } from '../../dxf-file/meshes.js';
import { elevationOf, flatOutlineOf } from '../../dxf-file/outlines.js';
import { normalOf, planeOf } from '../../dxf-file/planes.js';
import type { DxfRecord } from '../../dxf-file/record.js';
import { type Place, Walker } from '../../dxf-file/walker.js';
import { NO_COLOR, packColor } from '../common/colors.js';
import { Growable } from '../common/growable.js';
import type { Model, ReadContext } from '../model.js';
import { buildInstances } from '../polygons/build-instances.js';
import { Elements } from '../polygons/elements.js';

const SUBJECT = 'The DXF file';
/** By the value of $INSUNITS. */
const UNITS: Record<number, string> = {
  1: 'inch',
  2: 'foot',
  4: 'millimeter',
  5: 'centimeter',
  6: 'meter',
  13: 'micron',
};
const POINTS_RESERVED = 2 ** 16;
const BYTES_A_POINT = 160;

/** The walls that a line or an outline sweeps. Circles and filled shapes are closed at both ends. */
function extrusionOf(entity: DxfRecord, thickness: number): FaceSet | undefined {
  const outline = flatOutlineOf(entity);
  let base: Vec3[] = [entity.point(10), entity.point(11)];
  if (outline) {
    const [{ left, top, right, bottom }, plane] = [outline.hull(), planeOf(entity)];
    const [contour = []] = contoursOf(outline, Math.max(right - left, bottom - top) / 2000 || 1);
    base = contour.map(([x, y]) => transformPoint(plane, [x, y, elevationOf(entity)]));
  } else if (entity.type !== 'LINE') return undefined;
  const [rise, count] = [times(normalOf(entity), thickness), base.length];
  const isCapped = ['CIRCLE', 'SOLID', 'TRACE'].includes(entity.type);
  const isClosed = isCapped || (entity.type.endsWith('POLYLINE') && entity.number(70) & 1);
  const faces: Face[] = base.slice(isClosed ? 0 : 1).map((_, i) => {
    const next = (i + 1) % count;
    return { corners: [i, next, next + count, i + count] };
  });
  if (isCapped) faces.push({ corners: base.map((_, i) => count - 1 - i) }, { corners: base.map((_, i) => count + i) });
  return { points: [...base, ...base.map((point) => add(point, rise))], faces };
}

function packed({ color, opacity }: Appearance): number {
  return color === 'foreground' ? NO_COLOR : packColor(color[0] * 255, color[1] * 255, color[2] * 255, opacity * 255);
}

class FaceCollector extends Walker {
  readonly positions = new Growable(Float64Array);
  readonly colors = new Growable(Uint32Array);
  readonly elements = new Elements(this.context.budget);
  private triangles = 0;
  private reserved = 0;

  protected visit(entity: DxfRecord, appearance: Appearance, { viewFromWorld, parent }: Place): void {
    const { budget, warnings } = this.context;
    const thickness = entity.number(39);
    const set = isMesh(entity) ? facesOf(entity) : thickness ? extrusionOf(entity, thickness) : undefined;
    if (!set) {
      if (entity.type !== 'ATTDEF') this.leftOut.add(entity.type);
      return;
    }
    if (set.isDamaged)
      warnings.add('damaged_file', `${SUBJECT} has faces whose corners are missing, which are left out.`);
    if (entity.type === 'MESH' && entity.after(71).before(92).number(91))
      warnings.add('unsupported_feature', `${SUBJECT} has a smoothed mesh, which is drawn as its control mesh.`);
    const first = this.positions.length / 3;
    budget.check('triangles', (first + set.points.length) / 3);
    if (first + set.points.length > this.reserved) {
      this.reserved = first + set.points.length + POINTS_RESERVED;
      budget.reserve((this.reserved - first) * BYTES_A_POINT, 'meshes');
    }
    for (const point of set.points) this.positions.append(transformPoint(viewFromWorld, point));
    const isMirrored = determinant(viewFromWorld) < 0;
    for (const { corners, record } of set.faces) {
      if (corners.length < 3) continue;
      const own = record?.number(62, 256) !== 256 && record ? this.layers.appearanceOf(record, parent) : appearance;
      this.triangles += corners.length - 2;
      budget.check('triangles', this.triangles);
      for (const corner of isMirrored ? corners.toReversed() : corners) this.elements.vertices.push(first + corner);
      this.elements.close();
      this.colors.push(packed(own));
    }
  }
}

export function readDxf(bytes: Uint8Array, context: ReadContext): Model {
  const document = new DxfDocument(bytes, context, damagedModel);
  const collector = new FaceCollector(document, context, new Layers(document));
  collector.walk(document.modelSpace, { viewFromWorld: IDENTITY });
  const { positions, elements, colors, leftOut, leftOutNames } = collector;
  if (elements.isEmpty) {
    const rest = leftOut.size ? ` It has ${leftOutNames}. A flat drawing goes to /v1/dxf.` : '';
    throw emptyModel(`${SUBJECT} has no 3D faces or meshes.${rest}`);
  }
  if (leftOut.size)
    context.warnings.add(
      'unsupported_feature',
      `A model shows only faces and meshes, so these are left out: ${leftOutNames}.`,
    );
  const elementColors = colors.view().every((color) => color === NO_COLOR) ? undefined : colors.view();
  const instances = buildInstances({ positions: positions.view(), elements, elementColors }, SUBJECT, context);
  return { format: 'dxf', instances, materials: [], unit: UNITS[document.variable('$INSUNITS').number(70)] };
}
