// What the general polygon clippers share: cutting edges where they meet, and walking edges into outlines.
import type { Point } from '../../../geometry/2d/affine.js';
import { boxAround } from '../../../geometry/2d/box.js';
import { AROUND } from '../grid.js';
import { asPolygons, edgesOf, isInsideByParity, pointAlong, signedArea, turnOf, turnsOf } from '../plane.js';

export type Edge = [Point, Point];

/** Makes points that differ only by rounding one object, so that they can be told apart by identity. */
export class Vertices {
  readonly tolerance: number;
  private readonly cells = new Map<string, Point>();

  constructor(points: readonly Point[]) {
    const { left, top, right, bottom } = boxAround(points);
    this.tolerance = Math.max(right - left, bottom - top) * 1e-10 + Math.max(-left, -top, right, bottom) * 1e-14 || 1;
    for (const point of points) this.at(point);
  }

  at(point: Point): Point {
    const [column, row] = point.map((value) => Math.round(value / this.tolerance));
    const known = [[0, 0], ...AROUND].map(([dx, dy]) => this.cells.get(`${column + dx} ${row + dy}`)).find(Boolean);
    if (!known) this.cells.set(`${column} ${row}`, point);
    return known ?? point;
  }

  /** The pieces of each edge, between the places where any of `others` crosses it or ends on it. */
  cut(edges: Edge[], others: Edge[]): Edge[] {
    return edges.flatMap(([a, b]) => {
      const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
      const along = (point: Point): number =>
        ((point[0] - a[0]) * (b[0] - a[0]) + (point[1] - a[1]) * (b[1] - a[1])) / length;
      const stops = new Set<Point>();
      for (const [c, d] of others) {
        const [here, there] = [turnOf(a, b, c) / length, turnOf(a, b, d) / length];
        if (Math.abs(here) <= this.tolerance) stops.add(c);
        if (Math.abs(there) <= this.tolerance) stops.add(d);
        if (here * there < 0 && Math.min(Math.abs(here), Math.abs(there)) > this.tolerance)
          stops.add(pointAlong(c, d, here / (here - there)));
      }
      const inner = [...stops]
        .filter((point) => along(point) > 0 && along(point) < length)
        .sort((p, q) => along(p) - along(q));
      const chain = [...new Set([a, ...inner, b].map((point) => this.at(point)))];
      return chain.slice(1).map((point, i): Edge => [chain[i], point]);
    });
  }
}

/** Joins edges that have the result on their left. Taking the sharpest left turn keeps pieces that only touch apart. */
export function walk(edges: Edge[]): Point[][] {
  const leaving = new Map<Point, Edge[]>();
  for (const edge of edges) leaving.set(edge[0], [...(leaving.get(edge[0]) ?? []), edge]);
  const waiting = new Set(edges);
  const outlines: Point[][] = [];
  for (const first of waiting) {
    const outline: Point[] = [];
    for (let edge: Edge | undefined = first; edge && waiting.delete(edge); ) {
      const [from, to]: Edge = edge;
      outline.push(from);
      const turnTo = ([, next]: Edge): number => (next === from ? -Math.PI : turnsOf([from, to, next])[1]);
      edge = leaving.get(to)?.toSorted((a, b) => turnTo(b) - turnTo(a))[0];
    }
    outlines.push(outline);
  }
  return outlines;
}

export interface Clipped {
  /** Wound as the subject's first ring is, and holes the other way. */
  polygons: Point[][];
  /** The same, with each hole given to the outline around it. */
  shapes: { outline: Point[]; holes: Point[][] }[];
}

/** Outlines come counter-clockwise, with holes clockwise. */
export function woundLike([subject]: Point[][], outlines: Point[][]): Clipped {
  const rings = outlines.flatMap((outline) => asPolygons(outline).polygons);
  const wound = (ring: Point[]): Point[] => (signedArea(subject) < 0 ? ring.toReversed() : ring);
  const outers = rings
    .filter((ring) => signedArea(ring) > 0)
    .map((ring) => ({ ring, area: signedArea(ring), edges: edgesOf(ring), holes: [] as Point[][] }));
  const smallestFirst = outers.toSorted((a, b) => a.area - b.area);
  for (const hole of rings.filter((ring) => signedArea(ring) < 0))
    smallestFirst
      .find(({ edges }) => isInsideByParity(pointAlong(hole[0], hole[1], 0.4142), edges))
      ?.holes.push(wound(hole));
  return { polygons: rings.map(wound), shapes: outers.map(({ ring, holes }) => ({ outline: wound(ring), holes })) };
}
