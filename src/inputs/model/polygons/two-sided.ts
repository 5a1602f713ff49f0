// Programs such as SketchUp give a face a different look on each side by writing it twice, wound both ways.
import { PLAIN_MATERIAL } from '../common/colors.js';
import type { PolygonModel } from './polygon-model.js';

function mix(value: number): number {
  const mixed = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) ^ (mixed >>> 19);
}

/** The model with a one-sided material on each face that has a twin behind it, so that neither hides the other. */
export function withTwinsOneSided(model: PolygonModel, positions: Float32Array): PolygonModel {
  const { materials = [PLAIN_MATERIAL], materialIndices } = model;
  const isTwin = findTwins(model, positions);
  if (!isTwin.includes(1)) return model;
  const ownIndices = materials.length > 1 ? materialIndices : undefined;
  return {
    ...model,
    materials: [...materials, ...materials.map((material) => ({ ...material, doubleSided: false }))],
    materialIndices: isTwin.map((twin, element) => (ownIndices?.[element] ?? 0) + twin * materials.length),
  };
}

/** A face is known by two hashes of its edges, one for each direction. Its twin has the same two, exchanged. */
function findTwins({ elements }: PolygonModel, positions: Float32Array): Uint32Array {
  const bits = new Int32Array(positions.buffer, positions.byteOffset, positions.length);
  const places = new Int32Array(positions.length / 3);
  for (let at = 0; at < bits.length; at++)
    places[(at / 3) | 0] = mix(places[(at / 3) | 0] + (positions[at] ? bits[at] : 1));

  const [vertices, ends] = [elements.vertices.view(), elements.ends.view()];
  const hashes = new Int32Array(ends.length * 2);
  const isTwin = new Uint32Array(ends.length);
  /** Holds an element plus one: the first with each pair of hashes. */
  const table = new Uint32Array(2 ** Math.ceil(Math.log2(ends.length * 1.5 + 1)));
  const firstAlike = new Uint32Array(ends.length);
  for (let element = 0, start = 0; element < ends.length; start = ends[element++]) {
    let forward = 0;
    let backward = 0;
    for (let corner = start, from = places[vertices[ends[element] - 1]]; corner < ends[element]; corner++) {
      const to = places[vertices[corner]];
      forward = (forward + mix(from + Math.imul(to, 0x9e3779b1))) | 0;
      backward = (backward + mix(to + Math.imul(from, 0x9e3779b1))) | 0;
      from = to;
    }
    firstAlike[element] = element;
    if (forward === backward) continue;
    hashes[element * 2] = forward;
    hashes[element * 2 + 1] = backward;
    for (let slot = (forward ^ backward) & (table.length - 1); ; slot = (slot + 1) & (table.length - 1)) {
      table[slot] ||= element + 1;
      const other = table[slot] - 1;
      const isReversed = hashes[other * 2] === backward && hashes[other * 2 + 1] === forward;
      if (!isReversed && (hashes[other * 2] !== forward || hashes[other * 2 + 1] !== backward)) continue;
      firstAlike[element] = other;
      if (isReversed) isTwin[other] = 1;
      break;
    }
  }
  for (let element = 0; element < ends.length; element++) isTwin[element] = isTwin[firstAlike[element]];
  return isTwin;
}
