// Percentage-closer soft shadows: the farther what blocks a light is from a point, the wider the shadow map is filtered.
// Every point reads the same pattern of texels, so there is no noise.
import {
  add,
  all,
  allW,
  allX,
  allY,
  allZ,
  div,
  dot,
  first,
  least,
  most,
  mul,
  roundToInt,
  saturate,
  scale,
  sub,
  truncate,
} from '../../lanes';
import { allocate } from '../../memory';
import type { Vectors } from '../shading/vectors';
import { LIFT, type ShadowMap, unshadowed } from './shadow-map';

const SEARCH_TAPS = 32;
const FILTER_TAPS = 48;
/** In texels. A wider penumbra takes more taps, or small things would mottle it. */
const WIDE: f32 = 14;
const WIDE_TAPS = 144;
/** In texels. A narrower penumbra is left to the map's own filter. */
const NARROWEST: f32 = 1.7;
/** A texel may block the light if it lies within the light's cone, with its slope multiplied by this. */
const WIDENED_CONE: f32 = 0.4;
/** The finest level of the pyramid has a cell for each square of 2 to this power texels a side. */
const CELL_BITS = 3;

/** In fours: the x of each tap, then the y, then the distance from the middle. */
const searchTaps = memory.data(SEARCH_TAPS * 12, 16);
const filterTaps = memory.data(FILTER_TAPS * 12, 16);
const wideTaps = memory.data(WIDE_TAPS * 12, 16);
const corners = changetype<Vectors>(memory.data(64, 16));
const normals = changetype<Vectors>(memory.data(64, 16));
const shares = memory.data(16, 16);

/** Vogel's spiral in the unit disc. A power over a half crowds it towards the middle. */
function laySpiral(taps: usize, count: i32, power: f64): void {
  for (let i = 0; i < count; i++) {
    const radius = (f64(i) / (f64(count) - 0.5)) ** power;
    const turn = f64(i) * Math.PI * (3 - Math.sqrt(5));
    const at = taps + (i >> 2) * 48 + ((i & 3) << 2);
    store<f32>(at, f32(radius * Math.cos(turn)));
    store<f32>(at, f32(radius * Math.sin(turn)), 16);
    store<f32>(at, f32(radius), 32);
  }
}
laySpiral(searchTaps, SEARCH_TAPS, 0.8);
laySpiral(filterTaps, FILTER_TAPS, 0.6);
laySpiral(wideTaps, WIDE_TAPS, 0.6);

/** The point in hand, in texels and depth, and how the depth of its surface changes with x and y. */
@unmanaged
class Receiver {
  place: v128;
  slopes: v128;
}
const receiver = changetype<Receiver>(memory.data(offsetof<Receiver>(), 16));

// @inline
function cellsAt(map: ShadowMap, level: i32): i32 {
  return ((map.side - 1) >> (level + CELL_BITS)) + 1;
}

// @inline
function cellAt(map: ShadowMap, level: i32, x: i32, y: i32): usize {
  return load<usize>(map.pyramid + (level << 2)) + ((y * cellsAt(map, level) + x) << 2);
}

// @inline
function sumOf(lanes: v128): f32 {
  return first(add(dot(lanes, all(1)), allW(lanes)));
}

/** Lets a map's shadows soften by `spread` texels for each unit of depth. `planes` takes a plane from stage space to it. */
export function softenShadowMap(address: usize, spread: f32, planes: usize): void {
  const map = changetype<ShadowMap>(address);
  map.spread = spread;
  store<usize>(address, planes, offsetof<ShadowMap>('planesFromStage'));
  map.levelCount = 33 - clz((map.side - 1) >> CELL_BITS);
  map.pyramid = allocate(map.levelCount << 2);
  for (let level = 0; level < map.levelCount; level++) {
    const cells = cellsAt(map, level);
    store<usize>(map.pyramid + (level << 2), allocate(cells * cells * 4));
    for (let y = 0; y < cells; y++)
      for (let x = 0; x < cells; x++)
        store<f32>(
          cellAt(map, level, x, y),
          level ? nearestOfCells(map, level - 1, x * 2, y * 2) : nearestOfTexels(map, x, y),
        );
  }
}

