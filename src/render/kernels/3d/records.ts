// The world as the kernels hold it. "Stage space" is view space, moved and scaled so that single precision is enough.
import type { Alpha, Primitive, Shading } from '../constants';
import { add, mul } from '../lanes';
import { allocate, allocateZeroed, create, mark, release } from '../memory';
import type { Texture } from './texture';

/** Each pointer is 0 or the start of an array that src/geometry/mesh.ts describes. */
@unmanaged
export class Mesh {
  kind: Primitive;
  vertexCount: i32;
  primitiveCount: i32;
  positions: usize;
  indices: usize;
  normals: usize;
  tangents: usize;
  uvs: usize;
  secondUvs: usize;
  colors: usize;
  /** The least and the greatest corner of its box, as two vertices. */
  box: usize;

  // @inline
  vertexAt(corner: i32): i32 {
    return this.indices ? load<i32>(this.indices + (corner << 2)) : corner;
  }
}

@unmanaged
export class Material {
  color: v128;
  emissive: v128;
  sheen: v128;
  metallic: f32;
  roughness: f32;
  alphaCutoff: f32;
  normalScale: f32;
  occlusionStrength: f32;
  reflectivity: f32;
  transmission: f32;
  ior: f32;
  shading: Shading;
  alpha: Alpha;
  isDoubleSided: i32;
  isTextured: i32;
  colorTexture: Texture;
  metallicRoughnessTexture: Texture;
  normalTexture: Texture;
  occlusionTexture: Texture;
  emissiveTexture: Texture;
}

/** Four columns. */
@unmanaged
export class Matrix {
  x: v128;
  y: v128;
  z: v128;
  w: v128;

  // @inline
  turn(vector: v128): v128 {
    const xy = add(
      mul(this.x, v128.shuffle<f32>(vector, vector, 0, 0, 0, 0)),
      mul(this.y, v128.shuffle<f32>(vector, vector, 1, 1, 1, 1)),
    );
    return add(xy, mul(this.z, v128.shuffle<f32>(vector, vector, 2, 2, 2, 2)));
  }

  // @inline
  move(point: v128): v128 {
    return add(this.turn(point), this.w);
  }
}

@unmanaged
export class Instance {
  mesh: Mesh;
  material: Material;
  /** Primitives have ids that count up through all the instances, from 1. */
  firstId: i32;
  isMirrored: i32;
  /** Sixteen doubles, column by column. */
  exactStageFromMesh: usize;
  stageFromMesh: Matrix;
  normalsFromMesh: Matrix;
}

let instances: usize = 0;
export let instanceCount = 0;

// @inline
export function instanceAt(index: i32): Instance {
  return changetype<Instance>(instances + index * offsetof<Instance>());
}

export function instanceOf(id: i32): Instance {
  let low = 0;
  for (let high = instanceCount - 1; low < high; ) {
    const middle = (low + high + 1) >> 1;
    if (instanceAt(middle).firstId <= id) low = middle;
    else high = middle - 1;
  }
  return instanceAt(low);
}

/** Vertices that no primitive uses are moved onto one that is used, so that they do not count towards any bounds. */
function hideUnusedVertices(mesh: Mesh, corners: i32): void {
  const before = mark();
  const used = allocateZeroed(mesh.vertexCount);
  for (let corner = 0; corner < corners; corner++) store<u8>(used + mesh.vertexAt(corner), 1);
  for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
    if (!load<u8>(used + vertex)) memory.copy(mesh.positions + vertex * 12, mesh.positions + mesh.vertexAt(0) * 12, 12);
  }
  release(before);
}

function boxOf(positions: usize, count: i32): usize {
  let low = v128.load(positions);
  let high = low;
  const last = positions + (count - 1) * 12;
  for (let at = positions + (count & 1) * 12; at < last; at += 24) {
    low = f32x4.pmin(low, f32x4.pmin(v128.load(at), v128.load(at, 12)));
    high = f32x4.pmax(high, f32x4.pmax(v128.load(at), v128.load(at, 12)));
  }
  const box = allocate(28);
  v128.store(box, low);
  v128.store(box, high, 12);
  return box;
}

export function newMesh(
  kind: Primitive,
  vertexCount: i32,
  primitiveCount: i32,
  positions: usize,
  indices: usize,
): usize {
  const mesh = create<Mesh>();
  mesh.kind = kind;
  mesh.vertexCount = vertexCount;
  mesh.primitiveCount = primitiveCount;
  mesh.positions = positions;
  mesh.indices = indices;
  if (indices) hideUnusedVertices(mesh, primitiveCount * (3 - kind));
  mesh.box = boxOf(positions, vertexCount);
  return changetype<usize>(mesh);
}

export function setAttributes(
  address: usize,
  normals: usize,
  tangents: usize,
  uvs: usize,
  secondUvs: usize,
  colors: usize,
): void {
  const mesh = changetype<Mesh>(address);
  mesh.normals = normals;
  mesh.tangents = tangents;
  mesh.uvs = uvs;
  mesh.secondUvs = secondUvs;
  mesh.colors = colors;
}

/** `floats` holds the record's fields from `color` to `ior`, and `textures` its five textures, both in order. */
export function newMaterial(
  floats: usize,
  textures: usize,
  shading: Shading,
  alpha: Alpha,
  isDoubleSided: bool,
): usize {
  const material = create<Material>();
  memory.copy(changetype<usize>(material), floats, offsetof<Material>('shading'));
  memory.copy(changetype<usize>(material) + offsetof<Material>('colorTexture'), textures, 20);
  material.shading = shading;
  material.alpha = alpha;
  material.isDoubleSided = i32(isDoubleSided);
  material.isTextured = i32(v128.any_true(v128.load(textures)) || load<i32>(textures, 16) !== 0);
  return changetype<usize>(material);
}

export function reserveInstances(count: i32): void {
  instances = allocate(f64(count) * offsetof<Instance>());
  instanceCount = 0;
}

/** `matrices` holds stageFromMesh as doubles, and then it and the normals' matrix as floats. */
export function addInstance(mesh: usize, material: usize, firstId: i32, isMirrored: bool, matrices: usize): void {
  const instance = instanceAt(instanceCount++);
  instance.mesh = changetype<Mesh>(mesh);
  instance.material = changetype<Material>(material);
  instance.firstId = firstId;
  instance.isMirrored = i32(isMirrored);
  instance.exactStageFromMesh = matrices;
  instance.stageFromMesh = changetype<Matrix>(matrices + 128);
  instance.normalsFromMesh = changetype<Matrix>(matrices + 192);
}
