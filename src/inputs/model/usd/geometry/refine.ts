// One step of Catmull and Clark's or of Loop's subdivision, with creases and corners that soften at each step.

export type Scheme = 'catmullClark' | 'loop';

/** Sharpness from this up never wears off. */
export const SHARPEST = 10;

/** Faces over vertices that have `size` numbers each, which may be positions, texture coordinates or colours. */
export interface ControlMesh {
  values: Float64Array;
  size: number;
  faceSizes: Uint32Array;
  corners: Uint32Array;
  /** For each corner, of the edge from it to the next. */
  edgeSharpness: Float32Array;
  /** For each vertex. */
  vertexSharpness: Float32Array;
}

export interface Edges {
  count: number;
  /** For each corner: the edge that it starts, the next corner, the one before, and its face. */
  ofCorner: Uint32Array;
  next: Uint32Array;
  previous: Uint32Array;
  faces: Uint32Array;
  /** For each edge: the first corner that starts it, and its sharpness. One that does not join two faces is sharpest. */
  firstCorner: Uint32Array;
  sharpness: Float32Array;
}

export function edgesOf({ values, size, faceSizes, corners, edgeSharpness }: ControlMesh): Edges {
  const [ofCorner, next, previous, faces, firstCorner, uses] = Array.from(
    { length: 6 },
    () => new Uint32Array(corners.length),
  );
  const sharpness = new Float32Array(corners.length);
  const byEnds = new Map<number, number>();
  const vertices = values.length / size;
  for (let face = 0, start = 0; face < faceSizes.length; start += faceSizes[face++]) {
    for (let corner = start; corner < start + faceSizes[face]; corner++) {
      next[corner] = corner + 1 < start + faceSizes[face] ? corner + 1 : start;
      previous[next[corner]] = corner;
      faces[corner] = face;
      const [from, to] = [corners[corner], corners[next[corner]]];
      const key = Math.min(from, to) * vertices + Math.max(from, to);
      const edge = byEnds.get(key) ?? byEnds.size;
      if (uses[edge]++ === 0) {
        byEnds.set(key, edge);
        firstCorner[edge] = corner;
      }
      ofCorner[corner] = edge;
      sharpness[edge] = Math.max(sharpness[edge], edgeSharpness[corner]);
    }
  }
  for (let edge = 0; edge < byEnds.size; edge++) if (uses[edge] !== 2) sharpness[edge] = SHARPEST;
  return { count: byEnds.size, ofCorner, next, previous, faces, firstCorner, sharpness };
}

const softened = (sharpness: number): number => (sharpness >= SHARPEST ? sharpness : Math.max(0, sharpness - 1));

