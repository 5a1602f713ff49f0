// The boundary to which AutoCAD's XCLIP command cuts a block reference.
import type { Point } from '../../geometry/2d/affine.js';
import { boxAround } from '../../geometry/2d/box.js';
import { Path } from '../../geometry/2d/path.js';
import { fromRows, IDENTITY, type Mat4, multiply, translation, type Vec4 } from '../../geometry/3d/mat4.js';
import { times, type Vec3 } from '../../geometry/3d/vec3.js';
import type { DxfDocument } from '../dxf-file/document.js';
import { projected } from '../dxf-file/planes.js';
import type { DxfRecord } from '../dxf-file/record.js';

/** Two points are opposite corners of a rectangle. */
export function boundaryCorners(points: Vec3[]): Vec3[] {
  if (points.length !== 2) return points;
  const [[left, bottom], [right, top]] = points;
  return [
    [left, bottom, 0],
    [right, bottom, 0],
    [right, top, 0],
    [left, top, 0],
  ];
}

/** `frame` is the boundary as it was drawn. It differs from `region` where the clip keeps what lies outside it. */
export function clipOf(
  insert: DxfRecord,
  viewFromBase: Mat4,
  document: DxfDocument,
): { region: Path; frame: Path } | undefined {
  if (!insert.has(360)) return undefined;
  const filter = document.attached(insert, 'ACAD_FILTER', 'SPATIAL');
  if (!filter.number(71) || filter.points(10).length < 2) return undefined;
  const values = filter.numbers(40).slice(-24);
  const rowAt = (row: number): Vec4 => [values[row * 4], values[row * 4 + 1], values[row * 4 + 2], values[row * 4 + 3]];
  const blockFromBoundary = values.length === 24 ? fromRows(rowAt(0), rowAt(1), rowAt(2), [0, 0, 0, 1]) : IDENTITY;
  const base = document.block(insert.key(2))?.definition.point(10) ?? [0, 0, 0];
  const viewFromBoundary = multiply(viewFromBase, translation(times(base, -1)), blockFromBoundary);
  const inView = (points: Vec3[]): Point[] =>
    boundaryCorners(points).map((point) => projected(viewFromBoundary, point));
  const roundTrip = document.attached(filter, 'ACAD_XREC_ROUNDTRIP');
  const hole = roundTrip
    .after(102, 'ACAD_INVERTEDCLIP_ROUNDTRIP')
    .before(102, 'ACAD_INVERTEDCLIP_ROUNDTRIP_COMPARE')
    .points(10);
  const frame = new Path().polygon(inView(hole.length > 1 ? hole : filter.points(10)));
  if (hole.length < 2) return { region: frame, frame };
  const { left, top, right, bottom } = boxAround(filter.points(10).concat(hole));
  return {
    region: new Path()
      .polygon(
        inView([
          [left, top, 0],
          [right, bottom, 0],
        ]),
      )
      .polygon(inView(hole)),
    frame,
  };
}
