import { cached } from '../../../../base/cached.js';
import { DisjointSets } from '../../../../base/disjoint-sets.js';
import type { Budget } from '../../../../base/limits.js';
import { cornerFaces, type Layer, lookUp, type Surface } from '../../scene-graph/surface.js';
import type { Prim } from '../prim.js';
import { type ControlMesh, edgesOf, refine, type Scheme, SHARPEST } from './refine.js';

const MOST_LEVELS = 4;
/** Of all the subdivided meshes of a stage together. */
const MOST_FACES = 250_000;
const BYTES_A_FACE = 1000;

/**
 * Only a scheme that is written counts. The default is Catmull and Clark's, but exporters leave it out of plain polygons.
 * A bilinear one changes no shape.
 */
export function schemeOf(prim: Prim): Scheme | undefined {
  const scheme = prim.type === 'Mesh' ? prim.text('subdivisionScheme') : undefined;
  return scheme === 'catmullClark' || scheme === 'loop' ? scheme : undefined;
}

/** How often meshes with so many corners in all are refined. Each corner makes one face at the first step. */
export function levelsFor(corners: number, budget: Budget): number {
  const fits = (faces: number): boolean =>
    faces <= Math.min(MOST_FACES, budget.limits.triangles / 4) && budget.couldHold(faces * BYTES_A_FACE);
  let levels = 0;
  while (levels < MOST_LEVELS && fits(corners * 4 ** levels)) levels++;
  return levels;
}

const sharpnessOf = (value: number | undefined): number => (value && value > 0 ? Math.min(SHARPEST, value) : 0);

/** A vertex that only one face has stays where it is. */
function pinCorners({ corners, vertexSharpness }: ControlMesh): void {
  const uses = new Uint32Array(vertexSharpness.length);
  for (const vertex of corners) uses[vertex]++;
  for (const vertex of corners) if (uses[vertex] === 1) vertexSharpness[vertex] = SHARPEST;
}

function controlMeshOf({ positions, ...surface }: Surface, prim: Prim): ControlMesh {
  const count = Math.floor(positions.length / 3);
  const [faceSizes, corners] = [Uint32Array.from(surface.faceSizes), Uint32Array.from(surface.corners)];
  const [edgeSharpness, vertexSharpness] = [new Float32Array(corners.length), new Float32Array(count)];
  const mesh = {
    values: positions.subarray(0, count * 3),
    size: 3,
    faceSizes,
    corners,
    edgeSharpness,
    vertexSharpness,
  };
  const list = (name: string): Float64Array => prim.numbers(name) ?? new Float64Array(0);
  const [pinned, pinSharpness] = [list('cornerIndices'), list('cornerSharpnesses')];
  for (const [i, vertex] of pinned.entries()) vertexSharpness[vertex] = sharpnessOf(pinSharpness[i]);
  if ((prim.text('interpolateBoundary') ?? 'edgeAndCorner') === 'edgeAndCorner') pinCorners(mesh);

  const [chain, lengths, sharpnesses] = ['creaseIndices', 'creaseLengths', 'creaseSharpnesses'].map(list);
  const keyOf = (a: number, b: number): number => Math.min(a, b) * count + Math.max(a, b);
  const creases = new Map<number, number>();
  for (let crease = 0, start = 0, edge = 0; crease < lengths.length; start += Math.max(0, lengths[crease++])) {
    for (let at = start + 1; at < Math.min(chain.length, start + lengths[crease]); at++, edge++) {
      // There is a sharpness for each crease, or for each edge.
      creases.set(keyOf(chain[at - 1], chain[at]), sharpnesses[sharpnesses.length === lengths.length ? crease : edge]);
    }
  }
  for (const [corner, next] of creases.size > 0 ? edgesOf(mesh).next.entries() : [])
    edgeSharpness[corner] = sharpnessOf(creases.get(keyOf(corners[corner], corners[next])));
  return mesh;
}

