// Four triangles of one instance, one in each lane, and where four rays meet them. Meeting a ray with the triangle's
// plane makes all interpolation perspective-correct, whichever method found the triangle.
import { Primitive } from '../../constants';
import { add, all, allX, allZ, div, mul, saturate, sub } from '../../lanes';
import { type Rays, rays } from '../rays';
import type { Instance } from '../records';
import type { Vectors } from './vectors';

export const origin = changetype<Vectors>(memory.data(64, 16));
export const edge1 = changetype<Vectors>(memory.data(64, 16));
export const edge2 = changetype<Vectors>(memory.data(64, 16));
/** At right angles to the triangle, and as long as twice its area. */
export const across = changetype<Vectors>(memory.data(64, 16));
/** For each lane, its three vertices. */
export const vertices = memory.data(64, 16);

export const rayStart = changetype<Vectors>(memory.data(64, 16));
export const rayDirection = changetype<Vectors>(memory.data(64, 16));
/** From where a ray meets its triangle to the rays of the next pixel across and down. */
export const stepAcross = changetype<Vectors>(memory.data(64, 16));
export const stepDown = changetype<Vectors>(memory.data(64, 16));
export const position = changetype<Vectors>(memory.data(64, 16));
/** The shares of the second and third corners, then their changes across, and then down: a vector for each. */
export const shares = memory.data(6 * 16, 16);

const gradient1 = changetype<Vectors>(memory.data(64, 16));
const gradient2 = changetype<Vectors>(memory.data(64, 16));
const scratch = changetype<Vectors>(memory.data(64, 16));
/** The four origins, first edges and second edges, in the mesh's space. */
const parts = memory.data(3 * 64, 16);

/** A point of a cloud is a triangle with one corner three times. */
export function loadTriangles(instance: Instance, ids: usize): void {
  const mesh = instance.mesh;
  const step = i32(mesh.kind === Primitive.Triangles);
  for (let lane = 0; lane < 4; lane++) {
    const corner = (load<i32>(ids + (lane << 2)) - instance.firstId) * (1 + step * 2);
    const a = mesh.vertexAt(corner);
    const b = mesh.vertexAt(corner + step);
    const c = mesh.vertexAt(corner + step * 2);
    store<i32>(vertices + (lane << 4), a);
    store<i32>(vertices + (lane << 4), b, 4);
    store<i32>(vertices + (lane << 4), c, 8);
    const start = v128.load(mesh.positions + a * 12);
    v128.store(parts + (lane << 4), start);
    v128.store(parts + (lane << 4), sub(v128.load(mesh.positions + b * 12), start), 64);
    v128.store(parts + (lane << 4), sub(v128.load(mesh.positions + c * 12), start), 128);
  }
  const matrix = instance.stageFromMesh;
  origin.gatherAt(parts);
  origin.turnBy(matrix);
  origin.addOne(changetype<usize>(matrix) + 48, all(1));
  edge1.gatherAt(parts + 64);
  edge1.turnBy(matrix);
  edge2.gatherAt(parts + 128);
  edge2.turnBy(matrix);
  across.setCross(edge1, edge2);
}

// @inline
export function placeAt(to: Vectors, share1: v128, share2: v128): void {
  to.copy(origin);
  to.addScaled(edge1, share1);
  to.addScaled(edge2, share2);
}

// @inline
function aim(to: Vectors, field: usize, x: v128, y: v128): void {
  const start = changetype<usize>(rays) + field;
  to.spread(start);
  to.addOne(start + 16, x);
  to.addOne(start + 32, y);
}

/** The eye's rays through four places in the tile. */
// @inline
export function aimEyeRays(x: v128, y: v128): void {
  aim(rayStart, offsetof<Rays>('origin'), x, y);
  aim(rayDirection, offsetof<Rays>('direction'), x, y);
}

/** The eye's rays through the triangles' centres. Gives the square of each one's longer edge over that of its pixel. */
export function aimAtCentres(): v128 {
  placeAt(position, all(1.0 / 3), all(1.0 / 3));
  rayDirection.setScaled(position, all(rays.isPerspective));
  rayDirection.addOne(changetype<usize>(rays) + offsetof<Rays>('fromEye'), all(1));
  const pixel = add(allX(rays.originPerX), mul(allX(rays.directionPerX), div(position.z, allZ(rays.direction))));
  return div(f32x4.pmax(edge1.dot(edge1), edge2.dot(edge2)), mul(pixel, pixel));
}

