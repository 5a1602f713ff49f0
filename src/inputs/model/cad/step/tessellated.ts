// The triangles of ISO 10303-42's tessellated geometry, which AP242 may hold beside exact shapes or in place of them.
import { cached } from '../../../../base/cached.js';
import type { Budget } from '../../../../base/limits.js';
import { Growable } from '../../common/growable.js';
import type { Surface } from '../../scene-graph/surface.js';
import type { Body } from './assembly.js';
import { type Entity, listOf, numbersOf, type Value } from './entities.js';
import { millimetersIn } from './placements.js';
import { Palette } from './styles.js';

const FACES = /TRIANGULATED_(FACE|SURFACE_SET)$/;
/** An index in a strip takes two characters or more, and makes a triangle. */
const BYTES_A_CHARACTER = 16;

/** Visits each triangle, with the indices from 1 that the face gives it. */
function forTriangles(face: Entity, lists: Value[], visit: (a: number, b: number, c: number) => void): void {
  const [first, fans = []] = lists.map((list) => listOf(list).map(numbersOf));
  // A curved triangle lists its control points row by row, and is drawn by its corners.
  if (face.is(/^CUBIC_BEZIER/)) for (const points of first) visit(points[0], points[3], points[9]);
  else {
    for (const strip of first ?? []) {
      for (let i = 2; i < strip.length; i++) visit(strip[i - 2 + (i % 2)], strip[i - 1 - (i % 2)], strip[i]);
    }
  }
  for (const fan of fans) for (let i = 2; i < fan.length; i++) visit(fan[0], fan[i - 1], fan[i]);
}

/** In a unit of this many millimetres. Each face's material is its number in the palette. */
export function tessellatedSurface(
  { item, context, styles }: Body,
  unit: number,
  budget: Budget,
): { surface: Surface; palette: Palette } {
  const palette = new Palette();
  const scale = millimetersIn(context) / unit;
  const [positions, normals] = [new Growable(Float64Array), new Growable(Float64Array)];
  const [corners, normalIndices, faceMaterials] = [0, 1, 2].map(() => new Growable(Float64Array));
  const firstVertices = new Map<Entity | undefined, number>();
  const append = (triples: Value[], to: typeof positions, factor: number): number => {
    for (const triple of triples) for (let k = 0; k < 3; k++) to.push(Number(listOf(triple)[k]) * factor);
    return to.length / 3 - triples.length;
  };
  const members = new Set([item]);
  for (const member of members) {
    if (!member.is(FACES)) {
      for (const inner of member.links(1))
        if (inner.is(/^TESSELLATED_(SOLID|SHELL)$/) || inner.is(FACES)) members.add(inner);
      continue;
    }
    const points = listOf(member.link(1)?.values[2]);
    const firstVertex = cached(firstVertices, member.link(1), () => append(points, positions, scale));
    const given = listOf(member.values[3]);
    const firstNormal = append(given, normals, 1);
    // Only a face has a link to the exact geometry, and only one of flat triangles picks its points from the list.
    const rest = member.values.slice(member.is(/_FACE$/) ? 5 : 4);
    const picks = member.is(/^CUBIC_BEZIER/) ? [] : numbersOf(rest.shift());
    const material = member === item ? 0 : palette.numberOf(styles.of(member));
    budget.reserve(member.source.length * BYTES_A_CHARACTER, 'meshes');
    forTriangles(member, rest, (...triangle) => {
      // Strips are joined by repeating a point.
      if (new Set(triangle).size < 3) return;
      for (const index of triangle) {
        const point = picks.length > 0 ? picks[index - 1] : index;
        corners.push(point >= 1 && point <= points.length ? firstVertex + point - 1 : -1);
        normalIndices.push(given.length === 1 ? firstNormal : index <= given.length ? firstNormal + index - 1 : -1);
      }
      faceMaterials.push(material);
    });
  }
  const surface: Surface = {
    positions: positions.view(),
    corners: corners.view(),
    faceSizes: new Uint8Array(faceMaterials.length).fill(3),
    faceMaterials: faceMaterials.view(),
    normals: normals.length > 0 ? { values: normals.view(), size: 3, indices: normalIndices.view() } : undefined,
  };
  return { surface, palette };
}
