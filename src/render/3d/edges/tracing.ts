// Gathers the stretches of edges that a view shows, and makes lines and arcs of them in which nothing is drawn twice.
import { cached } from '../../../base/cached.js';
import type { Point } from '../../../geometry/2d/affine.js';
import type { Box } from '../../../geometry/2d/box.js';
import type { Vec3 } from '../../../geometry/3d/vec3.js';
import { arcRunsOf, openingOf } from '../surfaces/arc-runs.js';
import { sagittaOf } from '../surfaces/round-fit.js';
import { type Chain, chainsOf, Junctions, type Piece } from './chains.js';
import { angleOn, areAlike, circleAround, type Ellipse, pointOn, TURN } from './ellipses.js';
import { DrawnLines, type Range, unionOf, without } from './overlaps.js';

/** An earlier one wins where two lie together. */
export const PENS = ['visible', 'tangent', 'hidden'] as const;
export type Pen = (typeof PENS)[number];

/** In pixels: how near a line must be to another to be the same. */
const SAME_LINE: Record<Pen, number> = { visible: 0.03, tangent: 0.3, hidden: 0.3 };
const SAME_ELLIPSE = 0.1;
/** In pixels. Shorter gaps and scraps of an arc are rounding. */
const SCRAP = 0.3;
const MOST_CONCENTRIC = 256;
/** A short arc that is found only on the screen could be a piece of any outline. */
const FEWEST_OUTLINE_CHORDS = 6;

interface Traced {
  ellipse: Ellipse;
  ranges: Record<Pen, Range[]>;
}

const byPen = <T>(make: (pen: Pen) => T): Record<Pen, T> => ({
  visible: make('visible'),
  tangent: make('tangent'),
  hidden: make('hidden'),
});

export class Tracing {
  private readonly lines = byPen((): Piece[] => []);
  private readonly outlines = byPen((): Piece[] => []);
  private readonly traced = new Map<Ellipse, Traced>();
  private readonly centers = new Junctions(SAME_ELLIPSE);
  private readonly concentric = new Map<number, Traced[]>();

  /** `isRound` says whether an outline whose chords have this sagitta and this angle may be drawn as a circle. */
  constructor(
    private readonly viewport: Box,
    private readonly isRound: (sagitta: number, step: number) => boolean,
  ) {}

  addLine(pen: Pen, from: Point, to: Point): void {
    this.lines[pen].push({ from, to });
  }

  /** A stretch of the outline of a smooth surface, which may turn out to be a circle. */
  addOutline(pen: Pen, from: Point, to: Point): void {
    this.outlines[pen].push({ from, to });
  }

  addChord(pen: Pen, ellipse: Ellipse, from: Point, to: Point): void {
    const traced = cached(this.traced, ellipse, () => {
      const others = cached(this.concentric, this.centers.idOf(ellipse.center), () => []);
      const same = others.slice(-MOST_CONCENTRIC).find((other) => areAlike(other.ellipse, ellipse, SAME_ELLIPSE * 2));
      return same ?? others[others.push({ ellipse, ranges: byPen(() => []) }) - 1];
    });
    const [a, b] = [from, to].map((point) => (angleOn(traced.ellipse, point) + TURN) % TURN).sort((p, q) => p - q);
    if (b - a <= Math.PI) traced.ranges[pen].push([a, b]);
    else traced.ranges[pen].push([b, TURN], [0, a]);
  }

  finish(): Record<Pen, Chain[]> {
    for (const pen of PENS) this.roundOutlines(pen);
    const arcs = byPen((): Piece[] => []);
    for (const traced of new Set(this.traced.values())) addArcs(traced, arcs);
    const drawn = new DrawnLines(
      this.viewport,
      PENS.reduce((sum, pen) => sum + this.lines[pen].length, 0),
    );
    return byPen((pen) => {
      const lines = drawn.addNew(this.lines[pen], SAME_LINE[pen]);
      if (pen !== 'hidden' && this.lines.hidden.length)
        for (const arc of arcs[pen]) for (const chord of chordsOf(arc)) drawn.add(chord);
      return chainsOf([...lines, ...arcs[pen]]);
    });
  }

  private roundOutlines(pen: Pen): void {
    const { viewport } = this;
    const once = new DrawnLines(viewport, this.outlines[pen].length).addNew(this.outlines[pen], SAME_LINE.visible);
    const rounding = Math.max(viewport.right - viewport.left, viewport.bottom - viewport.top) * 1e-5;
    const raised = ([x, y]: Point): Vec3 => [x, y, 0];
    for (const chain of chainsOf(once)) {
      const start = chain.isClosed ? openingOf(chain.pieces.map(({ from }) => raised(from))) : 0;
      const pieces = [...chain.pieces.slice(start), ...chain.pieces.slice(0, start)];
      const ellipses: (Ellipse | undefined)[] = pieces.map(() => undefined);
      for (const { first, last, circle } of arcRunsOf(
        [pieces[0].from, ...pieces.map(({ to }) => to)].map(raised),
        rounding,
      )) {
        const { center, radius, step } = circle;
        if (
          last - first >= FEWEST_OUTLINE_CHORDS &&
          (last - first) * step > 1 &&
          this.isRound(sagittaOf(radius, step), step)
        )
          ellipses.fill(circleAround([center[0], center[1]], radius), first, last);
      }
      for (const [i, { from, to }] of pieces.entries()) {
        const ellipse = ellipses[i];
        if (ellipse) this.addChord(pen, ellipse, from, to);
        else this.addLine(pen, from, to);
      }
    }
  }
}

function addArcs({ ellipse, ranges }: Traced, arcs: Record<Pen, Piece[]>): void {
  const scrap = Math.min(0.1, SCRAP / Math.hypot(...ellipse.major));
  let taken: Range[] = [];
  for (const pen of PENS) {
    const own = unionOf(ranges[pen], scrap).flatMap((range) => without(range, taken, scrap));
    taken = unionOf([...taken, ...own], scrap);
    const [first, last] = [own[0], own[own.length - 1]];
    if (first && first[0] + TURN - last[1] <= scrap) {
      if (first === last) own[0] = [0, TURN];
      else last[1] = (own.shift() as Range)[1] + TURN;
    }
    for (const [start, end] of own) {
      if (end - start > scrap / 2)
        arcs[pen].push({
          from: pointOn(ellipse, start),
          to: pointOn(ellipse, end),
          arc: { ellipse, start, sweep: end - start },
        });
    }
  }
}

/** Straight pieces within a tenth of a unit of a piece, and within a two-hundredth of its radius. */
export function chordsOf(piece: Piece): Piece[] {
  if (!piece.arc) return [piece];
  const { ellipse, start, sweep } = piece.arc;
  const count = Math.min(512, Math.ceil(Math.abs(sweep) * Math.max(5, Math.sqrt(Math.hypot(...ellipse.major) / 0.8))));
  const at = (i: number): Point => pointOn(ellipse, start + (sweep * i) / count);
  return Array.from({ length: count }, (_, i) => ({ from: at(i), to: at(i + 1) }));
}