/** For the point of an edge at `share` along it: the square of its distance, less that of the edge's start. */
// @inline
function nearness(share: v128, along: v128, square: v128): v128 {
  return mul(share, sub(mul(share, square), add(along, along)));
}

/**
 * A pixel's centre may miss a triangle that covers its samples. To clamp the shares would slide the point far along a
 * sliver, perhaps into a shadow. `point` is measured from the first corner.
 */
function moveToNearestEdge(point: Vectors, isInside: v128): void {
  const square1 = edge1.dot(edge1);
  const square2 = edge2.dot(edge2);
  const between = edge1.dot(edge2);
  const along1 = point.dot(edge1);
  const along2 = point.dot(edge2);
  const square3 = sub(add(square1, square2), add(between, between));
  const along3 = add(sub(along2, along1), sub(square1, between));
  const on1 = saturate(div(along1, square1));
  const on2 = saturate(div(along2, square2));
  const on3 = saturate(div(along3, square3));
  const to1 = nearness(on1, along1, square1);
  const to2 = nearness(on2, along2, square2);
  const to3 = add(nearness(all(1), along1, square1), nearness(on3, along3, square3));
  const isSecond = f32x4.lt(to2, to1);
  const isThird = f32x4.lt(to3, f32x4.pmin(to1, to2));
  const share1 = v128.bitselect(sub(all(1), on3), v128.andnot(on1, isSecond), isThird);
  const share2 = v128.bitselect(on3, v128.and(on2, isSecond), isThird);
  v128.store(shares, v128.bitselect(v128.load(shares), share1, isInside));
  v128.store(shares, v128.bitselect(v128.load(shares, 16), share2, isInside), 16);
}

/** Sets `shares` and `position`, and gives how far along the rays they are. */
export function meetRays(): v128 {
  scratch.copy(rayStart);
  scratch.addScaled(origin, all(-1));
  const t = f32x4.neg(div(scratch.dot(across), rayDirection.dot(across)));
  scratch.addScaled(rayDirection, t);
  position.setScaled(across, div(all(1), f32x4.pmax(all(1e-37), across.dot(across))));
  gradient1.setCross(edge2, position);
  gradient2.setCross(position, edge1);
  const share1 = scratch.dot(gradient1);
  const share2 = scratch.dot(gradient2);
  const isInside = v128.and(
    v128.and(f32x4.ge(share1, all(0)), f32x4.ge(share2, all(0))),
    f32x4.le(add(share1, share2), all(1)),
  );
  v128.store(shares, share1);
  v128.store(shares, share2, 16);
  if (!i32x4.all_true(isInside)) moveToNearestEdge(scratch, isInside);
  placeAt(position, v128.load(shares), v128.load(shares, 16));
  // On a huge triangle the ray's own point is the more exact.
  scratch.copy(rayStart);
  scratch.addScaled(rayDirection, t);
  position.take(scratch, isInside);
  return t;
}

export function findEyeSteps(t: v128): void {
  const start = changetype<usize>(rays);
  stepAcross.spread(start + offsetof<Rays>('originPerX'));
  stepAcross.addOne(start + offsetof<Rays>('directionPerX'), t);
  stepDown.spread(start + offsetof<Rays>('originPerY'));
  stepDown.addOne(start + offsetof<Rays>('directionPerY'), t);
}

// @inline
function findSlope(step: Vectors, to: usize, perAlong: v128): void {
  scratch.copy(step);
  scratch.addScaled(rayDirection, mul(step.dot(across), perAlong));
  v128.store(to, scratch.dot(gradient1));
  v128.store(to, scratch.dot(gradient2), 16);
}

/** How the shares change with the two steps. */
export function findSlopes(): void {
  const perAlong = div(all(-1), rayDirection.dot(across));
  findSlope(stepAcross, shares + 32, perAlong);
  findSlope(stepDown, shares + 64, perAlong);
}
