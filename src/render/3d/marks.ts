// Lines and points, whose sizes are in pixels.
import { type Box, inflate } from '../../geometry/2d/box.js';
import { invert, type Mat4, multiply, transformHomogeneous } from '../../geometry/3d/mat4.js';
import { primitiveCount } from '../../geometry/3d/mesh.js';
import { vec3At } from '../../geometry/3d/vec3.js';
import type { Workspace } from '../kernels/host/workspace.js';
import { clipHomogeneous, mixPoints } from './clip.js';
import { screenFromClip } from './projection.js';
import type { StagedInstance } from './stage.js';
import type { Instance } from './world.js';

const SEGMENTS_PER_BATCH = 1024;
const SEGMENT_WORDS = 9;
const DEFAULT_LINE_WIDTH = 1.5;

/** A cloud with no size of its own gets points just large enough to close up into a surface. `span` is its size on the screen. */
export function markRadius({ mesh, material }: Instance, scale: number, span: number): number {
  if (material.pixelSize || mesh.kind === 'lines') return ((material.pixelSize ?? DEFAULT_LINE_WIDTH) * scale) / 2;
  return Math.min(3 * scale, Math.max(0.6, (0.75 * span) / Math.sqrt(primitiveCount(mesh))));
}

export function drawLines(
  workspace: Workspace,
  instance: StagedInstance,
  tileFromWorld: Mat4,
  tile: Box,
  radius: number,
): void {
  const { positions, indices } = instance.mesh;
  // The clip volume reaches past the tile by the width of the line.
  const tileFromClip = screenFromClip(inflate(tile, radius + 1));
  const clipFromMesh = multiply(invert(tileFromClip) as Mat4, tileFromWorld, instance.worldFromMesh);
  const batch = workspace.kernels.allocate(SEGMENTS_PER_BATCH * SEGMENT_WORDS * 4);
  const { f32, i32 } = workspace;
  let count = 0;
  const flush = (): void => {
    workspace.kernels.drawSegments(batch, count, radius);
    count = 0;
  };
  for (let segment = 0; segment < primitiveCount(instance.mesh); segment++) {
    const [from, to] = [segment * 2, segment * 2 + 1].map((corner) =>
      transformHomogeneous(clipFromMesh, vec3At(positions, indices?.[corner] ?? corner)),
    );
    const range = clipHomogeneous(from, to);
    if (!range) continue;
    const at = batch / 4 + count * SEGMENT_WORDS;
    for (const [end, t] of range.entries()) {
      const [x, y, z, w] = mixPoints(from, to, t);
      const [column, row, depth] = transformHomogeneous(tileFromClip, [x / w, y / w, z / w]);
      f32.set([column, row, depth, t], at + end * 4);
    }
    i32[at + 8] = instance.firstId + segment;
    if (++count === SEGMENTS_PER_BATCH) flush();
  }
  flush();
}
