import type { Context } from '../../../base/context.js';
import { emptyModel } from '../../../base/errors.js';
import type { Warnings } from '../../../base/warnings.js';
import { gather, groupByKey, mergeCorners, sequence } from '../../../geometry/3d/corners.js';
import type { Mesh } from '../../../geometry/3d/mesh.js';
import { CORNERS } from '../../../geometry/3d/mesh.js';
import { recentre } from '../../../geometry/3d/recentre.js';
import { isUniform, PLAIN_MATERIAL } from '../common/colors.js';
import { allFinite, finitePrimitives } from '../common/non-finite.js';
import type { ModelInstance } from '../model.js';
import { assignMaterial, isTextured } from './assign-material.js';
import type { Primitives } from './elements.js';
import { buildPointCloud } from './point-cloud.js';
import type { Attribute, PolygonModel } from './polygon-model.js';
import { normalizeAll, shadingNormals } from './shading-normals.js';
import { smoothNormals } from './smooth-normals.js';
import { withTwinsOneSided } from './two-sided.js';

type Kind = Mesh['kind'];
type Part = Omit<ModelInstance, 'worldFromMesh'>;

const KINDS: Kind[] = ['triangles', 'lines', 'points'];

/** An instance for each kind of primitive and material. `subject` names the file in messages. */
export function buildInstances(model: PolygonModel, subject: string, context: Context): ModelInstance[] {
  model.elements.spendBudget();
  if (model.positions.length === 0) throw emptyModel(`${subject} is empty: it holds no vertices.`);
  const instances = model.elements.length > 0 ? buildElements(model, context) : buildPointCloud(model, context);
  if (instances.length === 0) throw emptyModel(`${subject} has nothing to draw but non-finite vertices.`);
  return instances;
}

function buildElements(given: PolygonModel, { warnings }: Context): ModelInstance[] {
  const { positions, worldFromMesh } = recentre(given.positions, given.elements.vertices.view());
  const maySidesDiffer =
    given.materialIndices || given.elementColors || (given.uvs && given.materials?.some(isTextured));
  const model = maySidesDiffer ? withTwinsOneSided(given, positions) : given;
  const areFinite = allFinite(positions);
  return KINDS.flatMap((kind) => {
    let primitives = model.elements.primitives(kind, positions);
    if (!areFinite) {
      const indices = select(model.elements.vertices.view(), primitives.corners);
      primitives = pick(primitives, kind, finitePrimitives({ kind, positions, indices }, warnings));
    }
    if (primitives.count === 0) return [];
    return buildParts(model, kind, primitives, positions, warnings).map((part) => ({ ...part, worldFromMesh }));
  });
}

const select = (values: Uint32Array, picks?: Uint32Array): Uint32Array => (picks ? gather(values, 1, picks) : values);

function pick({ count, corners, owners }: Primitives, kind: Kind, picks: Uint32Array): Primitives {
  const size = CORNERS[kind];
  return {
    count: picks.length,
    corners: gather(corners ?? sequence(count * size), size, picks),
    owners: owners ? gather(owners, 1, picks) : picks,
  };
}

