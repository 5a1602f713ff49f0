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

/** `lines` are what labels keep clear of; a dot is a line of no length. All is on the page. */
export function placeLabels(labels: Label[], lines: [Point, Point][], page: Box): Element[] {
  const obstacles = labels.length * lines.length * SIDES.length * GAPS.length < MOST_TESTS ? lines : [];
  const taken: Box[] = [];
  const costOf = (box: Box): number => {
    const near = inflate(box, 2);
    const crossed = obstacles.filter(([a, b]) => clipRange(near, a[0], a[1], b[0] - a[0], b[1] - a[1])).length;
    const isCut = box.left < page.left || box.right > page.right || box.top < page.top || box.bottom > page.bottom;
    return (
      crossed + 4 * taken.slice(-100).filter((other) => !isEmpty(intersection(other, near))).length + 9 * Number(isCut)
    );
  };
  return labels.flatMap(({ at: [x, y], text, color }): Element[] => {
    const width = [...text].reduce((sum, character) => sum + (/[ ,.()'tfil]/.test(character) ? 0.31 : 0.58) * SIZE, 0);
    const boxes = GAPS.flatMap((gap) =>
      SIDES.map(([dx, dy]) =>
        boxAt(x + dx * (gap + width / 2) - width / 2, y + dy * (gap + SIZE / 2) - SIZE / 2, width, SIZE),
      ),
    );
    const costs = boxes.map((box, i) => costOf(box) + i * 0.02);
    const box = boxes[costs.indexOf(Math.min(...costs))];
    taken.push(box);
    const halo = { stroke: 'white', strokeWidth: 3, strokeLinejoin: 'round', paintOrder: 'stroke' } as const;
    const [x2, y2] = [Math.max(box.left, Math.min(box.right, x)), Math.max(box.top, Math.min(box.bottom, y))];
    const leader: Element[] =
      Math.hypot(x2 - x, y2 - y) > 25 ? [{ type: 'line', x1: x, y1: y, x2, y2, stroke: color, strokeWidth: 0.75 }] : [];
    return [
      ...leader,
      {
        type: 'text',
        x: box.left + width / 2,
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
