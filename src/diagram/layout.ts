// Lays a plan out, and puts what Graphviz says about it in the user's terms.
import { quote, RequestError } from '../base/errors.js';
import type { Warnings } from '../base/warnings.js';
import { runGraphviz } from './graphviz.js';
import { allSubgraphs, type Plan, subgraphKey } from './plan.js';
import { writeDot } from './write-dot.js';

export type XY = [number, number];

type Stops = { frac: number; color: string }[];
export type Ink =
  | { grad: 'none'; color: string }
  | { grad: 'linear'; p0: XY; p1: XY; stops: Stops }
  | { grad: 'radial'; p0: [...XY, number]; p1: [...XY, number]; stops: Stops };

/** An xdot draw operation. Lengths are in points, and y is up. Of a pair of letters, the capital is filled. */
export type Operation =
  | ({ op: 'c' | 'C' } & Ink)
  | { op: 'e' | 'E'; rect: [...XY, ...XY] }
  | { op: 'p' | 'P' | 'b' | 'B' | 'L'; points: XY[] }
  | { op: 'T'; pt: XY; align: 'l' | 'c' | 'r'; width: number; text: string }
  | { op: 'F'; size: number; face: string }
  | { op: 'S'; style: string };

export const DRAW_LISTS = ['_draw_', '_tdraw_', '_hdraw_', '_ldraw_', '_hldraw_', '_tldraw_'] as const;
export type Drawn = Partial<Record<(typeof DRAW_LISTS)[number], Operation[]>>;

export interface Layout extends Drawn {
  bb?: string;
  outputorder?: string;
  _subgraph_cnt: number;
  /** The subgraphs, and then the nodes. */
  objects?: (Drawn & { name: string; bb?: string })[];
  /** The ends are places in `objects`. */
  edges?: (Drawn & { tail: number; head: number })[];
}

/** About this build and its output format, not the graph. */
const HARMLESS = /^remove_overlap: |^layers not supported in/;

function withUserNames(message: string, plan: Plan): string {
  return message
    .replace(/['"]?\b(node|cluster|subgraph)_(\d+)\b['"]?/g, (key, kind: string, id: string) => {
      const named = kind === 'node' ? plan.nodes[+id] : allSubgraphs(plan).find((subgraph) => subgraph.id === +id);
      return named ? quote(named.name) : key;
    })
    .replace(/,? (in )?graph '?%\d+'?/g, '')
    .replace(/\s+/g, ' ')
    .slice(0, 300)
    .replace(/\.?$/, '.');
}

function failure(cause: string): RequestError {
  const advice = 'Try another layout, other edge routing, or a smaller graph.';
  return new RequestError(422, 'layout_failed', `Graphviz could not lay the graph out: ${cause} ${advice}`);
}

/** Graphviz gives some messages in pieces, the later of which only say where. */
const joined = (messages: string[]): string[] =>
  messages
    .join('\n')
    .replace(/\n(?=in label of |\.\.\. |as required )/g, ' ')
    .split('\n')
    .filter(Boolean);

function parsed(json: string): Layout {
  try {
    return JSON.parse(json);
  } catch {
    throw failure('the positions that it gave are not numbers.');
  }
}

function warnOfLostClusters(plan: Plan, { objects = [] }: Layout, warnings: Warnings): void {
  const placed = new Set(objects.filter(({ bb }) => bb).map(({ name }) => name));
  for (const subgraph of allSubgraphs(plan)) {
    if (!subgraph.isCluster || placed.has(subgraphKey(subgraph))) continue;
    const cause = subgraph.nodes.size ? `the ${plan.engine} layout gave it no place` : 'it holds no nodes';
    warnings.add('cluster_not_drawn', `The cluster ${quote(subgraph.name)} is not drawn: ${cause}.`);
  }
}

export async function layOut(plan: Plan, warnings: Warnings): Promise<Layout> {
  const outcome = await runGraphviz(writeDot(plan), plan.engine);
  const errors = joined(outcome.errors);
  if (outcome.json === undefined)
    throw failure(withUserNames(errors[0] ?? outcome.warnings.at(-1) ?? 'it gave up', plan));
  const badLabel = errors.find((message) => message.includes('in label of'));
  if (badLabel) {
    const cause = withUserNames(badLabel.replace(/\.\.\. .* \.\.\. /, ''), plan);
    throw new RequestError(400, 'malformed_request', `An HTML-like label is not valid: ${cause}`);
  }
  for (const message of new Set([...errors, ...joined(outcome.warnings)]))
    if (!HARMLESS.test(message)) warnings.add('graphviz', withUserNames(message, plan));
  const layout = parsed(outcome.json);
  warnOfLostClusters(plan, layout, warnings);
  return layout;
}
