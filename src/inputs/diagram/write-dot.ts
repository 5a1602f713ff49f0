import { overFixedLimit } from '../../base/limits.js';
import { type Attributes, nodeKey, type Plan, type PlanEdge, type Subgraph, subgraphKey, type Value } from './plan.js';

/** A long default is repeated on every node, so a small file can ask for far more than its size. */
const MOST_CHARACTERS = 32e6;

/** The only escapes that survive are those that end a line of a label, so no value can close its own quotes. */
function written(value: Value): string {
  if (typeof value === 'object') return `<${value.html}>`;
  return `"${value.replace(/\\(?![nlr])|\0/g, '').replaceAll('"', '\\"')}"`;
}

/** The subgraphs that hold both ends of an edge, outermost first. */
function holdersOf(edge: PlanEdge, subgraphs: Subgraph[]): Subgraph[] {
  const holders = subgraphs.filter(({ nodes }) => nodes.has(edge.tail) && nodes.has(edge.head));
  const holder = holders.find(({ isCluster }) => isCluster) ?? holders[0];
  return holder ? [holder, ...holdersOf(edge, holder.subgraphs)] : [];
}

export function writeDot({ engine, isDirected, attributes, nodes, edges, subgraphs }: Plan): string {
  const lines = [isDirected ? 'digraph {' : 'graph {'];
  let characters = 0;
  const state = (subject: string, values: Attributes): void => {
    let list = '';
    for (const [name, value] of Object.entries(values)) if (value !== undefined) list += `${name}=${written(value)} `;
    characters += list.length;
    if (characters > MOST_CHARACTERS) throw overFixedLimit('characters of attributes', characters, MOST_CHARACTERS);
    lines.push(`${subject} [${list}]`);
  };
  // Each graph's attributes come after its subgraphs, which would otherwise inherit them.
  const enter = (subgraph: Subgraph): void => {
    lines.push(`subgraph ${subgraphKey(subgraph)} {`, [...subgraph.nodes].map(nodeKey).join(';'));
    subgraph.subgraphs.forEach(enter);
    state('graph', subgraph.attributes);
    lines.push('}');
  };
  for (const [i, node] of nodes.entries()) state(nodeKey(i), node.attributes);
  subgraphs.forEach(enter);
  for (const [i, edge] of edges.entries()) {
    // Within a cluster, fdp feels only the pull of edges that are written there.
    const holders = engine === 'fdp' ? holdersOf(edge, subgraphs) : [];
    for (const holder of holders) lines.push(`subgraph ${subgraphKey(holder)} {`);
    state(`${nodeKey(edge.tail)} ${isDirected ? '->' : '--'} ${nodeKey(edge.head)}`, {
      ...edge.attributes,
      id: String(i),
    });
    if (holders.length) lines.push('}'.repeat(holders.length));
  }
  state('graph', attributes);
  return `${lines.join('\n')}\n}`;
}
