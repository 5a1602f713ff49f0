// The circles along a mesh's edges.
import { cached } from '../../../base/cached.js';
import type { Vec3 } from '../../../geometry/3d/vec3.js';
import { nextCorner } from '../edges/edge-table.js';
import { arcRunsOf, type Circle, openingOf } from './arc-runs.js';
import type { Facets } from './facets.js';

/** Joins edges where just two of them meet. */
function* chainsOf(facets: Facets, corners: number[]): Generator<{ edges: number[]; points: Vec3[] }> {
  const meeting = new Map<number, number[]>();
  for (const corner of corners)
    for (const end of [corner, nextCorner(corner)]) cached(meeting, facets.placeAt(end), () => []).push(corner);
  const waiting = new Set(corners);
  const follow = (start: number): { edges: number[]; ends: number[] } => {
    const [edges, ends]: number[][] = [[], []];
    for (let tip = start; ; ) {
      const here = meeting.get(facets.placeAt(tip)) as number[];
      const next = here.length === 2 ? here.find((corner) => waiting.has(corner)) : undefined;
      if (next === undefined) return { edges, ends };
      waiting.delete(next);
      tip = facets.placeAt(next) === facets.placeAt(tip) ? nextCorner(next) : next;
      edges.push(next);
      ends.push(tip);
    }
  };
  for (const corner of waiting) {
    waiting.delete(corner);
    const [ahead, behind] = [follow(nextCorner(corner)), follow(corner)];
    const ends = [...behind.ends.reverse(), corner, nextCorner(corner), ...ahead.ends];
    const [edges, points] = [
      [...behind.edges.reverse(), corner, ...ahead.edges],
      ends.map((end) => facets.pointAt(end)),
    ];
    const start = facets.placeAt(ends[0]) === facets.placeAt(ends[edges.length]) ? openingOf(points.slice(0, -1)) : 0;
    yield start
      ? {
          edges: [...edges.slice(start), ...edges.slice(0, start)],
          points: [...points.slice(start, -1), ...points.slice(0, start + 1)],
        }
      : { edges, points };
  }
}

/** The arcs among some edges, each with the corners of its chords. */
export function* rimsOf(facets: Facets, corners: number[]): Generator<{ circle: Circle; chords: number[] }> {
  for (const { edges, points } of chainsOf(facets, corners)) {
    for (const { first, last, circle } of arcRunsOf(points, facets.tolerance))
      yield { circle, chords: edges.slice(first, last) };
  }
}
