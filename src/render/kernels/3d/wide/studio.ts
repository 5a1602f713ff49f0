// Shades four points of an opaque, physical material under the studio's lights, one in each lane. It is what an
// uploaded model spends its time on; `shade.ts` gives the same colours one at a time, and covers every other case.
import { add, all, mix, mul, saturate, scale, sub } from '../../lanes';
import { ambient, groupAt, type LightGroup } from '../lights';
import type { Material } from '../records';
import { ceilingShare, mirrored, ROOM, sheenShare, softBox, specularResponse, toneMapped } from '../response';
import type { Vectors } from './vectors';

/** The inputs, which mean what those of `hit.ts` and `material-sample.ts` do. */
export const normal = changetype<Vectors>(memory.data(48, 16));
export const toEye = changetype<Vectors>(memory.data(48, 16));
export const baseColors = changetype<Vectors>(memory.data(48, 16));
export const emissions = changetype<Vectors>(memory.data(48, 16));
/** Metallic, roughness and exposure. */
export const finishes = changetype<Vectors>(memory.data(48, 16));

const reflected = changetype<Vectors>(memory.data(48, 16));
const color = changetype<Vectors>(memory.data(48, 16));
/** For each of three lights, the cosine to the normals and the glow of its soft box. */
const direct = changetype<Vectors>(memory.data(48, 16));
const glow = changetype<Vectors>(memory.data(48, 16));
const results = memory.data(64, 16);

// @inline
export function studioColor(lane: i32): v128 {
  return v128.load(results + (lane << 4));
}

// @inline
export function spreadMaterial(material: Material): void {
  baseColors.spread(changetype<usize>(material) + offsetof<Material>('color'));
  emissions.spread(changetype<usize>(material) + offsetof<Material>('emissive'));
  finishes.set(all(material.metallic), all(material.roughness), all(1));
}

// @inline
function storeResults(): void {
  const lowest = f32x4.pmin(f32x4.pmin(color.x, color.y), color.z);
  const highest = f32x4.pmax(f32x4.pmax(color.x, color.y), color.z);
  const red = saturate(toneMapped(color.x, lowest, highest));
  const green = saturate(toneMapped(color.y, lowest, highest));
  const blue = saturate(toneMapped(color.z, lowest, highest));
  const redGreenLow = v128.shuffle<f32>(red, green, 0, 4, 1, 5);
  const redGreenHigh = v128.shuffle<f32>(red, green, 2, 6, 3, 7);
  const blueAlphaLow = v128.shuffle<f32>(blue, all(1), 0, 4, 1, 5);
  const blueAlphaHigh = v128.shuffle<f32>(blue, all(1), 2, 6, 3, 7);
  v128.store(results, v128.shuffle<u64>(redGreenLow, blueAlphaLow, 0, 2));
  v128.store(results, v128.shuffle<u64>(redGreenLow, blueAlphaLow, 1, 3), 16);
  v128.store(results, v128.shuffle<u64>(redGreenHigh, blueAlphaHigh, 0, 2), 32);
  v128.store(results, v128.shuffle<u64>(redGreenHigh, blueAlphaHigh, 1, 3), 48);
}

/** `channel` is 0, 4 or 8, as in the address of a float. */
// @inline
function channelOf(material: Material, channel: usize, facing: v128, sheen: v128, height: v128, lit: v128): v128 {
  const lamps = changetype<usize>(groupAt(0)) + offsetof<LightGroup>('color0') + channel;
  const around = changetype<usize>(ambient) + channel;
  const base = v128.load(changetype<usize>(baseColors) + (channel << 2));
  const sheenColor = v128.load32_splat(changetype<usize>(material) + offsetof<Material>('sheen') + channel);
  const matte = add(mul(base, sub(all(1), finishes.x)), mul(sheenColor, sheen));
  const even = add(v128.load32_splat(around), normal.dotOne(around + 16, 16));
  const diffuse = add(mul(even, finishes.z), mul(direct.dotOne(lamps, 16), lit));
  const room = mix(v128.load32_splat(ROOM + channel), v128.load32_splat(ROOM + channel, 16), height);
  const response = specularResponse(mix(all(0.04), base, finishes.x), facing, finishes.y);
  const glossy = mul(mul(response, add(room, glow.dotOne(lamps, 16))), finishes.z);
  return add(add(mul(matte, diffuse), glossy), v128.load(changetype<usize>(emissions) + (channel << 2)));
}

/** For `studioColor`. */
export function shadeFour(material: Material): void {
  const roughness = finishes.y;
  const facing = saturate(normal.dot(toEye));
  reflected.set(
    mirrored(normal.x, toEye.x, facing, roughness),
    mirrored(normal.y, toEye.y, facing, roughness),
    mirrored(normal.z, toEye.z, facing, roughness),
  );
  const lights = changetype<usize>(groupAt(0));
  direct.set(
    saturate(normal.dotOne(lights, 16)),
    saturate(normal.dotOne(lights + 4, 16)),
    saturate(normal.dotOne(lights + 8, 16)),
  );
  glow.set(
    softBox(reflected.dotOne(lights, 16), roughness),
    softBox(reflected.dotOne(lights + 4, 16), roughness),
    softBox(reflected.dotOne(lights + 8, 16), roughness),
  );
  const height = ceilingShare(reflected.y, roughness);
  const sheen = sheenShare(facing);
  const lit = add(scale(finishes.z, 0.7), all(0.3));
  color.set(
    channelOf(material, 0, facing, sheen, height, lit),
    channelOf(material, 4, facing, sheen, height, lit),
    channelOf(material, 8, facing, sheen, height, lit),
  );
  storeResults();
}
