import type { Context } from '../../../base/context.js';
import { damagedModel, quote } from '../../../base/errors.js';
import { NO_COLOR } from '../common/colors.js';
import { Growable } from '../common/growable.js';
import { Elements } from '../polygons/elements.js';
import type { PolygonModel } from '../polygons/polygon-model.js';
import { collectColors } from './colors.js';
import { SUBJECT } from './header.js';
import type { Rows } from './rows.js';
import type { Table } from './table.js';

const INDEX_LISTS = ['vertex_indices', 'vertex_index'];

/** Gathers the elements that join vertices: faces, triangle strips and edges. */
export class Connectivity {
  private readonly elements: Elements;
  private readonly colors = new Growable(Uint32Array);
  private readonly textureIndices = new Growable(Uint32Array);
  private readonly uvs = new Growable(Float32Array);
  private readonly uvIndices = new Growable(Uint32Array);

  constructor(
    private readonly rows: Rows,
    private readonly vertexCount: number,
    private readonly context: Context,
  ) {
    this.elements = new Elements(context.budget);
  }

  readFaces(table: Table): void {
    const { elements, uvs, uvIndices } = this;
    const indices = this.indexList(table);
    const texcoords = table.list('texcoord');
    this.readRows(table, () => {
      if (indices.length === 0) return;
      if (texcoords?.length === indices.length * 2) {
        uvs.padTo(2, 0);
        uvIndices.length = Math.min(uvIndices.length, elements.vertices.length);
        uvIndices.padTo(elements.vertices.length, 0);
        for (let i = 0; i < indices.length; i++) uvIndices.push(uvs.length / 2 + i);
        for (let i = 0; i < texcoords.length; i++) uvs.push(texcoords.values[i]);
      }
      for (let i = 0; i < indices.length; i++) this.pushCorner(indices.values[i]);
      elements.close();
    });
  }

  /** An index of -1 begins a new strip. */
  readStrips(table: Table): void {
    const indices = this.indexList(table);
    this.readRows(table, () => {
      const { values } = indices;
      for (let i = 0, start = 0; i < indices.length; i++) {
        if (values[i] === -1) start = i + 1;
        if (i - start < 2) continue;
        const odd = (i - start) & 1;
        const [a, b, c] = [values[i - 2 + odd], values[i - 1 - odd], values[i]];
        if (a === b || b === c || a === c) continue;
        for (const vertex of [a, b, c]) this.pushCorner(vertex);
        this.elements.close();
      }
    });
  }

  readEdges(table: Table): void {
    const names = table.find(['vertex1', 'vertex2'], ['v1', 'v2']);
    const ends = names && table.collect(names, new Float64Array(table.element.count * 2));
    const path = ends ? undefined : this.indexList(table);
    const join = (values: Float64Array, at: number): void => {
      this.pushCorner(values[at]);
      this.pushCorner(values[at + 1]);
      this.elements.close();
    };
    this.readRows(table, (row) => {
      if (ends) join(ends, row * 2);
      for (let i = 0; path && i + 1 < path.length; i++) join(path.values, i);
    });
  }

  finish(textureCount: number): Pick<PolygonModel, 'elements' | 'elementColors' | 'uvs' | 'materialIndices'> {
    const { elements, colors, uvs, uvIndices, textureIndices } = this;
    if (colors.length > 0) colors.padTo(elements.length, NO_COLOR);
    if (uvs.length > 0) uvIndices.padTo(elements.vertices.length, 0);
    if (textureIndices.length > 0) textureIndices.padTo(elements.length, 0);
    return {
      elements,
      // The material after the last texture is the plain one.
      ...(textureIndices.length > 0 && {
        materialIndices: textureIndices.view().map((index) => Math.min(index, textureCount)),
      }),
      ...(colors.length > 0 && { elementColors: colors.view() }),
      ...(uvs.length > 0 && { uvs: { values: uvs.view(), indices: uvIndices.view() } }),
    };
  }

  /** Hands each row's colour and texture to however many elements `onRow` makes of it. */
  private readRows(table: Table, onRow: (row: number) => void): void {
    const { count } = table.element;
    const colorsOfRows = collectColors(table, this.context.warnings);
    const textures = table.find(['texnumber']) && table.collect(['texnumber'], new Float32Array(count));
    const first = this.elements.length;
    const ends = new Uint32Array(colorsOfRows || textures ? count : 0);
    table.read(this.rows, (row) => {
      onRow(row);
      if (row < ends.length) ends[row] = this.elements.length;
    });
    const spread = (values: ArrayLike<number> | undefined, target: Growable<Uint32Array>, fallback: number): void => {
      if (!values) return;
      target.padTo(first, fallback);
      for (let row = 0; row < count; row++) target.padTo(ends[row], values[row]);
    };
    spread(colorsOfRows?.(), this.colors, NO_COLOR);
    spread(textures, this.textureIndices, 0);
  }

  private indexList(table: Table): Growable<Float64Array> {
    const firstList = table.element.properties.find(({ lengthType, name }) => lengthType && name !== 'texcoord');
    const list = table.list(...INDEX_LISTS, ...(firstList ? [firstList.name] : []));
    if (!list)
      throw damagedModel(`${SUBJECT} gives its element ${quote(table.element.name)} no "vertex_indices" list.`);
    return list;
  }

  private pushCorner(vertex: number): void {
    if (vertex >>> 0 !== vertex || vertex >= this.vertexCount) {
      throw this.rows.damaged(`there is no vertex ${vertex}, since the file has ${this.vertexCount}, counted from 0`);
    }
    this.elements.vertices.push(vertex);
  }
}
