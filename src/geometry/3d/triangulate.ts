import earcut from 'earcut';

/**
 * Triangles that cover a face, as triples of places in `corners`, wound as the face is.
 * `corners` holds indices into the flat list `positions`. The face may be concave, and need not be quite flat.
 */
export function triangulateFace(positions: ArrayLike<number>, corners: ArrayLike<number>): number[] {
  const count = corners.length;
  if (count <= 3) return fan(count);
  const outline = flatten(positions, corners);
  if (isConvex(outline) || !outline.every(Number.isFinite)) return fan(count);
  const triangles = earcut(outline);
  return triangles.length === 0 ? fan(count) : counterClockwise(triangles, outline);
}

/** The same for a face whose corners form loops of these sizes: its outline, and then its holes. */
export function triangulateWithHoles(positions: ArrayLike<number>, corners: number[], sizes: number[]): number[] {
  const outline = flatten(positions, corners, sizes[0]);
  if (!outline.every(Number.isFinite)) return fan(sizes[0]);
  const holes: number[] = [];
  for (let loop = 1, start = sizes[0]; loop < sizes.length; start += sizes[loop++])
    if (sizes[loop] > 0) holes.push(start);
  return counterClockwise(earcut(outline, holes), outline);
}

function counterClockwise(triangles: number[], outline: number[]): number[] {
  let area = 0;
  for (let i = 0; i < triangles.length; i += 3) area += turn(outline, triangles[i], triangles[i + 1], triangles[i + 2]);
  return area < 0 ? triangles.reverse() : triangles;
}

function fan(count: number): number[] {
  const triangles: number[] = [];
  for (let i = 2; i < count; i++) triangles.push(0, i - 1, i);
  return triangles;
}

/** The face seen along the axis nearest its normal, from the side where it runs counter-clockwise. */
function flatten(positions: ArrayLike<number>, corners: ArrayLike<number>, outerCorners = corners.length): number[] {
  const origin = corners[0] * 3;
  let [nx, ny, nz] = [0, 0, 0];
  let [px, py, pz] = [0, 0, 0];
  for (let i = 1; i < outerCorners; i++) {
    const x = positions[corners[i] * 3] - positions[origin];
    const y = positions[corners[i] * 3 + 1] - positions[origin + 1];
    const z = positions[corners[i] * 3 + 2] - positions[origin + 2];
    nx += py * z - pz * y;
    ny += pz * x - px * z;
    nz += px * y - py * x;
    px = x;
    py = y;
    pz = z;
  }
  const axis = Math.abs(nx) > Math.max(Math.abs(ny), Math.abs(nz)) ? 0 : Math.abs(ny) > Math.abs(nz) ? 1 : 2;
  const facesAxis = (axis === 0 ? nx : axis === 1 ? ny : nz) >= 0;
  const u = (axis + (facesAxis ? 1 : 2)) % 3;
  const v = 3 - axis - u;
  const outline: number[] = [];
  for (let i = 0; i < corners.length; i++) {
    const at = corners[i] * 3;
    outline.push(positions[at + u] - positions[origin + u], positions[at + v] - positions[origin + v]);
  }
  return outline;
}

/** Twice the signed area of three corners: positive for a left turn. */
function turn(outline: number[], a: number, b: number, c: number): number {
  return (
    (outline[b * 2] - outline[a * 2]) * (outline[c * 2 + 1] - outline[a * 2 + 1]) -
    (outline[b * 2 + 1] - outline[a * 2 + 1]) * (outline[c * 2] - outline[a * 2])
  );
}

function isConvex(outline: number[]): boolean {
  const count = outline.length / 2;
  for (let i = 0; i < count; i++) {
    const next = (i + 1) % count;
    // A repeated corner hides a right turn from the first test, but the fan then folds over, which the second sees.
    if (turn(outline, i, next, (i + 2) % count) < 0 || turn(outline, 0, i, next) < 0) return false;
  }
  return true;
}
