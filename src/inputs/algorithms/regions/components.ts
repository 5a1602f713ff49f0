import { record } from '../../../../schemas/fields.js';
import { gridFigure } from '../figures/families.js';
import { counted, INK, SERIES } from '../figures/style.js';
import { Grid, neighbours } from '../grid.js';
import { connectivityField, gridField } from '../inputs.js';
import { method, type Steps } from '../method.js';

/** Two passes: provisional labels with a note of which are the same, and then final ones. 0 is no component. */
function label(
  width: number,
  height: number,
  isMember: (x: number, y: number) => boolean,
  connectivity: number,
  steps?: Steps,
): number[][] {
  const parents = [0];
  const rootOf = (start: number): number => {
    let root = start;
    while (parents[root] !== root) root = parents[root] = parents[parents[root]];
    return root;
  };
  const earlier = neighbours(connectivity).filter(([dx, dy]) => dy < 0 || (dy === 0 && dx < 0));
  const labels = Array.from({ length: height }, () => Array<number>(width).fill(0));
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (!isMember(x, y)) continue;
      const roots = [...new Set(earlier.map(([dx, dy]) => rootOf(labels[y + dy]?.[x + dx] ?? 0)))].filter(Boolean);
      labels[y][x] = roots.length ? Math.min(...roots) : parents.push(parents.length) - 1;
      for (const root of roots) parents[root] = labels[y][x];
      steps?.add({ cell: [x, y], label: labels[y][x], merges: roots.filter((root) => root !== labels[y][x]) });
    }
  }
  const finals = new Map(parents.filter((parent, i) => parent === i).map((root, i) => [root, i]));
  return labels.map((row) => row.map((provisional) => finals.get(rootOf(provisional)) ?? 0));
}

const highest = (labels: number[][]): number => Math.max(...labels.map((row) => Math.max(...row)));

export const components = method({
  summary: 'Labels the connected regions of set cells, and counts their holes.',
  input: record({ grid: gridField, connectivity: connectivityField }),
  example: { grid: ['#####..##..', '#...#..##..', '#.#.#....#.', '#...#.##.#.', '#####.####.'] },
  run({ grid: rows, connectivity = 4 }, steps) {
    const grid = new Grid(rows);
    const labels = label(grid.width, grid.height, (x, y) => grid.isSet(x, y), connectivity, steps);
    // The background takes the other connectivity, and a margin makes all that is outside one region.
    const background = label(grid.width + 2, grid.height + 2, (x, y) => !grid.isSet(x - 1, y - 1), 12 - connectivity);
    return { labels, count: highest(labels), holes: highest(background) - 1 };
  },
  figure({ grid }, { labels, count, holes }) {
    const figure = gridFigure(grid, `${counted(count, 'component')}, ${counted(holes, 'hole')}`, SERIES[0]);
    const members = new Grid(grid).cells().filter(([x, y]) => labels[y][x]);
    for (const [i, color] of SERIES.entries())
      figure.cells(
        members.filter(([x, y]) => (labels[y][x] - 1) % SERIES.length === i),
        color,
      );
    for (const [x, y] of members) figure.label([x, y], `${labels[y][x]}`, INK.text, true);
    return figure;
  },
});
