// Lays a plan out, and puts what Graphviz says about it in the user's terms.
import { quote, RequestError } from '../../base/errors.js';
import type { Warnings } from '../../base/warnings.js';
import { withPortNames } from './dot/ports.js';
import { runGraphviz } from './graphviz.js';
import { allSubgraphs, type Plan, subgraphKey } from './plan.js';
import { writeDot } from './write-dot.js';
import { boxOf, type Layout, readXdot } from './xdot.js';

/** About this build and its output format, not the graph. */
const HARMLESS = /^remove_overlap: |^removing empty cluster|^layers not supported in/;

function withUserNames(message: string, plan: Plan): string {
  return message
    .replace(/(node_(\d+) was already in a rankset, deleted from cluster )%\d+/, (_, start: string, node: string) => {
      // Graphviz gives the name of the whole graph here.
      const cluster = allSubgraphs(plan).findLast(({ isCluster, nodes }) => isCluster && nodes.has(+node));
      return start + (cluster ? subgraphKey(cluster) : 'of the graph');
    })
    .replace(/,? (in )?graph '?%\d+'?/g, '')
    .replace(/%\d+\b/g, 'the graph')
    .replace(/['"]?\b(node|cluster|subgraph)_(\d+)\b['"]?/g, (key, kind: string, id: string) => {
      const named = kind === 'node' ? plan.nodes[+id] : allSubgraphs(plan).find((subgraph) => subgraph.id === +id);
      return named ? quote(named.name) : key;
    })
    .replace(/, port .*/, withPortNames)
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

function parsed(xdot: string, plan: Plan, warnings: Warnings): Layout {
  const layout = readXdot(xdot);
  if (!Object.values(boxOf(layout.graph)).every(Number.isFinite)) throw failure('a size or position is out of range.');
  const edges = layout.edges.map((edge) => [`the edge from ${edge.tail} to ${edge.head}`, edge] as const);
  for (const [name, { isIncomplete }] of [...layout.subgraphs, ...layout.nodes, ...edges])
    if (isIncomplete)
      warnings.add('graphviz', withUserNames(`Part of ${name} has no finite position, and is left out`, plan));
  return layout;
}

function warnOfLostClusters(plan: Plan, { subgraphs }: Layout, warnings: Warnings): void {
  for (const subgraph of allSubgraphs(plan)) {
    // A box that is the same as the parent's is left out.
    const { bb, _draw_: outline } = subgraphs.get(subgraphKey(subgraph)) ?? {};
    if (!subgraph.isCluster || bb || outline?.length) continue;
    const cause = subgraph.nodes.size ? `the ${plan.engine} layout gave it no place` : 'it holds no nodes';
    warnings.add('cluster_not_drawn', `The cluster ${quote(subgraph.name)} is not drawn: ${cause}.`);
  }
}

export async function layOut(plan: Plan, warnings: Warnings): Promise<Layout> {
  const outcome = await runGraphviz(writeDot(plan), plan.engine, plan.images.forGraphviz());
  const errors = joined(outcome.errors);
  if (outcome.output === undefined)
    throw failure(withUserNames(errors[0] ?? outcome.warnings.at(-1) ?? 'it gave up', plan));
  const badLabel = errors.find((message) => message.includes('in label of'));
  if (badLabel) {
    const cause = withUserNames(badLabel.replace(/\.\.\. .* \.\.\. /, ''), plan);
    throw new RequestError(400, 'malformed_request', `An HTML-like label is not valid: ${cause}`);
  }
  for (const message of new Set([...errors, ...joined(outcome.warnings)]))
    if (!HARMLESS.test(message)) warnings.add('graphviz', withUserNames(message, plan));
  const layout = parsed(outcome.output, plan, warnings);
  warnOfLostClusters(plan, layout, warnings);
  return layout;
}
