// The world as the kernels hold it. "Stage space" is view space, moved and scaled so that single precision is enough.
import type { Alpha, Feature, Primitive, Shading } from '../constants';
import { allocate, allocateZeroed, create, mark, release } from '../memory';
import type { Matrix } from './matrix';
import type { Texture } from './textures/texture';

/** Each pointer is 0 or the start of an array that src/geometry/3d/mesh.ts describes. */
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
  /** The least and the greatest corner of its box, as two vertices. Those of its clusters follow, 32 bytes apart. */
  box: usize;

  // @inline
  vertexAt(corner: i32): i32 {
    return this.indices ? load<i32>(this.indices + (corner << 2)) : corner;
  }
}

/** A texture of a material. Its channels are picked, scaled and offset, and then multiply one of the material's rows. */
// @shared
@unmanaged
export class MaterialMap {
  /** For each place in the row, the channel that it takes, or -1. */
  channels: v128;
  gain: v128;
  offset: v128;
  texture: Texture;
  row: i32;
}

/** Maps can vary the rows from `color` to `translucency`. */
// @shared
@unmanaged
export class Material {
  color: v128;
  emissive: v128;
  /** Metallic, roughness, the share of ambient light that its own map lets in, and transmission. */
  pbrFactors: v128;
  /** The normal, in tangent space. */
  bump: v128;
  /** A colour and a factor; a colour and a roughness. */
  specular: v128;
  sheen: v128;
  /** The clear coat and its roughness; iridescence, and the place of its film between thinnest and thickest. */
  coatings: v128;
  coatBump: v128;
  /** The direction and strength of anisotropy; and the thickness, which is negative if it is to be that of the mesh. */
  anisotropy: v128;
  /** The colour and share of diffuse transmission. */
  translucency: v128;
  /** Of each channel, for a unit of the world. */
  absorption: v128;
  alphaCutoff: f32;
  reflectivity: f32;
  ior: f32;
  /** Of a dielectric, head on. */
  reflectance: f32;
  dispersion: f32;
  filmIor: f32;
  thinnestFilm: f32;
  thickestFilm: f32;
  anisotropyCosine: f32;
  anisotropySine: f32;
  shading: Shading;
  alpha: Alpha;
  isDoubleSided: i32;
  /** It is black, and only its alpha varies: by its texture, or if it has none by the shadows that fall on it. */
  isGroundShadow: i32;
  features: i32;
  maps: usize;
  mapCount: i32;
  /** The map whose coordinates give the tangents, if the mesh has none. */
  tangentTexture: Texture;

  /** Before any map. */
  // @inline
  thickness(): f32 {
    return f32x4.extract_lane(this.anisotropy, 3);
  }

  // @inline
  has(features: Feature): bool {
    return (this.features & features) !== 0;
  }
}

@unmanaged
export class Instance {
  mesh: Mesh;
  material: Material;
  /** Primitives have ids that count up through all the instances, from 1. */
  firstId: i32;
  isMirrored: i32;
  /** It is not part of the world, as the grid and the ground's shadow are not. */
  isHelper: i32;
  /** Sixteen doubles, column by column. */
  exactStageFromMesh: usize;
  stageFromMesh: Matrix;
  normalsFromMesh: Matrix;
}

@unmanaged
class Stage {
  instances: usize;
  instanceCount: i32;
  /** The instance that was last selected. */
  instance: Instance;
}
export const stage = changetype<Stage>(memory.data(offsetof<Stage>(), 16));

// @inline
export function instanceAt(index: i32): Instance {
  return changetype<Instance>(stage.instances + index * offsetof<Instance>());
}

export function instanceOf(id: i32): Instance {
  let low = 0;
  for (let high = stage.instanceCount - 1; low < high; ) {
    const middle = (low + high + 1) >> 1;
    if (instanceAt(middle).firstId <= id) low = middle;
    else high = middle - 1;
  }
  return instanceAt(low);
}

// @inline
export function owns(owner: Instance, id: i32): bool {
  return u32(id - owner.firstId) < u32(owner.mesh.primitiveCount);
}

// @inline
export function selectInstance(id: i32): void {
  if (changetype<usize>(stage.instance) === 0 || !owns(stage.instance, id)) stage.instance = instanceOf(id);
}

export function forgetInstance(): void {
  stage.instance = changetype<Instance>(0);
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

export function reserveInstances(count: i32): void {
  stage.instances = allocate(f64(count) * offsetof<Instance>());
  stage.instanceCount = 0;
}

/** `matrices` holds stageFromMesh as doubles, and then it and the normals' matrix as floats. */
export function addInstance(
  mesh: usize,
  material: usize,
  firstId: i32,
  isMirrored: bool,
  isHelper: bool,
  matrices: usize,
): void {
  const added = instanceAt(stage.instanceCount++);
  added.mesh = changetype<Mesh>(mesh);
  added.material = changetype<Material>(material);
  added.firstId = firstId;
  added.isMirrored = i32(isMirrored);
  added.isHelper = i32(isHelper);
  added.exactStageFromMesh = matrices;
  added.stageFromMesh = changetype<Matrix>(matrices + 128);
  added.normalsFromMesh = changetype<Matrix>(matrices + 192);
}
