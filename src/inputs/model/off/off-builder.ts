import type { Context } from '../../../base/context.js';
import { Growable } from '../common/growable.js';
import { checkVertexCount, Elements } from '../polygons/elements.js';
import { packColors } from '../polygons/pack-colors.js';
import type { PolygonModel } from '../polygons/polygon-model.js';

export const SUBJECT = 'The OFF file';

/** What the letters before `OFF` say that each vertex has. */
export interface VertexLayout {
  dimensions: number;
  hasWeight: boolean;
  hasNormal: boolean;
  hasColor: boolean;
  hasUv: boolean;
}

/** Collects vertices and faces from either encoding. */
export class OffBuilder {
  /** The numbers that a vertex has at least. */
  readonly leastValues: number;
  readonly elements: Elements;
  private readonly positions = new Growable(Float64Array);
  private readonly normals = new Growable(Float32Array);
  private readonly vertexColors = new Growable(Float32Array);
  private readonly faceColors = new Growable(Float32Array);

  constructor(
    readonly layout: VertexLayout,
    private readonly context: Context,
  ) {
    this.leastValues = layout.dimensions + (layout.hasWeight ? 1 : 0) + (layout.hasNormal ? 3 : 0);
    this.elements = new Elements(context.budget);
  }

  checkCounts(vertexCount: number, faceCount: number): void {
    checkVertexCount(vertexCount, faceCount === 0, this.context.budget);
  }

  /** Takes the first `count` of `values`. Colours are told by their number, since many files do not announce them. */
  addVertex(values: Float64Array, count: number): void {
    const { dimensions, hasWeight, hasNormal, hasUv } = this.layout;
    const vertex = this.positions.length / 3;
    const weight = hasWeight ? values[dimensions] : 1;
    for (let axis = 0; axis < 3; axis++) this.positions.push(axis < dimensions ? values[axis] / weight : 0);
    for (let k = 3; hasNormal && k > 0; k--) this.normals.push(values[this.leastValues - k]);
    this.addColor(this.vertexColors, vertex, values, this.leastValues, count - (hasUv ? 2 : 0));
  }

  /** Ends the face whose corners were pushed, with the first `count` of `color`. */
  closeFace(color: Float64Array, count: number): void {
    this.addColor(this.faceColors, this.elements.length, color, 0, count);
    this.elements.close();
  }

  finish(): PolygonModel {
    const packed = (colors: Growable<Float32Array>, count: number): Uint32Array | undefined => {
      if (colors.length > 0) colors.padTo(count * 4, Number.NaN);
      return packColors(colors.view(), this.context.warnings);
    };
    return {
      positions: this.positions.view(),
      elements: this.elements,
      normals: this.layout.hasNormal ? { values: this.normals.view() } : undefined,
      vertexColors: packed(this.vertexColors, this.positions.length / 3),
      elementColors: packed(this.faceColors, this.elements.length),
    };
  }

  private addColor(
    colors: Growable<Float32Array>,
    entry: number,
    values: Float64Array,
    from: number,
    to: number,
  ): void {
    if (to <= from) return;
    if (to - from !== 3 && to - from !== 4) {
      const what = to - from === 1 ? 'indices into a colour map' : 'values that are not a colour';
      this.context.warnings.add('unsupported_feature', `${SUBJECT} has ${what}; they are ignored.`);
      return;
    }
    colors.length = Math.min(colors.length, entry * 4);
    colors.padTo(entry * 4, Number.NaN);
    for (let at = from; at < from + 4; at++) colors.push(at < to ? values[at] : Number.NaN);
  }
}

export const missingVertex = (vertex: number, count: number): string =>
  `there is no vertex ${vertex}, since the file has ${count}, counted from 0`;
