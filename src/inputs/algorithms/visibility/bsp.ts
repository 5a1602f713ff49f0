import type { Point } from '../../../geometry/2d/affine.js';
import type { BspNode } from '../../../render/3d/visibility/bsp.js';
import { backToFront, buildTree } from '../../../render/3d/visibility/bsp.js';
import { Figure } from '../figures/figure.js';
import { colorOf, counted, INK } from '../figures/style.js';
import { method } from '../method.js';
import { facetsOf, onScreen, orderFigure, outlineOf, SCREEN_EXAMPLE, ScreenInput } from './screen.js';

interface Branch {
  /** Those in the node's plane. */
  polygons: number[];
  behind?: Branch;
  inFront?: Branch;
}

const isBare = (node: BspNode | undefined): boolean => !node || (!node.facets.length && !node.behind);

function treeDrawing(root: Branch | undefined): Figure {
  const figure = new Figure('The tree, with behind on the left', { isYDown: true, hasNoAxes: true, isStretched: true });
  const nodes: [Point, Branch][] = [];
  const place = (branch: Branch, depth: number): Point => {
    const behind = branch.behind && place(branch.behind, depth + 1);
    const at: Point = [nodes.length, depth];
    nodes.push([at, branch]);
    for (const child of [behind, branch.inFront && place(branch.inFront, depth + 1)])
      if (child) figure.lines([[at, child]], INK.input);
    return at;
  };
  if (root) place(root, 0);
  let painted = 0;
  for (const [at, { polygons }] of nodes) {
    figure.dots([at], polygons.length ? colorOf(polygons[0]) : INK.input, undefined, nodes.length > 20 ? 10 : 30);
    if (nodes.length <= 20) figure.label(at, polygons.map(() => ++painted).join(), INK.text, Infinity);
  }
  return figure;
}

export const bsp = method({
  summary: "A binary space partition: each node's plane divides the polygons, and the far side is painted first.",
  input: ScreenInput,
  example: SCREEN_EXAMPLE,
  run: (screen, steps) =>
    onScreen(screen, (grid, read) => {
      const root = buildTree(facetsOf(screen));
      const branchOf = (node: BspNode | undefined, path: string): Branch | undefined => {
        if (!node || isBare(node)) return undefined;
        const polygons = node.facets.map(({ id }) => id - 1);
        steps.add({ node: path, polygons, pieces: node.facets.map(outlineOf) });
        return {
          polygons,
          behind: branchOf(node.behind, `${path}/behind`),
          inFront: branchOf(node.inFront, `${path}/inFront`),
        };
      };
      const order = [...backToFront(root)].map((facet) => {
        grid.paint(facet);
        return { polygon: facet.id - 1, points: outlineOf(facet) };
      });
      return { tree: branchOf(root, ''), order, shown: read().ids };
    }),
  figure: (_, { tree, order }) =>
    new Figure(`Reading the tree from left to right paints ${counted(order.length, 'piece')} from the back`).showing(
      treeDrawing(tree),
      orderFigure('The order of painting', order),
    ),
});