/** Normals are found before the split by material, so that a change of material leaves no seam in the shading. */
function buildParts(
  model: PolygonModel,
  kind: Kind,
  all: Primitives,
  positions: Float32Array,
  warnings: Warnings,
): Part[] {
  const { materials = [PLAIN_MATERIAL] } = model;
  const size = CORNERS[kind];
  const materialIndices = materials.length > 1 ? model.materialIndices : undefined;
  const sorted = materialIndices && groupByKey(select(materialIndices, all.owners), materials.length);
  const { count, corners, owners } = sorted ? pick(all, kind, sorted.order) : all;
  const starts = sorted?.starts ?? [0, count];

  const vertices = select(model.elements.vertices.view(), corners);
  const entriesOf = ({ indices }: Attribute): Uint32Array => (indices ? select(indices, corners) : vertices);
  const perCorner = (perElement: Uint32Array): Uint32Array => repeatEach(select(perElement, owners), size);

  const isSurface = kind === 'triangles';
  if (isSurface && model.normals) normalizeAll(model.normals.values);
  const given = isSurface && model.normals && { normals: model.normals.values, indices: entriesOf(model.normals) };
  const groups = model.smoothingGroups && select(model.smoothingGroups, owners);
  const hasUvs = isSurface && materials.some(isTextured);
  const uvs = hasUvs && model.uvs ? { values: model.uvs.values, indices: entriesOf(model.uvs) } : undefined;
  const colors = cornerColors(model, vertices, perCorner, warnings);
  if (isSurface && !given && !uvs && !colors && !materialIndices) {
    const { normals, indices, sources } = smoothNormals(positions, vertices, groups);
    const mesh: Mesh = {
      kind,
      positions: indices === vertices ? positions : gather(positions, 3, sources),
      indices,
      normals,
    };
    return [assignMaterial(mesh, materials[0], undefined, warnings)];
  }
  const normals = isSurface ? shadingNormals(positions, vertices, given || undefined, groups) : undefined;

  // With the material among the keys, each material's vertices come out as one run.
  const keys = [normals?.indices, uvs?.indices, colors, materialIndices && perCorner(materialIndices)];
  const otherKeys = keys.filter((key): key is Uint32Array => key !== undefined && key !== vertices);
  const merged = mergeCorners(vertices, positions.length / 3, otherKeys);

  const parts: Part[] = [];
  for (let index = 0; index + 1 < starts.length; index++) {
    const [from, to] = [starts[index] * size, starts[index + 1] * size];
    if (from === to) continue;
    const first = merged.indices[from];
    const samples = merged.samples.subarray(first, to < vertices.length ? merged.indices[to] : undefined);
    const indices = merged.indices.subarray(from, to);
    for (let i = 0; first > 0 && i < indices.length; i++) indices[i] -= first;
    const mesh: Mesh = { kind, indices, positions: gather(positions, 3, gather(vertices, 1, samples)) };
    if (normals) mesh.normals = gather(normals.normals, 3, gather(normals.indices, 1, samples));
    if (uvs && isTextured(materials[index])) {
      const entries = gather(uvs.indices, 1, samples);
      if (!model.uvs?.indices || hasCoordinates(entries, warnings)) mesh.uvs = flipped(gather(uvs.values, 2, entries));
    }
    parts.push(assignMaterial(mesh, materials[index], colors && gather(colors, 1, samples), warnings));
  }
  return parts;
}

/** Whether any corner of a textured part has texture coordinates. Warns if only some do. */
function hasCoordinates(entries: Uint32Array, warnings: Warnings): boolean {
  if (!entries.some(Boolean)) return false;
  if (entries.includes(0)) {
    warnings.add('missing_uvs', 'Some textured faces have no texture coordinates, and show a corner of the texture.');
  }
  return true;
}

function repeatEach(values: Uint32Array, times: number): Uint32Array {
  const repeated = new Uint32Array(values.length * times);
  for (let i = 0, to = 0; i < values.length; i++) for (let k = 0; k < times; k++) repeated[to++] = values[i];
  return repeated;
}

/** Of a file that has both, vertex colours are taken unless they are all alike, which marks them as a placeholder. */
function cornerColors(
  { vertexColors, elementColors }: PolygonModel,
  vertices: Uint32Array,
  perCorner: (perElement: Uint32Array) => Uint32Array,
  warnings: Warnings,
): Uint32Array | undefined {
  if (elementColors && (!vertexColors || isUniform(vertexColors))) return perCorner(elementColors);
  if (elementColors && !isUniform(elementColors)) {
    warnings.add('unsupported_feature', 'The colours of the faces are left out, in favour of those of the vertices.');
  }
  return vertexColors && gather(vertexColors, 1, vertices);
}

/** Moves the origin to the top left, in place. */
function flipped(uvs: Float32Array): Float32Array {
  for (let i = 0; i < uvs.length; i += 2) {
    const isUsable = Number.isFinite(uvs[i] + uvs[i + 1]);
    uvs[i] = isUsable ? uvs[i] : 0;
    uvs[i + 1] = isUsable ? 1 - uvs[i + 1] : 0;
  }
  return uvs;
}
