// Joins lines and arcs end to end.
import { cached } from '../../../base/cached.js';
import type { Point } from '../../../geometry/2d/affine.js';
import type { Path } from '../../../geometry/2d/path.js';
import type { Ellipse } from './ellipses.js';

export type Segment = readonly [Point, Point];

export interface Arc {
  ellipse: Ellipse;
  /** In radians. */
  start: number;
  sweep: number;
}

/** A straight line, unless it has an arc. */
export interface Piece {
  from: Point;
  to: Point;
  arc?: Arc;
}

/** Each piece starts where the one before it ends. */
export interface Chain {
  pieces: Piece[];
  isClosed: boolean;
}

/** How far, in pixels, a corner may be from the line that replaces it. */
const STRAIGHT = 0.01;
/** Ends that agree to about this much of a pixel are one. */
const SAME_END = 1 / 64;
const MOST_FORKS = 64;

/** Numbers points, so that those which nearly coincide share a number. */
export class Junctions {
  private readonly cells = new Map<number, number>();

  constructor(private readonly reach: number) {}

  idOf(point: Point): number {
    const [x, y] = [point[0] / this.reach / 2, point[1] / this.reach / 2];
    const own = Math.round(x) * 2 ** 24 + Math.round(y);
    let id = this.cells.get(own);
    for (let i = 0; i < 4 && id === undefined; i++) {
      const key = (Math.floor(x) + (i & 1)) * 2 ** 24 + Math.floor(y) + (i >> 1);
      // Only a cell's own first point draws others to it, or a dense curve would shrink to one point.
      if (this.cells.get(key) === key) id = key;
    }
    this.cells.set(own, id ?? own);
    return id ?? own;
  }
}

const reversed = ({ from, to, arc }: Piece): Piece => ({
  from: to,
  to: from,
  arc: arc && { ellipse: arc.ellipse, start: arc.start + arc.sweep, sweep: -arc.sweep },
});

/** Greater the less a path turns at `via`. */
function straightness(from: Point, via: Point, to: Point): number {
  const [ax, ay, bx, by] = [via[0] - from[0], via[1] - from[1], to[0] - via[0], to[1] - via[1]];
  return (ax * bx + ay * by) / Math.sqrt((ax * ax + ay * ay) * (bx * bx + by * by)) || 0;
}

function goesStraightOn({ from: a, to: b, arc }: Piece, next: Piece): boolean {
  const c = next.to;
  const stray =
    Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) / Math.hypot(c[0] - a[0], c[1] - a[1]);
  return !arc && !next.arc && stray < STRAIGHT && straightness(a, b, c) > 0.999999;
}

function withoutStraightCorners(pieces: Piece[], isClosed: boolean): Piece[] {
  const kept = [pieces[0]];
  for (const piece of pieces.slice(1)) {
    const last = kept[kept.length - 1];
    if (goesStraightOn(last, piece)) kept[kept.length - 1] = { from: last.from, to: piece.to };
    else kept.push(piece);
  }
  if (isClosed && kept.length > 2 && goesStraightOn(kept[kept.length - 1], kept[0]))
    kept[0] = { from: (kept.pop() as Piece).from, to: kept[0].to };
  return kept;
}

/** It goes as straight on as it can at each fork. */
export function chainsOf(pieces: Piece[]): Chain[] {
  const junctions = new Junctions(SAME_END);
  // End 2i is the start of piece i, and end 2i + 1 is its finish.
  const ids = pieces.flatMap(({ from, to }) => [junctions.idOf(from), junctions.idOf(to)]);
  const meeting = new Map<number, number[]>();
  for (const [end, id] of ids.entries()) cached(meeting, id, () => []).push(end);
  const isUsed = new Uint8Array(pieces.length);
  const pointAt = (end: number): Point => (end & 1 ? pieces[end >> 1].to : pieces[end >> 1].from);
  const isWholeEllipse = (index: number): boolean =>
    Boolean(pieces[index].arc) && ids[index * 2] === ids[index * 2 + 1];
  /** The ends by which the pieces beyond an end are entered. */
  const follow = (start: number): number[] => {
    const entries: number[] = [];
    for (let tip = start; !isWholeEllipse(tip >> 1); ) {
      let [next, best] = [-1, -Infinity];
      for (const end of (meeting.get(ids[tip]) as number[]).slice(0, MOST_FORKS)) {
        if (isUsed[end >> 1] || isWholeEllipse(end >> 1)) continue;
        const score = straightness(pointAt(tip ^ 1), pointAt(tip), pointAt(end ^ 1));
        if (score > best) [next, best] = [end, score];
      }
      if (next < 0) break;
      isUsed[next >> 1] = 1;
      entries.push(next);
      tip = next ^ 1;
    }
    return entries;
  };
  const chains: Chain[] = [];
  for (let i = 0; i < pieces.length; i++) {
    if (isUsed[i]) continue;
    isUsed[i] = 1;
    const [ahead, behind] = [follow(i * 2 + 1), follow(i * 2)];
    const entries = [...behind.reverse().map((end) => end ^ 1), i * 2, ...ahead];
    const isClosed =
      ids[entries[0]] === ids[entries[entries.length - 1] ^ 1] && (entries.length > 1 || isWholeEllipse(i));
    const joined = entries.map((end) => (end & 1 ? reversed(pieces[end >> 1]) : pieces[end >> 1]));
    chains.push({ pieces: withoutStraightCorners(joined, isClosed), isClosed });
  }
  return chains;
}

const pointsOf = ({ pieces }: Chain): Point[] => [pieces[0].from, ...pieces.map(({ to }) => to)];

export const polylinesOf = (segments: Segment[]): Point[][] =>
  chainsOf(segments.map(([from, to]) => ({ from, to }))).map(pointsOf);

export const chainThrough = (points: Point[]): Chain => ({
  pieces: points.slice(1).map((to, i) => ({ from: points[i], to })),
  isClosed: false,
});

export function addChain(path: Path, { pieces, isClosed }: Chain): Path {
  path.moveTo(...pieces[0].from);
  for (const { to, arc } of pieces) {
    if (arc) path.arcTo(arc.ellipse.center, arc.ellipse.major, arc.ellipse.minor, arc.start, arc.sweep, ...to);
    else path.lineTo(...to);
  }
  return isClosed ? path.close() : path;
}

/** Scaled about the origin, and then moved. */
export function scaledChain({ pieces, isClosed }: Chain, factor: number, [dx, dy]: Point = [0, 0]): Chain {
  const scaled = ([x, y]: Point): Point => [x * factor, y * factor];
  const placed = ([x, y]: Point): Point => [x * factor + dx, y * factor + dy];
  const placedArc = ({ ellipse: { center, major, minor }, start, sweep }: Arc): Arc => ({
    ellipse: { center: placed(center), major: scaled(major), minor: scaled(minor) },
    start,
    sweep,
  });
  return {
    pieces: pieces.map(({ from, to, arc }) => ({ from: placed(from), to: placed(to), arc: arc && placedArc(arc) })),
    isClosed,
  };
}