/** An attribute as a mesh of its own, which is cut along its seams. */
function attributeMesh({ values, size, indices }: Layer, shape: ControlMesh, rule: string): ControlMesh {
  const ids = new Map<string, number>();
  const [kept, sharpness, owners]: number[][] = [[], [], []];
  const pieces = new Uint32Array(shape.vertexSharpness.length);
  const corners = shape.corners.map((vertex, corner) => {
    const own = Array.from({ length: size }, (_, k) => values[indices[corner] * size + k] ?? 0);
    return cached(ids, `${vertex} ${own}`, () => {
      kept.push(...own);
      pieces[vertex]++;
      owners.push(vertex);
      return sharpness.push(shape.vertexSharpness[vertex]) - 1;
    });
  });
  const mesh = {
    ...shape,
    values: Float64Array.from(kept),
    size,
    corners,
    vertexSharpness: Float32Array.from(sharpness),
  };
  if (rule === 'all') {
    mesh.vertexSharpness.fill(SHARPEST);
    return { ...mesh, edgeSharpness: mesh.edgeSharpness.map(() => SHARPEST) };
  }
  if (rule !== 'none') pinCorners(mesh);
  const fewestPinned = rule === 'boundaries' ? 2 : rule.startsWith('cornersPlus') ? 3 : Infinity;
  for (const [vertex, owner] of owners.entries())
    if (pieces[owner] >= fewestPinned) mesh.vertexSharpness[vertex] = SHARPEST;
  return mesh;
}

/** Smooth, except across the edges that are still sharp. */
function normalsOf(mesh: ControlMesh): Layer {
  const { values, corners } = mesh;
  const { ofCorner, next, previous, firstCorner, sharpness } = edgesOf(mesh);
  const fans = new DisjointSets(corners.length);
  for (const [corner, edge] of ofCorner.entries()) {
    const other = firstCorner[edge];
    if (sharpness[edge] > 0 || corners[corner] !== corners[next[other]]) continue;
    fans.join(corner, next[other]);
    fans.join(next[corner], other);
  }
  const indices = corners.map((_, corner) => fans.firstOf(corner));
  const normals = new Float32Array(corners.length * 3);
  for (const [corner, fan] of indices.entries()) {
    const [at, to, from] = [corners[corner] * 3, corners[next[corner]] * 3, corners[previous[corner]] * 3];
    for (let k = 0; k < 3; k++) {
      const [i, j] = [(k + 1) % 3, (k + 2) % 3];
      normals[fan * 3 + k] +=
        (values[to + i] - values[at + i]) * (values[from + j] - values[at + j]) -
        (values[to + j] - values[at + j]) * (values[from + i] - values[at + i]);
    }
  }
  return { values: normals, size: 3, indices };
}

function isWellFormed({ positions, corners, faceSizes }: Surface): boolean {
  let total = 0;
  for (let face = 0; face < faceSizes.length; face++) {
    if (!(faceSizes[face] >= 3 && Number.isInteger(faceSizes[face]))) return false;
    total += faceSizes[face];
  }
  for (let i = 0; i < corners.length; i++)
    if (!(corners[i] >= 0 && corners[i] * 3 + 3 <= positions.length)) return false;
  return total === corners.length;
}

/** Nothing if the faces are not all polygons. */
export function subdivided(surface: Surface, prim: Prim, levels: number, budget: Budget): Surface | undefined {
  if (!isWellFormed(surface)) return undefined;
  budget.reserve(surface.corners.length * 4 ** Math.max(0, levels - 1) * BYTES_A_FACE * 0.5, 'meshes');
  const control = controlMeshOf(surface, prim);
  const scheme = schemeOf(prim) === 'loop' && control.faceSizes.every((size) => size === 3) ? 'loop' : 'catmullClark';
  let [shape, faceMaterials] = [control, surface.faceMaterials];
  for (let level = 0; level < levels; level++) {
    const parents =
      scheme === 'loop' ? new Uint32Array(shape.faceSizes.length * 4).map((_, face) => face >> 2) : cornerFaces(shape);
    faceMaterials &&= lookUp(faceMaterials, parents);
    shape = refine(shape, scheme);
  }
  const refined = <Given extends Layer>(layer: Given | undefined): Given | undefined => {
    if (!layer || levels === 0) return layer;
    let mesh = attributeMesh(layer, control, prim.text('faceVaryingLinearInterpolation') ?? 'cornersPlus1');
    for (let level = 0; level < levels; level++) mesh = refine(mesh, scheme);
    return { ...layer, values: mesh.values, indices: mesh.corners };
  };
  const { values: positions, corners, faceSizes } = shape;
  const [uvs, colors] = [refined(surface.uvs), refined(surface.colors)];
  return { positions, corners, faceSizes, faceMaterials, normals: normalsOf(shape), uvs, colors };
}
