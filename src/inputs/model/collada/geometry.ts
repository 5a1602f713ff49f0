import { cached } from '../../../base/cached.js';
import { damagedModel } from '../../../base/errors.js';
import { triangulateWithHoles } from '../../../geometry/3d/triangulate.js';
import { Growable } from '../common/growable.js';
import type { Layer, Surface } from '../scene-graph/surface.js';
import { childOf, childrenOf, type Document, type Element, SUBJECT } from './document.js';

const PRIMITIVES = ['triangles', 'polylist', 'polygons', 'trifans', 'tristrips', 'lines', 'linestrips'];

export const primitivesOf = (mesh: Element): Element[] => mesh.children.filter(({ name }) => PRIMITIVES.includes(name));

/** Visits each face of one `<p>`, as places in its list of `count` corners. */
function forFaces(kind: string, count: number, sizes: Float64Array, visit: (places: number[]) => void): void {
  const run = (start: number, size: number): number[] => {
    const places: number[] = [];
    for (let place = start; place < start + size; place++) places.push(place);
    return places;
  };
  if (kind === 'polygons') visit(run(0, count));
  else if (kind === 'polylist') {
    let start = 0;
    for (const size of sizes) {
      if (!(size >= 0 && start + size <= count))
        throw damagedModel(`${SUBJECT} is damaged: a <p> has too few indices.`);
      visit(run(start, size));
      start += size;
    }
  } else if (kind === 'trifans') for (let i = 2; i < count; i++) visit([0, i - 1, i]);
  else if (kind === 'tristrips') for (let i = 2; i < count; i++) visit(i % 2 ? [i - 1, i - 2, i] : run(i - 2, 3));
  else {
    const size = kind === 'triangles' ? 3 : 2;
    for (let i = 0; i + size <= count; i += kind === 'linestrips' ? 1 : size) visit(run(i, size));
  }
}

/** One attribute of a whole mesh, whose primitives may each take it from another source. */
class JoinedLayer {
  private readonly values = new Growable(Float64Array);
  private readonly indices = new Growable(Float64Array);
  private readonly ranges = new Map<Element, { first: number; count: number }>();
  private range = { first: 0, count: 0 };
  private offset = 0;

  constructor(
    readonly semantic: string,
    private readonly size: number,
    private readonly document: Document,
  ) {}

  use(source: Element | undefined, offset: number): void {
    this.offset = offset;
    this.range = source ? cached(this.ranges, source, () => this.append(source)) : { first: 0, count: 0 };
  }

  /** Adds the corner whose indices start at `at`. */
  add(list: Float64Array, at: number): void {
    this.indices.push(this.entryAt(list, at));
  }

  entryAt(list: Float64Array, at: number): number {
    const index = list[at + this.offset];
    return index >= 0 && index < this.range.count ? this.range.first + index : -1;
  }

  finish(): (Layer & { values: Float64Array }) | undefined {
    return this.values.length > 0
      ? { values: this.values.view(), size: this.size, indices: this.indices.view() }
      : undefined;
  }

  private append(source: Element): { first: number; count: number } {
    const { values, size: stated } = this.document.floats(source);
    const stride = stated > 1 ? stated : this.size;
    const range = { first: this.values.length / this.size, count: Math.floor(values.length / stride) };
    for (let entry = 0; entry < range.count; entry++) {
      for (let k = 0; k < this.size; k++) this.values.push(k < stride ? values[entry * stride + k] : 0);
    }
    return range;
  }
}

const offsetOf = (input: Element | undefined): number => Math.max(0, Math.floor(Number(input?.attributes.offset)) || 0);

/** Each primitive takes the material at its own place in the list. `uvSets` holds the set that each one's textures use. */
export function meshSurface(mesh: Element, uvSets: (string | undefined)[], document: Document): Surface {
  const layers = Object.entries({ POSITION: 3, NORMAL: 3, TEXCOORD: 2, COLOR: 3 }).map(
    ([semantic, size]) => new JoinedLayer(semantic, size, document),
  );
  const [faceSizes, faceMaterials] = [new Growable(Uint32Array), new Growable(Uint32Array)];
  const vertices = childOf(mesh, 'vertices');
  for (const [place, primitive] of primitivesOf(mesh).entries()) {
    const inputs = childrenOf(primitive, 'input');
    const withSemantic = (semantic: string): Element[] =>
      inputs.filter(({ attributes }) => attributes.semantic === semantic);
    for (const layer of layers) {
      const sets = withSemantic(layer.semantic);
      const own =
        sets.find(({ attributes }) => layer.semantic === 'TEXCOORD' && attributes.set === uvSets[place]) ?? sets[0];
      const source = own ? document.find('source', own.attributes.source) : document.input(vertices, layer.semantic);
      layer.use(source, offsetOf(own ?? withSemantic('VERTEX')[0]));
    }
    const stride = inputs.reduce((most, input) => Math.max(most, offsetOf(input) + 1), 1);
    const sizes = document.numbers(childOf(primitive, 'vcount'));
    const addFace = (list: Float64Array, places: number[]): void => {
      for (const corner of places) for (const layer of layers) layer.add(list, corner * stride);
      faceSizes.push(places.length);
      faceMaterials.push(place);
    };
    for (const child of primitive.children.filter(({ name }) => name === 'p' || name === 'ph')) {
      const loops = (child.name === 'p' ? [child] : child.children).map((loop) => document.numbers(loop));
      const counts = loops.map((loop) => Math.floor(loop.length / stride));
      const count = counts.reduce((sum, each) => sum + each, 0);
      if (count > 1000) document.context.budget.reserve(count * 128, 'meshes');
      if (child.name === 'p') forFaces(primitive.name, count, sizes, (places) => addFace(loops[0], places));
      else {
        const list = Float64Array.from(loops.flatMap((loop, i) => [...loop.subarray(0, counts[i] * stride)]));
        const corners = Array.from({ length: count }, (_, corner) => layers[0].entryAt(list, corner * stride));
        const triangles = triangulateWithHoles(layers[0].finish()?.values ?? [], corners, counts);
        for (let at = 0; at < triangles.length; at += 3) addFace(list, triangles.slice(at, at + 3));
      }
    }
  }
  const [positions, normals, uvs, colors] = layers.map((layer) => layer.finish());
  return {
    positions: positions?.values ?? new Float64Array(0),
    corners: positions?.indices ?? [],
    faceSizes: faceSizes.view(),
    faceMaterials: faceMaterials.view(),
    normals,
    uvs,
    colors: colors && { ...colors, areLinear: false },
  };
}
