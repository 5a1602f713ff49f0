import type { FbxObject } from './objects.js';
import { arrayIn, asText, childrenOf, type FbxRecord } from './record.js';

function addShape(positions: Float64Array, shape: FbxRecord | undefined, weight: number): void {
  if (!shape || !weight) return;
  const offsets = arrayIn(shape, 'Vertices') ?? [];
  for (const [i, vertex] of arrayIn(shape, 'Indexes')?.entries() ?? []) {
    for (let k = 0; k < 3; k++) positions[vertex * 3 + k] += (offsets[i * 3 + k] ?? 0) * weight;
  }
}

/** A channel passes from the plain mesh through each of its shapes, and reaches each at its full weight. */
function addChannel(positions: Float64Array, channel: FbxObject): void {
  const percent = channel.number('DeformPercent') || arrayIn(channel.record, 'DeformPercent')?.[0];
  const shapes = channel.linked('Geometry');
  if (!percent || shapes.length === 0) return;
  const given = arrayIn(channel.record, 'FullWeights');
  // Blender lists a weight for each vertex there instead.
  const weightOf = (i: number): number =>
    given?.length === shapes.length ? given[i] : (100 * (i + 1)) / shapes.length;
  const keys = [{ shape: undefined, at: 0 }, ...shapes.map(({ record }, i) => ({ shape: record, at: weightOf(i) }))];
  keys.sort((a, b) => a.at - b.at);
  const above = keys.findIndex(({ at }) => at >= percent);
  const next = above < 0 ? keys.length - 1 : Math.max(1, above);
  const [from, to] = [keys[next - 1], keys[next]];
  const share = to.at > from.at ? (percent - from.at) / (to.at - from.at) : 1;
  addShape(positions, from.shape, 1 - share);
  addShape(positions, to.shape, share);
}

/** Adds, in place, each shape at the weight that it was saved with. */
export function withBlendShapes(positions: Float64Array, geometry: FbxObject): Float64Array {
  for (const deformer of geometry.linked('Deformer', 'BlendShape')) {
    for (const channel of deformer.linked('Deformer')) addChannel(positions, channel);
  }
  // Version 6 has them in the mesh, and their weights in properties of the same names.
  for (const shape of childrenOf(geometry.record, 'Shape')) {
    addShape(positions, shape, (geometry.number(asText(shape.values[0])) ?? 0) / 100);
  }
  return positions;
}
