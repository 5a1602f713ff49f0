import { overFixedLimit } from '../../base/limits.js';
import { type Affine, IDENTITY, type Point } from './affine.js';
import { type Box, boxAround, EVERYWHERE, transformBox } from './box.js';
import type { Chords } from './curve.js';
import { flatten, type PathSink } from './flatten.js';
import { type Path, Verb } from './path.js';

const MOST_POINTS = 2 ** 22;

/** A buffer of twice the size, for the points of one flattened path. */
export function doubled(values: Float64Array, valuesPerPoint: number): Float64Array<ArrayBuffer> {
  const points = values.length / valuesPerPoint;
  if (points >= MOST_POINTS) {
    throw overFixedLimit('points in one flattened path', points + 1, MOST_POINTS, 'Split it into several elements.');
  }
  const larger = new Float64Array(values.length * 2);
  larger.set(values);
  return larger;
}

/** Straight-sided contours, transformed as they arrive. One is reused from shape to shape. */
export class Polygons implements PathSink {
  /** x and y for each of `count` points. */
  points = new Float64Array(2048);
  count = 0;
  /** For each contour, the number of points up to its end. */
  ends: number[] = [];
  closed: boolean[] = [];
  private readonly transform = Float64Array.from(IDENTITY);

  reset(transform: Affine): this {
    this.count = 0;
    this.ends = [];
    this.closed = [];
    this.setTransform(transform);
    return this;
  }

  setTransform(transform: Affine): void {
    for (let i = 0; i < 6; i++) this.transform[i] = transform[i];
  }

  lineTo(x: number, y: number): void {
    const at = this.count++ * 2;
    if (at === this.points.length) this.points = doubled(this.points, 2);
    const m = this.transform;
    this.points[at] = m[0] * x + m[2] * y + m[4];
    this.points[at + 1] = m[1] * x + m[3] * y + m[5];
  }

  moveTo(x: number, y: number): void {
    this.lineTo(x, y);
  }

  chordsTo({ ends, count }: Chords): void {
    this.linesTo(ends, count);
  }

  /** `values` holds four numbers for each point, of which the first two are x and y. */
  linesTo(values: Float64Array, count: number): void {
    while ((this.count + count) * 2 > this.points.length) this.points = doubled(this.points, 2);
    const { points, transform } = this;
    const a = transform[0];
    const b = transform[1];
    const c = transform[2];
    const d = transform[3];
    const e = transform[4];
    const f = transform[5];
    for (let from = 0, at = this.count * 2; from < count * 4; from += 4, at += 2) {
      const x = values[from];
      const y = values[from + 1];
      points[at] = a * x + c * y + e;
      points[at + 1] = b * x + d * y + f;
    }
    this.count += count;
  }

  skipTo(x: number, y: number): void {
    this.lineTo(x, y);
  }

  endContour(isClosed: boolean): void {
    this.ends.push(this.count);
    this.closed.push(isClosed);
  }

  contours(): Point[][] {
    return this.ends.map((end, contour) => {
      const start = this.ends[contour - 1] ?? 0;
      return Array.from({ length: end - start }, (_, i) => [
        this.points[(start + i) * 2],
        this.points[(start + i) * 2 + 1],
      ]);
    });
  }
}

export function contoursOf(path: Path, tolerance: number): Point[][] {
  const polygons = new Polygons();
  flatten(path, tolerance, EVERYWHERE, polygons);
  return polygons.contours();
}

/** The least upright box around a path, once it is transformed. */
export function tightBoxOf(path: Path, transform: Affine = IDENTITY): Box {
  if (
    path.verbs.every((verb) => verb === Verb.Move || verb === Verb.Line || verb === Verb.Close) &&
    !transform[1] &&
    !transform[2]
  )
    return transformBox(transform, path.hull());
  const { left, top, right, bottom } = path.hull();
  const polygons = new Polygons().reset(transform);
  flatten(path, Math.max(right - left, bottom - top) * 2e-6 || 1, EVERYWHERE, polygons);
  return boxAround(polygons.contours().flat());
}
