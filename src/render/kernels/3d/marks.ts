// Points and lines, whose sizes are in pixels.
import { add, all, least, most, mul, scale, sub, truncate } from '../lanes';
import { aimAt, projectVertices } from './project';
import { instanceAt } from './records';
import { addFragment, pixelAt, plot, tile } from './samples';

const point = memory.data(16, 16);

/** Each disc is moved nearer by `lift + liftPerDepth * depth`, so that a surface that it lies on does not cut it. */
export function drawPoints(index: i32, radius: f32, lift: f32, liftPerDepth: f32): void {
  const instance = instanceAt(index);
  const mesh = instance.mesh;
  aimAt(instance);
  for (let i = 0; i < mesh.primitiveCount; i++) {
    projectVertices(mesh.positions + mesh.vertexAt(i) * 12, 1, point);
    const x = load<f32>(point);
    const y = load<f32>(point, 4);
    const z = load<f32>(point, 8);
    const isBetweenPlanes = load<f32>(point, 12) > 0 && z >= 0 && z <= 1;
    if (
      !(isBetweenPlanes && x > -radius && y > -radius && x < f32(tile.width) + radius && y < f32(tile.height) + radius)
    )
      continue;
    const depth = all(z + lift + liftPerDepth * z);
    const right = min(truncate(x + radius), tile.width - 1);
    for (let row = max(truncate(y - radius), 0); row <= min(truncate(y + radius), tile.height - 1); row++) {
      const dy = add(tile.offsetY, all(f32(row) - y));
      for (let column = max(truncate(x - radius), 0); column <= right; column++) {
        const dx = add(tile.offsetX, all(f32(column) - x));
        plot(
          pixelAt(column, row),
          f32x4.le(add(mul(dx, dx), mul(dy, dy)), all(radius * radius)),
          depth,
          i32x4.splat(instance.firstId + i),
        );
      }
    }
  }
}

/** How fast the depth changes along one axis. The gentler side counts, since the other may be another surface. */
// @inline
function slopeAt(pixel: usize, step: usize, hasBefore: bool, hasAfter: bool): v128 {
  const depth = v128.load(pixel);
  const before = f32x4.abs(sub(depth, v128.load(hasBefore ? pixel - step : hasAfter ? pixel + step : pixel)));
  return hasAfter ? f32x4.pmin(before, f32x4.abs(sub(depth, v128.load(pixel + step)))) : before;
}

/** The samples at which a line that passes `distance` from the pixel's centre is not behind the surface. */
function unhidden(x: i32, y: i32, depth: f32, distance: f32): i32 {
  const pixel = pixelAt(x, y);
  const slope = add(
    slopeAt(pixel, 32, x > 0, x < tile.width - 1),
    slopeAt(pixel, tile.width << 5, y > 0, y < tile.height - 1),
  );
  return i32x4.bitmask(f32x4.ge(add(all(depth * 1.00001), scale(slope, distance + 0.75)), v128.load(pixel)));
}

/** A segment is eight floats and an id: the x, y and depth of each end, and how far along the unclipped line each lies. */
function drawSegment(segment: usize, radius: f32): void {
  const x0 = load<f32>(segment);
  const y0 = load<f32>(segment, 4);
  const dx = load<f32>(segment, 16) - x0;
  const dy = load<f32>(segment, 20) - y0;
  const square = most(1e-12, dx * dx + dy * dy);
  const reach = radius + 0.5;
  for (
    let y = max(truncate(y0 + least(0, dy) - reach), 0);
    y <= min(truncate(y0 + most(0, dy) + reach), tile.height - 1);
    y++
  ) {
    const py = f32(y) + 0.5 - y0;
    const isLevel = Mathf.abs(dy) < 1e-3;
    const xA: f32 = isLevel ? 0 : dx * least(1, most(0, (py - reach) / dy));
    const xB: f32 = isLevel ? dx : dx * least(1, most(0, (py + reach) / dy));
    for (
      let x = max(truncate(x0 + least(xA, xB) - reach), 0);
      x <= min(truncate(x0 + most(xA, xB) + reach), tile.width - 1);
      x++
    ) {
      const px = f32(x) + 0.5 - x0;
      const t = least(1, most(0, (px * dx + py * dy) / square));
      const distance = Mathf.sqrt((px - dx * t) * (px - dx * t) + (py - dy * t) * (py - dy * t));
      const coverage = least(distance + 0.5, radius) - most(distance - 0.5, -radius);
      if (coverage < 0.002) continue;
      const depth = load<f32>(segment, 8) + (load<f32>(segment, 24) - load<f32>(segment, 8)) * t;
      const along = load<f32>(segment, 12) + (load<f32>(segment, 28) - load<f32>(segment, 12)) * t;
      const mask = unhidden(x, y, depth, distance);
      if (mask)
        addFragment(
          pixelAt(x, y),
          load<i32>(segment, 32),
          depth,
          mask,
          truncate(coverage * 255 + 0.5),
          truncate(along * 65535),
        );
    }
  }
}

/** The segments must be clipped already. */
export function drawSegments(segments: usize, count: i32, radius: f32): void {
  for (let i = 0; i < count; i++) drawSegment(segments + i * 36, radius);
}
