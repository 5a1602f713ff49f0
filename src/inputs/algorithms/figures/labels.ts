// Puts each label where it covers the least.
import type { Element } from '../../../../schemas/drawing.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { type Box, boxAt, clipRange, inflate, intersection, isEmpty } from '../../../geometry/2d/box.js';

export interface Label {
  at: Point;
  text: string;
  color: string;
}

const SIZE = 15;
const GAPS = [7, 16, 30, 56];
/** From the most liked. */
const SIDES = [
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
  [0, -1],
  [0, 1],
  [1, 0],
  [-1, 0],
];
const MOST_TESTS = 2e6;

type Segment = [Point, Point];

interface Spot {
  box: Box;
  /** From the point to a label that lies far from it. */
  leader?: Segment;
}

const crosses = (box: Box, [a, b]: Segment): boolean => Boolean(clipRange(box, a[0], a[1], b[0] - a[0], b[1] - a[1]));

function spotsFor({ at: [x, y], text }: Label): Spot[] {
  const width = [...text].reduce((sum, character) => sum + (/[ ,.()'tfil]/.test(character) ? 0.31 : 0.58) * SIZE, 0);
  return GAPS.flatMap((gap) =>
    SIDES.map(([dx, dy]): Spot => {
      const box = boxAt(x + dx * (gap + width / 2) - width / 2, y + dy * (gap + SIZE / 2) - SIZE / 2, width, SIZE);
      const end: Point = [Math.max(box.left, Math.min(box.right, x)), Math.max(box.top, Math.min(box.bottom, y))];
      return { box, leader: Math.hypot(end[0] - x, end[1] - y) > 25 ? [[x, y], end] : undefined };
    }),
  );
}

function collide(a: Spot, b: Spot): boolean {
  const isStruck = ({ box }: Spot, { leader }: Spot): boolean => Boolean(leader && crosses(inflate(box, 2), leader));
  return !isEmpty(intersection(inflate(a.box, 2), b.box)) || isStruck(a, b) || isStruck(b, a);
}

/** `lines` are what labels keep clear of; a dot is a line of no length. All is on the page. */
export function placeLabels(labels: Label[], lines: Segment[], page: Box): Element[] {
  const obstacles = labels.length * lines.length * SIDES.length * GAPS.length < MOST_TESTS ? lines : [];
  const taken: Spot[] = [];
  const costOf = (spot: Spot): number => {
    const { box } = spot;
    const near = inflate(box, 2);
    const crossed = obstacles.filter((line) => crosses(near, line)).length;
    const isCut = box.left < page.left || box.right > page.right || box.top < page.top || box.bottom > page.bottom;
    return crossed + 4 * taken.slice(-100).filter((other) => collide(spot, other)).length + 9 * Number(isCut);
  };
  return labels.flatMap((label): Element[] => {
    const { text, color } = label;
    const spots = spotsFor(label);
    const costs = spots.map((spot, i) => costOf(spot) + i * 0.02);
    const { box, leader } = spots[costs.indexOf(Math.min(...costs))];
    taken.push({ box, leader });
    const halo = { stroke: 'white', strokeWidth: 3, strokeLinejoin: 'round', paintOrder: 'stroke' } as const;
    const leaders: Element[] = leader
      ? [{ type: 'polyline', points: leader.map(([x, y]) => [x, y]), stroke: color, strokeWidth: 0.75 }]
      : [];
    return [
      ...leaders,
      {
        type: 'text',
        x: (box.left + box.right) / 2,
        y: box.top + SIZE / 2,
        text,
        fontSize: SIZE,
        textAnchor: 'middle',
        dominantBaseline: 'central',
        fill: color,
        ...halo,
      },
    ];
  });
}
