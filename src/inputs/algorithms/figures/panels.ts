// Where the panels of a figure go: in a grid, or as the nodes of a tree.
import type { Point } from '../../../geometry/2d/affine.js';
import { type Box, boxAt } from '../../../geometry/2d/box.js';

export interface PanelPlace {
  /** The middle of its caption. */
  caption: Point;
  plot: Box;
  /** From its parent. */
  link?: [Point, Point];
}

export function gridPlaces(count: number, pageWidth: number, pageHeight: number): PanelPlace[] {
  const rows = count > 8 ? 3 : count > 3 ? 2 : 1;
  const columns = Math.ceil(count / rows);
  const [width, height] = [(pageWidth - 40) / columns, Math.min(440, (pageHeight - 130) / rows)];
  return Array.from({ length: count }, (_, i) => {
    const [x, y] = [20 + (i % columns) * width, (rows > 1 ? 84 : 110) + Math.floor(i / columns) * height];
    return { caption: [x + width / 2, y + 12], plot: boxAt(x + 34, y + 38, width - 58, height - 66) };
  });
}

/** `parents` has each node's parent, or -1 for the root. A node comes before its children, and those from the left. */
export function treePlaces(parents: number[], pageWidth: number, pageHeight: number): PanelPlace[] {
  const depths: number[] = [];
  for (const parent of parents) depths.push(parent < 0 ? 0 : depths[parent] + 1);
  const leaves = parents.map((_, i) => i).filter((i) => !parents.includes(i));
  const columnOf = (node: number): number => {
    const [first, last] = [parents.indexOf(node), parents.lastIndexOf(node)];
    return first < 0 ? leaves.indexOf(node) : (columnOf(first) + columnOf(last)) / 2;
  };
  const [width, height] = [
    Math.min(360, (pageWidth - 40) / leaves.length),
    (pageHeight - 110) / (Math.max(...depths) + 1),
  ];
  const gap = Math.min(50, height / 4);
  const topOf = (node: number): Point => [
    pageWidth / 2 + (columnOf(node) + 0.5 - leaves.length / 2) * width,
    84 + depths[node] * height,
  ];
  return parents.map((parent, i): PanelPlace => {
    const [x, y] = topOf(i);
    const plot = boxAt(x - width / 2 + 6, y + 22, width - 12, height - 22 - gap);
    return {
      caption: [x, y + 12],
      plot,
      link:
        parent < 0
          ? undefined
          : [
              [topOf(parent)[0], y - gap],
              [x, y],
            ],
    };
  });
}
