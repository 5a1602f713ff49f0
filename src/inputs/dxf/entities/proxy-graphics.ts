// An entity of another application may carry a picture of itself, as a list of binary drawing commands.
import type { Affine, Point } from '../../../geometry/2d/affine.js';
import { Path } from '../../../geometry/2d/path.js';
import { type Mat4, multiply, transformDirection } from '../../../geometry/3d/mat4.js';
import { add, cross, dot, length, normalize, subtract, times, type Vec3 } from '../../../geometry/3d/vec3.js';
import { degrees } from '../../../geometry/angle.js';
import { indexedColor, packedColor } from '../../dxf-file/colors.js';
import { arcPath, circlePath, sweepBetween, TURN } from '../../dxf-file/outlines.js';
import { flattened, planeAcross, planeAlong, projected, X_AXIS } from '../../dxf-file/planes.js';
import type { Pen } from '../marks.js';
import type { Plot, Visit } from '../plotter.js';
import { plotPiece, withSymbols } from '../text/format.js';

const HEADER_BYTES = 8;
const Command = {
  circle: 2,
  circleThrough: 3,
  arc: 4,
  arcThrough: 5,
  polyline: 6,
  polygon: 7,
  shell: 9,
  text: 10,
  styledText: 11,
  color: 14,
  fill: 20,
  trueColor: 22,
  pushMatrix: 29,
  pushNormalMatrix: 30,
  popMatrix: 31,
  flatPolyline: 32,
  unicodeText: 36,
  styledUnicodeText: 38,
  ellipse: 44,
};
/** Grids, lines without end, and polylines that are packed in bits. Any other command only sets a state. */
const SHAPES_NOT_READ = [8, 12, 13, 33];

/** Reading past the end throws a RangeError. */
class Fields {
  at = 0;
  constructor(readonly bytes: Buffer) {}

  integer(): number {
    this.at += 4;
    return this.bytes.readInt32LE(this.at - 4);
  }

  real(): number {
    this.at += 8;
    return this.bytes.readDoubleLE(this.at - 8);
  }

  point(): Vec3 {
    return [this.real(), this.real(), this.real()];
  }

  list<T>(read: () => T): T[] {
    const values: T[] = [];
    for (let count = this.integer(); count > 0; count--) values.push(read());
    return values;
  }

  /** It ends in a zero, and is padded to four bytes. */
  string(unit: 1 | 2): Buffer {
    const start = this.at;
    while (this.bytes.readUIntLE(this.at, unit)) this.at += unit;
    const text = this.bytes.subarray(start, this.at);
    this.at = Math.ceil((this.at + unit) / 4) * 4;
    return text;
  }
}

class Player {
  private pen: Pen;
  private isFilled = false;
  private readonly matrices: Mat4[];

  constructor(private readonly visit: Visit) {
    [this.pen, this.matrices] = [visit.pen, [visit.viewFromWorld]];
  }

  play(command: number, fields: Fields): void {
    const { pen, viewFromWorld } = this.visit;
    if (command === Command.color || command === Command.trueColor) {
      const value = fields.integer();
      const indexed = value % 256 ? indexedColor(value) : undefined;
      this.pen = { ...pen, color: (command === Command.color ? indexed : packedColor(value)) ?? pen.color };
    } else if (command === Command.fill) this.isFilled = fields.integer() === 1;
    else if (command === Command.pushMatrix || command === Command.pushNormalMatrix) {
      const rows = Array.from({ length: 16 }, () => fields.real());
      this.matrices.push(
        multiply(
          viewFromWorld,
          rows.map((_, i) => rows[(i % 4) * 4 + (i >> 2)]),
        ),
      );
    } else if (command === Command.popMatrix) this.matrices.length = Math.max(1, this.matrices.length - 1);
    else if (command === Command.polyline || command === Command.flatPolyline)
      this.visit.plotter.line(new Path().polyline(this.points(fields)), this.pen);
    else if (command === Command.polygon) this.area(new Path().polygon(this.points(fields)));
    else if (command === Command.shell) this.shell(fields);
    else if (command === Command.circle || command === Command.arc) this.arc(fields, command === Command.circle);
    else if (command === Command.circleThrough || command === Command.arcThrough)
      this.arcThrough(fields, command === Command.circleThrough);
    else if (command === Command.ellipse) this.ellipse(fields);
    else if (command === Command.text || command === Command.unicodeText)
      this.text(fields, command === Command.text ? 1 : 2, false);
    else if (command === Command.styledText || command === Command.styledUnicodeText)
      this.text(fields, command === Command.styledText ? 1 : 2, true);
    else if (SHAPES_NOT_READ.includes(command)) throw new RangeError();
  }

  private get matrix(): Mat4 {
    return this.matrices[this.matrices.length - 1];
  }

  private points(fields: Fields): Point[] {
    return fields.list(() => projected(this.matrix, fields.point()));
  }