// @inline
function nearestOfTexels(map: ShadowMap, x: i32, y: i32): f32 {
  const right = (x << CELL_BITS) + 4 < map.side ? 16 : 0;
  let nearest = all(0);
  for (let row = y << CELL_BITS, end = min(map.side, (y + 1) << CELL_BITS); row < end; row++) {
    const at = map.depths + ((row * map.side + (x << CELL_BITS)) << 2);
    nearest = f32x4.pmax(nearest, f32x4.pmax(v128.load(at), v128.load(at + right)));
  }
  return first(f32x4.pmax(f32x4.pmax(nearest, allY(nearest)), f32x4.pmax(allZ(nearest), allW(nearest))));
}

/** Of the two by two cells from (x, y), or 0 if they are all off the map. */
function nearestOfCells(map: ShadowMap, level: i32, x: i32, y: i32): f32 {
  const last = cellsAt(map, level) - 1;
  if (x < -1 || y < -1 || x > last || y > last) return 0;
  const upper = cellAt(map, level, 0, max(y, 0));
  const lower = cellAt(map, level, 0, min(y + 1, last));
  const left = max(x, 0) << 2;
  const right = min(x + 1, last) << 2;
  return most(
    most(load<f32>(upper + left), load<f32>(upper + right)),
    most(load<f32>(lower + left), load<f32>(lower + right)),
  );
}

/** How far off, in texels, something may be and still hide a part of the light. Each look at the pyramid narrows it. */
function searchRadius(map: ShadowMap): f32 {
  const depth = first(allZ(receiver.place));
  let radius = least(f32(map.side), (load<f32>(cellAt(map, map.levelCount - 1, 0, 0)) - depth) * map.spread);
  for (let before = 32; radius > NARROWEST; ) {
    const level = min(map.levelCount - 1, 32 - clz(truncate(radius * 2) >> CELL_BITS));
    if (level === before) break;
    const x = truncate(first(receiver.place) - radius) >> (level + CELL_BITS);
    const y = truncate(first(allY(receiver.place)) - radius) >> (level + CELL_BITS);
    const nearest = nearestOfCells(map, level, x, y);
    radius = nearest ? least(radius, (nearest - depth) * map.spread) : 0;
    before = level;
  }
  return radius;
}

/** The depths at four taps, where they rise above the receiver's plane and lie towards the light; and else 0. */
// @inline
function blockersAt(map: ShadowMap, taps: usize, radius: v128): v128 {
  const across = mul(v128.load(taps), radius);
  const down = mul(v128.load(taps, 16), radius);
  const x = roundToInt(f32x4.floor(add(allX(receiver.place), across)));
  const y = roundToInt(f32x4.floor(add(allY(receiver.place), down)));
  const side = i32x4.splat(map.side);
  const isOnMap = i32x4.lt_u(i32x4.max_u(x, y), side);
  const at = i32x4.add(i32x4.splat(i32(map.depths)), v128.and(i32x4.shl(i32x4.add(i32x4.mul(y, side), x), 2), isOnMap));
  const two = v128.load32_lane(i32x4.extract_lane(at, 1), v128.load32_zero(i32x4.extract_lane(at, 0)), 1);
  const depths = v128.load32_lane(i32x4.extract_lane(at, 3), v128.load32_lane(i32x4.extract_lane(at, 2), two, 2), 3);
  const plane = add(mul(across, allX(receiver.slopes)), mul(down, allY(receiver.slopes)));
  const cone = mul(v128.load(taps, 32), scale(radius, WIDENED_CONE / map.spread));
  const lowest = add(allZ(receiver.place), f32x4.pmax(plane, cone));
  return v128.and(depths, v128.and(isOnMap, f32x4.gt(depths, lowest)));
}