/** The old vertices come first, then one for each edge, and then one for each face unless the scheme is Loop's. */
function refinedValues(mesh: ControlMesh, edges: Edges, isLoop: boolean): Float64Array {
  const { values, size, faceSizes, corners, vertexSharpness } = mesh;
  const count = values.length / size;
  const firstFace = count + edges.count;
  const refined = new Float64Array((firstFace + (isLoop ? 0 : faceSizes.length)) * size);
  const add = (to: number, source: Float64Array, from: number, weight: number): void => {
    for (let k = 0; k < size; k++) refined[to * size + k] += source[from * size + k] * weight;
  };
  const endsOf = (edge: number): number[] => [
    corners[edges.firstCorner[edge]],
    corners[edges.next[edges.firstCorner[edge]]],
  ];

  // A vertex is smooth, on a crease or a corner as it has under two, two or more sharp edges. Where this step wears some
  // off, it is a blend of what it was and what it becomes.
  const [valences, sharpBefore, sharpAfter, fading] = Array.from({ length: 4 }, () => new Float64Array(count));
  for (let edge = 0; edge < edges.count; edge++) {
    const sharpness = edges.sharpness[edge];
    for (const end of endsOf(edge)) {
      valences[end]++;
      if (sharpness > 0) sharpBefore[end]++;
      if (sharpness > 1) sharpAfter[end]++;
      else fading[end] += sharpness;
    }
  }
  const [smooth, creaseBefore, creaseAfter] = Array.from({ length: 3 }, () => new Float64Array(count));
  const neighbourWeights = new Float64Array(count);
  for (let vertex = 0; vertex < count; vertex++) {
    const [own, valence] = [vertexSharpness[vertex], valences[vertex]];
    const [before, after] = [own > 0 ? 3 : sharpBefore[vertex], own > 1 ? 3 : sharpAfter[vertex]];
    const faded = sharpBefore[vertex] - sharpAfter[vertex] + Number(own > 0 && own <= 1);
    const share = faded > 0 ? (fading[vertex] + (own <= 1 ? own : 0)) / faded : 1;
    creaseBefore[vertex] = before === 2 ? share : 0;
    creaseAfter[vertex] = after === 2 ? 1 - share : 0;
    smooth[vertex] = valence === 0 ? 0 : (before < 2 ? share : 0) + (after < 2 ? 1 - share : 0);
    const ring = isLoop ? 5 / 8 - (3 / 8 + Math.cos((2 * Math.PI) / valence) / 4) ** 2 : 2 / valence;
    const taken = smooth[vertex] && smooth[vertex] * ring;
    neighbourWeights[vertex] = taken && taken / valence / (isLoop ? 1 : 2);
    add(vertex, values, vertex, 1 - taken - (creaseBefore[vertex] + creaseAfter[vertex]) / 4);
  }

  for (let edge = 0; edge < edges.count; edge++) {
    const sharpness = edges.sharpness[edge];
    const ends = endsOf(edge);
    for (const [i, end] of ends.entries()) {
      add(count + edge, values, end, 1 / 2 - (1 - Math.min(1, sharpness)) / (isLoop ? 8 : 4));
      const crease = (sharpness > 0 ? creaseBefore[end] : 0) + (sharpness > 1 ? creaseAfter[end] : 0);
      add(end, values, ends[1 - i], neighbourWeights[end] + crease / 8);
    }
  }
  for (let corner = 0; corner < corners.length && !isLoop; corner++)
    add(firstFace + edges.faces[corner], values, corners[corner], 1 / faceSizes[edges.faces[corner]]);
  for (let corner = 0; corner < corners.length; corner++) {
    const [edge, face] = [edges.ofCorner[corner], firstFace + edges.faces[corner]];
    const softness = 1 - Math.min(1, edges.sharpness[edge]);
    if (isLoop) add(count + edge, values, corners[edges.previous[corner]], softness / 8);
    else {
      add(count + edge, refined, face, softness / 4);
      add(corners[corner], refined, face, neighbourWeights[corners[corner]]);
    }
  }
  return refined;
}

/** A face becomes a quadrilateral at each corner, or in Loop's scheme four triangles. They keep the order of the faces. */
export function refine(mesh: ControlMesh, scheme: Scheme): ControlMesh {
  const { size, corners } = mesh;
  const isLoop = scheme === 'loop';
  const edges = edgesOf(mesh);
  const count = mesh.values.length / size;
  const values = refinedValues(mesh, edges, isLoop);
  const faceSizes = new Uint32Array(isLoop ? (corners.length / 3) * 4 : corners.length).fill(isLoop ? 3 : 4);
  const [newCorners, edgeSharpness] = [new Uint32Array(corners.length * 4), new Float32Array(corners.length * 4)];
  for (let corner = 0; corner < corners.length; corner++) {
    const [leaving, arriving] = [edges.ofCorner[corner], edges.ofCorner[edges.previous[corner]]];
    const first = isLoop ? edges.faces[corner] * 12 + (corner % 3) * 3 : corner * 4;
    const last = first + (isLoop ? 2 : 3);
    newCorners[first] = corners[corner];
    newCorners[first + 1] = count + leaving;
    newCorners[last] = count + arriving;
    if (isLoop) newCorners[edges.faces[corner] * 12 + 9 + (corner % 3)] = count + leaving;
    else newCorners[first + 2] = count + edges.count + edges.faces[corner];
    edgeSharpness[first] = softened(edges.sharpness[leaving]);
    edgeSharpness[last] = softened(edges.sharpness[arriving]);
  }
  const vertexSharpness = new Float32Array(values.length / size);
  vertexSharpness.set(mesh.vertexSharpness.map(softened));
  return { values, size, faceSizes, corners: newCorners, edgeSharpness, vertexSharpness };
}
