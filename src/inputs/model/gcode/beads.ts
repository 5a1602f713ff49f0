// Sweeps the section of a line of plastic along each toolpath.
import type { Budget } from '../../../base/limits.js';
import type { Mesh } from '../../../geometry/3d/mesh.js';
import type { Toolpath, Toolpaths } from './toolpaths.js';

/** Corners of a section: shares of half the width to the left, and of the height below the nozzle. */
type Section = [left: number, down: number][];

/** Where layers are too thin to see, ridges would only make moiré. */
export const SQUARE: Section = [
  [1, 0],
  [-1, 0],
  [-1, 1],
  [1, 1],
];
export const ROUNDED: Section = [
  [0.62, 0],
  [-0.62, 0],
  [-1, 0.5],
  [-0.62, 1],
  [0.62, 1],
  [1, 0.5],
];

/** The cosine of the sharpest turn that is mitred. At a sharper one the bead ends, and another starts. */
const SHARPEST_MITRE = -0.1;

class BeadBuilder {
  readonly positions: Float32Array;
  readonly indices: Uint32Array;
  private readonly corners: Float64Array;
  private readonly sides: number;
  private vertices = 0;
  private written = 0;

  constructor(section: Section, rings: number, triangles: number) {
    this.corners = Float64Array.from(section.flat());
    this.sides = section.length;
    this.positions = new Float32Array(rings * section.length * 3);
    this.indices = new Uint32Array(triangles * 3);
  }

  bead(points: Float32Array, { start, end, width, height }: Toolpath): void {
    const { sides, corners, positions } = this;
    const first = this.vertices;
    let [inX, inY] = [0, 0];
    for (let point = start; point < end; point++) {
      const at = point * 3;
      const dx = point + 1 < end ? points[at + 3] - points[at] : inX;
      const dy = point + 1 < end ? points[at + 4] - points[at + 1] : inY;
      const length = Math.sqrt(dx * dx + dy * dy) || 1;
      const outX = dx / length;
      const outY = dy / length;
      const mitre = width / 2 / (1 + inX * outX + inY * outY);
      // The ends reach past the nozzle, as its round tip does, which also closes the corner of a loop.
      const reach = (point === start ? -0.45 : point + 1 === end ? 0.45 : 0) * width;
      for (let k = 0, to = this.vertices * 3; k < sides; k++) {
        positions[to++] = points[at] + outX * reach - (inY + outY) * mitre * corners[k * 2];
        positions[to++] = points[at + 1] + outY * reach + (inX + outX) * mitre * corners[k * 2];
        positions[to++] = points[at + 2] - height * corners[k * 2 + 1];
      }
      if (point > start) this.join(this.vertices - sides, this.vertices);
      this.vertices += sides;
      inX = outX;
      inY = outY;
    }
    const last = this.vertices - sides;
    for (let k = 2; k < sides; k++) {
      this.triangle(first, first + k, first + k - 1);
      this.triangle(last, last + k - 1, last + k);
    }
  }

  private join(back: number, front: number): void {
    for (let k = 0; k < this.sides; k++) {
      const next = (k + 1) % this.sides;
      this.triangle(back + k, back + next, front + next);
      this.triangle(back + k, front + next, front + k);
    }
  }

  private triangle(a: number, b: number, c: number): void {
    this.indices[this.written++] = a;
    this.indices[this.written++] = b;
    this.indices[this.written++] = c;
  }
}

function splitAtSharpTurns({ points, paths }: Toolpaths): Toolpath[] {
  const beads: Toolpath[] = [];
  for (const path of paths) {
    let { start } = path;
    for (let point = start + 1; point < path.end - 1; point++) {
      const at = point * 3;
      const ax = points[at] - points[at - 3];
      const ay = points[at + 1] - points[at - 2];
      const bx = points[at + 3] - points[at];
      const by = points[at + 4] - points[at + 1];
      if (ax * bx + ay * by > SHARPEST_MITRE * Math.sqrt((ax * ax + ay * ay) * (bx * bx + by * by))) continue;
      beads.push({ ...path, start, end: point + 1 });
      start = point;
    }
    beads.push(start === path.start ? path : { ...path, start });
  }
  return beads;
}

/** Closed beads that face outwards, with flat facets. */
export function beadMesh(toolpaths: Toolpaths, section: Section, budget: Budget): Mesh {
  const beads = splitAtSharpTurns(toolpaths);
  const rings = beads.reduce((sum, { start, end }) => sum + end - start, 0);
  const triangles = (rings - beads.length) * section.length * 2 + beads.length * (section.length - 2) * 2;
  budget.spendMesh(triangles);
  const builder = new BeadBuilder(section, rings, triangles);
  for (const bead of beads) builder.bead(toolpaths.points, bead);
  return { kind: 'triangles', positions: builder.positions, indices: builder.indices };
}
