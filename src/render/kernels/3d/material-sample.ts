// What a material looks like at one point of a triangle, once vertex colours and maps are applied.
import { Alpha } from '../constants';
import { add, all, allW, allX, allY, allZ, first, mix, mul, sub, withW } from '../lanes';
import type { Instance, Material, Mesh } from './records';
import { decode } from './srgb';
import { forgetTaps, mapped, sample, type Texture } from './texture';

/** Linear, with straight alpha. */
export let baseColor = all(0);
export let emission = all(0);
export let metallic: f32 = 0;
export let roughness: f32 = 0;
/** The share of ambient light that the material's own map lets in. */
export let exposure: f32 = 1;
/** With a normal map: its vector, and the u and v of the triangle's first edge and then of its second. */
export let bump = all(0);
export let bumpEdges = all(0);

/** The shares are those of the second and third corners, each in every lane. */
// @inline
export function blendOf(a: v128, b: v128, c: v128, share1: v128, share2: v128): v128 {
  return add(a, add(mul(sub(b, a), share1), mul(sub(c, a), share2)));
}

// @inline
export function has(texture: Texture): bool {
  return changetype<usize>(texture) !== 0;
}

// @inline
export function takeMaterial(material: Material): void {
  baseColor = material.color;
  emission = material.emissive;
  metallic = material.metallic;
  roughness = material.roughness;
  exposure = 1;
}

// @inline
export function vertexColor(mesh: Mesh, vertex: i32): v128 {
  return decode(load<u32>(mesh.colors + (vertex << 2)));
}

// @inline
export function tint(color: v128): void {
  baseColor = mul(baseColor, color);
}

// @inline
export function settleAlpha(material: Material): void {
  if (material.alpha === Alpha.Opaque) baseColor = withW(baseColor, all(1));
  if (material.alpha === Alpha.Mask)
    baseColor = withW(baseColor, v128.and(all(1), f32x4.ge(baseColor, all(material.alphaCutoff))));
}

// @inline
function uvsAt(mesh: Mesh, vertex: i32): v128 {
  const uv = mesh.uvs ? v128.load64_splat(mesh.uvs + (vertex << 3)) : all(0);
  return mesh.secondUvs ? v128.load64_lane(mesh.secondUvs + (vertex << 3), uv, 1) : uv;
}

/** `a`, `b` and `c` are vertices. `slopes` holds how the two shares change to the next pixel across, and then down. */
export function sampleMaterialAt(
  instance: Instance,
  a: i32,
  b: i32,
  c: i32,
  share1: v128,
  share2: v128,
  slopes: v128,
): void {
  const mesh = instance.mesh;
  const material = instance.material;
  takeMaterial(material);
  if (mesh.colors) tint(blendOf(vertexColor(mesh, a), vertexColor(mesh, b), vertexColor(mesh, c), share1, share2));
  if (!material.isTextured) return;
  const start = uvsAt(mesh, a);
  const uv1 = sub(uvsAt(mesh, b), start);
  const uv2 = sub(uvsAt(mesh, c), start);
  const uv = add(start, add(mul(uv1, share1), mul(uv2, share2)));
  const perX = add(mul(uv1, allX(slopes)), mul(uv2, allY(slopes)));
  const perY = add(mul(uv1, allZ(slopes)), mul(uv2, allW(slopes)));
  forgetTaps();
  if (has(material.colorTexture)) tint(sample(material.colorTexture, uv, perX, perY));
  if (has(material.emissiveTexture)) emission = mul(emission, sample(material.emissiveTexture, uv, perX, perY));
  if (has(material.metallicRoughnessTexture)) {
    const texel = sample(material.metallicRoughnessTexture, uv, perX, perY);
    roughness *= first(allY(texel));
    metallic *= first(allZ(texel));
  }
  if (has(material.occlusionTexture))
    exposure = first(mix(all(1), sample(material.occlusionTexture, uv, perX, perY), all(material.occlusionStrength)));
  const bumps = material.normalTexture;
  if (!has(bumps)) return;
  const texel = sample(bumps, uv, perX, perY);
  bump = sub(add(texel, texel), all(1));
  bumpEdges = v128.shuffle<u64>(mapped(bumps, uv1), mapped(bumps, uv2), 0, 2);
}