  private area(path: Path): void {
    if (this.isFilled) this.visit.plotter.fill(path, this.pen);
    else this.visit.plotter.line(path, this.pen);
  }

  /** A face with a negative count is a hole in the one before it. */
  private shell(fields: Fields): void {
    const [points, entries] = [this.points(fields), fields.list(() => fields.integer())];
    let path = new Path();
    for (let at = 0; at < entries.length; at += Math.abs(entries[at]) + 1) {
      if (entries[at] > 0) {
        this.area(path);
        path = new Path();
      }
      path.polygon(
        entries
          .slice(at + 1, at + 1 + Math.abs(entries[at]))
          .map((index) => points[index])
          .filter(Boolean),
      );
    }
    this.area(path);
  }

  private planeAt(origin: Vec3, direction: Vec3, normal: Vec3): Affine {
    return flattened(multiply(this.matrix, planeAlong(origin, direction, normalize(normal))));
  }

  private arc(fields: Fields, isWhole: boolean): void {
    const [center, radius, normal] = [fields.point(), fields.real(), fields.point()];
    const start = isWhole ? transformDirection(planeAcross(normal), X_AXIS) : fields.point();
    const sweep = isWhole ? TURN : Math.min(Math.max(fields.real(), -TURN), TURN);
    const path = new Path().append(circlePath([0, 0], radius, 0, sweep), this.planeAt(center, start, normal));
    if (isWhole) this.area(path);
    else this.visit.plotter.line(path, this.pen);
  }

  private arcThrough(fields: Fields, isWhole: boolean): void {
    const [first, second, last] = [fields.point(), fields.point(), fields.point()];
    const [u, v] = [subtract(second, first), subtract(last, first)];
    const normal = cross(u, v);
    const inwards = times(
      add(times(cross(v, normal), dot(u, u)), times(cross(normal, u), dot(v, v))),
      0.5 / dot(normal, normal),
    );
    const [start, end] = [times(inwards, -1), subtract(v, inwards)];
    const sweep = isWhole
      ? TURN
      : sweepBetween(0, Math.atan2(dot(cross(start, end), normalize(normal)), dot(start, end)));
    this.visit.plotter.line(
      circlePath([0, 0], length(inwards), 0, sweep),
      this.pen,
      this.planeAt(add(first, inwards), start, normal),
    );
  }

  private ellipse(fields: Fields): void {
    const [center, normal] = [fields.point(), fields.point()];
    const [major, minor, start, end, angle] = Array.from({ length: 5 }, () => fields.real());
    const axis = transformDirection(planeAcross(normal), [Math.cos(angle), Math.sin(angle), 0]);
    const path = arcPath([0, 0], [major, 0], [0, minor], start, sweepBetween(start, end));
    this.visit.plotter.line(path, this.pen, this.planeAt(center, axis, normal));
  }

  private text(fields: Fields, unit: 1 | 2, isStyled: boolean): void {
    const { entity, plotter } = this.visit;
    const [start, normal, direction] = [fields.point(), fields.point(), fields.point()];
    const early = isStyled ? fields.string(unit) : undefined;
    if (isStyled) fields.at += 8;
    const [height, widthFactor, slant] = fields.point();
    const bytes = early ?? fields.string(unit);
    const text = withSymbols(unit === 2 ? bytes.toString('utf16le') : entity.tags.codePage.decode(bytes)).replace(
      /\p{Cc}/gu,
      ' ',
    );
    plotter.typesetter.count(text);
    const format = {
      font: plotter.typesetter.font('Arial'),
      height,
      widthFactor: widthFactor || 1,
      slant: degrees(slant),
      tracking: 1,
    };
    plotPiece({ text, format }, 0, 0, this.planeAt(start, direction, normal), this.pen, plotter);
  }
}

export const plotProxy: Plot = (visit) => {
  const { entity, plotter } = visit;
  // A proxy's own data follows its picture, in the same code.
  const { tags, from, to } = entity.after(310);
  const chunks: Uint8Array[] = [];
  for (let i = from; i < to && tags.codes[i] === 310; i++) chunks.push(tags.chunk(i));
  const [bytes, before, player] = [Buffer.concat(chunks), plotter.marks.length, new Player(visit)];
  plotter.context.budget.spend('pathPoints', bytes.length / 16);
  const isPicture = bytes.length > HEADER_BYTES && bytes.readUInt32LE(0) <= bytes.length;
  for (let at = HEADER_BYTES; isPicture && at + HEADER_BYTES <= bytes.length; ) {
    const size = bytes.readUInt32LE(at);
    if (size < HEADER_BYTES) break;
    try {
      player.play(bytes.readUInt32LE(at + 4), new Fields(bytes.subarray(at + HEADER_BYTES, at + size)));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      plotter.context.budget.spend('pathPoints', 100);
      plotter.leftOut.add(entity.type);
    }
    at += size;
  }
  if (plotter.marks.length === before) plotter.leftOut.add(entity.type);
};
