// Graphviz trusts its numbers: one attribute can ask for gigabytes, or for a loop that never ends. These are refused.
import { quote, RequestError } from '../../../base/errors.js';
import { overFixedLimit } from '../../../base/limits.js';
import type { Warnings } from '../../../base/warnings.js';
import { type Attributes, allSubgraphs, type Structure, textOf } from '../plan.js';

/** The greatest magnitude of any number in the value. Each is far beyond what changes a picture. */
const CEILINGS: [number, string][] = [
  [10, 'Damping'],
  [100, 'distortion skew voro_margin repulsiveforce'],
  [1000, 'peripheries minlen mclimit arrowsize levels'],
  [10_000, 'sides samplepoints penwidth labeldistance quantum width height nodesep ranksep len K T0 mindist'],
  [10_000, 'defaultdist levelsgap margin sep esep pack inset radius ratio scale overlap_scaling normalize rotation'],
  [100_000, 'maxiter'],
  [1e7, 'weight pos bb lp xlp head_lp tail_lp'],
  [1e9, 'area inputscale'],
];
const CEILING_OF = new Map(CEILINGS.flatMap(([most, names]) => names.split(' ').map((name) => [name, most])));
const FLOORS = { K: 0.001, ratio: 0.0001, maxiter: 0, voro_margin: 0 };
/** What C's `strtod` reads. */
const NUMBER = /0x[\da-f]+(?:\.[\da-f]*)?(?:p[-+]?\d+)?|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|\b(?:inf|nan)/gi;
const MOST_CORNERS = 500_000;
const MOST_RANKS_SPANNED = 20_000;
const MOST_OVERLAP_TRIES = 1000;
/** The corners that Graphviz gives an ellipse once it is skewed or distorted. */
const ELLIPSE_CORNERS = 120;

function tooLarge(name: string, value: string, most: number): RequestError {
  return new RequestError(422, 'limit_exceeded', `${name}=${quote(value)} is beyond the fixed limit of ${most}.`);
}

function checkEach(attributes: Attributes, checked: Set<string>): void {
  for (const name in attributes) {
    const [most, value] = [CEILING_OF.get(name), textOf(attributes[name])];
    // A default is on every node.
    if (!most || checked.has(`${name}=${value}`)) continue;
    checked.add(`${name}=${value}`);
    for (const [number] of value.matchAll(NUMBER)) if (!(Number(number) <= most)) throw tooLarge(name, value, most);
  }
}

const countOf = (value: Attributes[string], least: number): number =>
  Math.max(least, Number.parseInt(textOf(value), 10) || 0);

function cornersOf({ shape, sides, peripheries, samplepoints, skew, distortion }: Attributes): number {
  const corners = Math.max(countOf(shape === 'polygon' ? sides : '', 4), skew || distortion ? ELLIPSE_CORNERS : 0);
  return corners * countOf(peripheries, 1) + countOf(samplepoints, 0);
}

/** Graphviz divides by these, or counts up to them, without looking. */
export function dropTooSmall(graph: Structure, warnings: Warnings): void {
  for (const { attributes } of [graph, ...allSubgraphs(graph)]) {
    for (const [name, least] of Object.entries(FLOORS)) {
      const value = textOf(attributes[name]);
      if (!(Number.parseFloat(value) < least)) continue;
      warnings.add('ignored_attribute', `${name}=${quote(value)} is ignored: it must be at least ${least}.`);
      delete attributes[name];
    }
  }
}

export function refuseExtremes(graph: Structure, engine: string): void {
  const checked = new Set<string>();
  const graphs = [graph, ...allSubgraphs(graph)];
  for (const { attributes } of [...graphs, ...graph.nodes, ...graph.edges]) checkEach(attributes, checked);
  for (const { attributes } of graphs) {
    if (countOf(attributes.overlap, 0) > MOST_OVERLAP_TRIES)
      throw tooLarge('overlap', textOf(attributes.overlap), MOST_OVERLAP_TRIES);
  }
  const corners = graph.nodes.reduce((sum, { attributes }) => sum + cornersOf(attributes), 0);
  if (corners > MOST_CORNERS)
    throw overFixedLimit('corners of nodes', corners, MOST_CORNERS, 'Lower sides, peripheries or samplepoints.');
  const spanned = graph.edges.reduce((sum, { attributes }) => sum + countOf(attributes.minlen, 1) - 1, 0);
  if (engine === 'dot' && spanned > MOST_RANKS_SPANNED)
    throw overFixedLimit('ranks spanned by edges', spanned, MOST_RANKS_SPANNED, 'Lower minlen.');
}
