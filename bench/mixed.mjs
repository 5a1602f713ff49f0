// A mix of requests for load: every route, several formats, and some that must be refused.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { cards, paths } from './inputs/drawings.mjs';
import { knotGlb, knotStl } from './inputs/knot.mjs';

const example = (name) => readFileSync(new URL(`../examples/${name}`, import.meta.url));
const stl = knotStl(1, 250, 20);

/** Each is a route, a body, and how many of it there are in a round. */
const KINDS = [
  ['/v1/drawing', JSON.stringify(cards(1)), 12],
  ['/v1/drawing?format=jpeg', JSON.stringify(paths(1, 300)), 4],
  ['/v1/drawing', example('drawing-chart.json'), 8],
  ['/v1/drawing?colors=2&dither=ordered', example('drawing-e-paper.json'), 2],
  ['/v1/drawing?scale=0.5', example('drawing-social-card.json'), 2],
  ['/v1/scene', example('scene-cube.json'), 8],
  ['/v1/scene?width=200&height=200&occlusion=false&shadow=false', example('scene-bracket.json'), 1],
  ['/v1/model', stl, 12],
  ['/v1/model?format=webp&width=256', gzipSync(stl), 2],
  ['/v1/model?width=128', await knotGlb(1, 100, 20), 1],
  ['/v1/model/inspect', stl, 2],
  ['/v1/diagram', example('diagram-states.dot'), 4],
  ['/v1/diagram', example('diagram-release.json'), 4],
  ['/v1/algorithms/line-bresenham?format=png', '{"from":[0,0],"to":[9,4]}', 2],
  ['/v1/drawing', '{"width":10,"height":10,"elements":[{"type":"circel"}]}', 2],
  ['/v1/model', stl.subarray(0, 9000), 2],
];

const ROUND = KINDS.flatMap(([route, body, count]) => Array(count).fill({ route, body }));

/** The step is a prime, so the kinds are shuffled and each still comes once a round. */
export const mixedRequest = (index) => ROUND[(index * 29) % ROUND.length];

/** Runs `work` on the indices below `count`, this many at a time. */
export async function inParallel(callers, count, work) {
  let next = 0;
  const caller = async () => {
    while (next < count) await work(next++);
  };
  await Promise.all(Array.from({ length: callers }, caller));
}

export class Tally extends Map {
  add(status) {
    this.set(status, (this.get(status) ?? 0) + 1);
  }

  only(...statuses) {
    return [...this.keys()].every((status) => statuses.includes(status));
  }

  toString() {
    return [...this].map(([status, count]) => `${count} of ${status}`).join(', ');
  }
}
