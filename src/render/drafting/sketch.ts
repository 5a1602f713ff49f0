// Lines and words on paper, in millimetres with y down, and the room that they take.
import { cached } from '../../base/cached.js';
import type { Rgba } from '../../base/color.js';
import type { Point } from '../../geometry/2d/affine.js';
import { type Box, boxAround, clipRange, inflate, NOWHERE, overlaps, shift, union } from '../../geometry/2d/box.js';
import { type Chain, chainThrough, type Segment, scaledChain } from '../3d/edges/chains.js';
import { circleAround, pointOn, TURN } from '../3d/edges/ellipses.js';
import type { Annotations, Caption } from '../viewing/annotations.js';

/** The line group 0.5 of ISO 128, in the order of drawing. */
const PENS = {
  hatch: { width: 0.18 },
  hidden: { width: 0.25, dashes: [2.4, 0.8] },
  center: { width: 0.18, dashes: [6, 0.9, 0.5, 0.9] },
  mark: { width: 0.18 },
  tangent: { width: 0.18 },
  dimension: { width: 0.18 },
  leader: { width: 0.18 },
  table: { width: 0.25 },
  visible: { width: 0.5 },
  section: { width: 0.7 },
  border: { width: 0.7 },
};
export type Role = keyof typeof PENS;

/** A font size whose capitals are 2.5 mm high. */
export const TEXT = 3.5;
export const ARROW = 3;

export type Measure = (text: string, size: number) => number;

export interface Lettering {
  size?: number;
  anchor?: 'start' | 'middle' | 'end';
  /** It reads from the right of the sheet. */
  isUpright?: boolean;
}

export const step = ([x, y]: Point, [dx, dy]: Point, distance: number): Point => [x + dx * distance, y + dy * distance];

export function crosses([from, to]: Segment, box: Box): boolean {
  return Boolean(clipRange(box, from[0], from[1], to[0] - from[0], to[1] - from[1]));
}

export class Sketch {
  /** Around all that is in it. */
  box: Box = NOWHERE;
  /** What further words must keep clear of. */
  readonly words: Box[] = [];
  readonly rules: Segment[] = [];
  /** The bands that dimensions take, in which a note would be read as one of them. */
  readonly bands: Box[] = [];
  private readonly chains = new Map<Role, Chain[]>();
  private readonly arrows = new Map<Role, Chain[]>();
  private readonly captions: Omit<Caption, 'color'>[] = [];

  constructor(readonly measure: Measure) {}

  include(box: Box): void {
    this.box = union(this.box, box);
  }

  /** They take no room of their own. */
  draw(role: Role, chains: Chain[]): void {
    const list = cached(this.chains, role, () => []);
    for (const chain of chains) list.push(chain);
  }

  line(role: Role, ...points: Point[]): void {
    this.draw(role, [chainThrough(points)]);
    this.include(boxAround(points));
    for (let i = 1; i < points.length; i++) this.rules.push([points[i - 1], points[i]]);
  }

  rectangle(role: Role, { left, top, right, bottom }: Box): void {
    this.draw(role, [
      {
        ...chainThrough([
          [left, top],
          [right, top],
          [right, bottom],
          [left, bottom],
          [left, top],
        ]),
        isClosed: true,
      },
    ]);
    this.include({ left, top, right, bottom });
  }

  circle(role: Role, center: Point, radius: number, isFilled = false): void {
    const ellipse = circleAround(center, radius);
    const pieces = [{ from: pointOn(ellipse, 0), to: pointOn(ellipse, 0), arc: { ellipse, start: 0, sweep: TURN } }];
    cached(isFilled ? this.arrows : this.chains, role, () => []).push({ pieces, isClosed: true });
    this.include(inflate(boxAround([center]), radius));
  }

  /** `tail` is the unit vector from its tip along its shaft. */
  arrow(role: Role, tip: Point, tail: Point, length = ARROW): void {
    const barbs = [1, -1].map((side) => step(step(tip, tail, length), [-tail[1], tail[0]], (side * length) / 6));
    cached(this.arrows, role, () => []).push({ ...chainThrough([tip, ...barbs, tip]), isClosed: true });
    this.include(boxAround([tip, ...barbs]));
  }

  /** The box that a text would have. */
  boxOf(text: string, [x, y]: Point, { size = TEXT, anchor = 'middle', isUpright }: Lettering = {}): Box {
    const width = this.measure(text, size);
    const [start, half] = [-width * { start: 0, middle: 0.5, end: 1 }[anchor], size * 0.45];
    return isUpright
      ? { left: x - half, top: y - start - width, right: x + half, bottom: y - start }
      : { left: x + start, top: y - half, right: x + start + width, bottom: y + half };
  }

  write(text: string, at: Point, lettering: Lettering = {}): void {
    const { size = TEXT, anchor, isUpright } = lettering;
    if (!text) return;
    this.captions.push({ text, at, size, anchor, angle: isUpright ? -90 : 0 });
    this.words.push(this.boxOf(text, at, lettering));
    this.include(this.words[this.words.length - 1]);
  }

  isClear(box: Box): boolean {
    return !this.words.some((word) => overlaps(word, box)) && !this.rules.some((rule) => crosses(rule, box));
  }

  add(other: Sketch, [dx, dy]: Point = [0, 0]): void {
    const moved = (chain: Chain): Chain => scaledChain(chain, 1, [dx, dy]);
    for (const [role, chains] of other.chains) this.draw(role, chains.map(moved));
    for (const [role, chains] of other.arrows)
      this.arrows.set(role, (this.arrows.get(role) ?? []).concat(chains.map(moved)));
    for (const caption of other.captions) this.captions.push({ ...caption, at: step(caption.at, [dx, dy], 1) });
    this.include(shift(other.box, dx, dy));
  }

  toAnnotations(color: Rgba): Annotations {
    const lines = (Object.keys(PENS) as Role[]).map((role) => ({
      role,
      chains: this.chains.get(role) ?? [],
      color,
      ...PENS[role],
    }));
    const arrows = [...this.arrows].map(([role, chains]) => ({ role, chains, color, width: 0, isFilled: true }));
    return {
      strokes: [...lines, ...arrows].filter(({ chains }) => chains.length),
      captions: this.captions.map((caption) => ({ ...caption, color })),
    };
  }
}
