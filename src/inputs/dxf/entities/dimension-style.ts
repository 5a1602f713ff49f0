// The settings of a dimension or a leader, and the arrows that they end in.
import type { Point } from '../../../geometry/2d/affine.js';
import { Path } from '../../../geometry/2d/path.js';
import { type Mat4, multiply } from '../../../geometry/3d/mat4.js';
import { indexedColor } from '../../dxf-file/colors.js';
import { circlePath } from '../../dxf-file/outlines.js';
import { flattened, fromAxes } from '../../dxf-file/planes.js';
import type { DxfRecord } from '../../dxf-file/record.js';
import type { Pen } from '../marks.js';
import type { Visit } from '../plotter.js';
import type { TextStyle } from '../text/typesetter.js';

/** By AutoCAD's names, without their DIM: the group code in a style, and the default. */
const SETTINGS = {
  SCALE: [40, 1],
  ASZ: [41, 0.18],
  EXO: [42, 0.0625],
  EXE: [44, 0.18],
  RND: [45, 0],
  TIH: [73, 0],
  SE1: [75, 0],
  SE2: [76, 0],
  TAD: [77, 0],
  ZIN: [78, 0],
  TXT: [140, 0.18],
  TSZ: [142, 0],
  LFAC: [144, 1],
  GAP: [147, 0.09],
  CLRD: [176, 0],
  CLRE: [177, 0],
  CLRT: [178, 0],
  ADEC: [179, 0],
  DEC: [271, 4],
  LUNIT: [277, 2],
  DSEP: [278, 46],
} as const;
type Setting = keyof typeof SETTINGS;

const [POST, TEXT_STYLE] = [3, 340];
export const ArrowCode = { leader: 341, dimension: 342 };

export class DimensionStyle {
  private readonly row: DxfRecord;
  /** For each code that the entity overrides, where its value is. */
  private readonly overrides = new Map<number, number>();

  constructor(private readonly visit: Visit) {
    const { entity, plotter } = visit;
    this.row = plotter.document.row('DIMSTYLE', entity.key(3) || 'STANDARD');
    const { tags, from, to } = entity.extended('ACAD').after(1000, 'DSTYLE');
    for (let i = from + 2; i + 1 < to && tags.codes[i] === 1070; i += 2) this.overrides.set(tags.number(i), i + 1);
  }

  number(name: Setting): number {
    const [code, fallback] = SETTINGS[name];
    const [{ entity, plotter }, index] = [this.visit, this.overrides.get(code)];
    if (index !== undefined) return entity.tags.number(index);
    if (this.row.type) return this.row.number(code, fallback);
    const variable = plotter.document.variable(`$DIM${name}`);
    return variable.number(40, variable.number(70, fallback));
  }

  length(name: Setting): number {
    return this.number(name) * (this.number('SCALE') || 1);
  }

  pen(name: 'CLRD' | 'CLRE' | 'CLRT'): Pen {
    const index = this.number(name);
    return index % 256 ? { ...this.visit.pen, color: indexedColor(index) } : this.visit.pen;
  }

  /** What stands around a measurement, which is `<>` in it. */
  get template(): string {
    const given = this.text(POST);
    return given.includes('<>') ? given : `<>${given}`;
  }

  get textStyle(): TextStyle {
    return this.visit.plotter.typesetter.style(this.referent(TEXT_STYLE));
  }

  /** The name of a block, or nothing for the filled arrow. */
  arrow(code: number): string {
    return code === ArrowCode.dimension && this.number('TSZ') ? '_OBLIQUE' : this.referent(code).key(2);
  }

  private referent(code: number): DxfRecord {
    return this.visit.plotter.document.byHandle(this.text(code).trim().toUpperCase());
  }

  private text(code: number): string {
    const index = this.overrides.get(code);
    return index === undefined ? this.row.text(code) : this.row.tags.text(index);
  }
}

export interface Arrow {
  block: string;
  size: number;
  pen: Pen;
}

/** With its tip at `tip`, coming from `from`, both in the plane of `viewFromPlane`. */
export function plotArrow(
  { block, size, pen }: Arrow,
  tip: Point,
  from: Point,
  viewFromPlane: Mat4,
  visit: Visit,
): void {
  const { plotter, appearance } = visit;
  const scale = size / Math.hypot(tip[0] - from[0], tip[1] - from[1]);
  if (!(scale > 0 && scale < Infinity) || block === '_NONE') return;
  const [x, y] = [(tip[0] - from[0]) * scale, (tip[1] - from[1]) * scale];
  const viewFromWorld = multiply(viewFromPlane, fromAxes([x, y, 0], [-y, x, 0], [0, 0, size], [...tip, 0]));
  const viewFromArrow = flattened(viewFromWorld);
  const color = pen.color === 'background' ? appearance.color : pen.color;
  if (plotter.document.block(block)?.entities.length)
    plotter.walkBlock(block, { viewFromWorld, parent: { ...appearance, color } });
  else if (/OBLIQUE|TICK/.test(block)) plotter.line(new Path().moveTo(-0.5, -0.5).lineTo(0.5, 0.5), pen, viewFromArrow);
  else if (block.includes('DOT')) plotter.fill(circlePath([0, 0], 0.25), pen, viewFromArrow);
  else
    plotter.fill(
      new Path()
        .moveTo(0, 0)
        .lineTo(-1, 1 / 6)
        .lineTo(-1, -1 / 6)
        .close(),
      pen,
      viewFromArrow,
    );
}