/** The penumbra's radius in texels, or 0 if nothing is in the way, or -1 if everything is. */
function penumbraRadius(map: ShadowMap, searched: f32): f32 {
  let weights = all(0);
  let radii = all(0);
  let isCovered = i32x4.splat(-1);
  for (let taps = searchTaps; taps < searchTaps + SEARCH_TAPS * 12; taps += 48) {
    const depths = blockersAt(map, taps, all(searched));
    const isBlocked = f32x4.gt(depths, all(0));
    const reach = f32x4.pmax(all(0), scale(sub(depths, allZ(receiver.place)), map.spread));
    // Only a blocker whose penumbra reaches the point counts, and the nearest count most, which keeps contacts sharp.
    const width = add(reach, all(1));
    const within = saturate(scale(sub(all(1.2), div(scale(v128.load(taps, 32), searched), width)), 3));
    const weight = v128.and(div(within, width), isBlocked);
    weights = add(weights, weight);
    radii = add(radii, mul(weight, reach));
    isCovered = v128.and(isCovered, isBlocked);
  }
  return i32x4.all_true(isCovered) ? -1 : sumOf(radii) / most(1e-20, sumOf(weights));
}

function filtered(map: ShadowMap, radius: f32): f32 {
  let blocked = all(0);
  const count = radius > WIDE ? WIDE_TAPS : FILTER_TAPS;
  for (let taps = radius > WIDE ? wideTaps : filterTaps, end = taps + count * 12; taps < end; taps += 48)
    blocked = add(blocked, v128.and(all(1), f32x4.gt(blockersAt(map, taps, all(radius)), all(0))));
  return 1 - sumOf(blocked) / f32(count);
}

/** False if the point is behind the light, or too far to its side to matter. */
function placeReceiver(map: ShadowMap, point: v128, normal: v128): bool {
  const matrix = map.mapFromStage;
  const projected = matrix.move(add(point, mul(normal, scale(allW(matrix.move(point)), map.texelSize * LIFT))));
  receiver.place = div(projected, allW(projected));
  const planes = map.planesFromStage;
  const plane = sub(planes.turn(normal), mul(planes.w, dot(normal, point)));
  // A surface that the light grazes would have slopes without end.
  const steepest = all(4 / map.spread);
  receiver.slopes = f32x4.pmin(steepest, f32x4.pmax(f32x4.neg(steepest), f32x4.neg(div(plane, allZ(plane)))));
  return first(allW(projected)) > 0 && (i32x4.bitmask(f32x4.lt(f32x4.abs(receiver.place), all(1e5))) & 7) === 7;
}

/** The share of a light that reaches each of four points. `lit` has a bit for each that faces it; the others get any. */
export function lightThrough(map: ShadowMap, position: Vectors, normal: Vectors, lit: i32): v128 {
  v128.store(shares, unshadowed(map, position, normal));
  for (let left = map.spread ? lit : 0; left; left &= left - 1) {
    const lane = ctz(left);
    if (!placeReceiver(map, position.lane(lane), normal.lane(lane))) continue;
    const searched = searchRadius(map);
    const radius: f32 = searched > NARROWEST ? penumbraRadius(map, searched) : 0;
    if (radius > NARROWEST) store<f32>(shares + (lane << 2), filtered(map, radius));
  }
  return v128.load(shares);
}

/** Whether the three corners of a small triangle get about the same share of the light. */
export function isOutOfPenumbra(map: ShadowMap, a: v128, b: v128, c: v128, normal: v128): bool {
  if (!map.spread) return true;
  corners.gather(a, b, c, a);
  normals.gather(normal, normal, normal, normal);
  const light = lightThrough(map, corners, normals, 7);
  return !(i32x4.bitmask(f32x4.gt(f32x4.abs(sub(light, allX(light))), all(0.015))) & 7);
}
