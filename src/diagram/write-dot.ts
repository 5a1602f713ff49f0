import { overFixedLimit } from '../base/limits.js';
import { type Attributes, nodeKey, type Structure, type Subgraph, subgraphKey, type Value } from './plan.js';

/** A long default is repeated on every node, so a small file can ask for far more than its size. */
const MOST_CHARACTERS = 32e6;

/** The only escapes that survive are those that end a line of a label, so no value can close its own quotes. */
function written(value: Value): string {
  if (typeof value === 'object') return `<${value.html}>`;
  return `"${value.replace(/\\(?![nlr])|\0/g, '').replaceAll('"', '\\"')}"`;
}

export function writeDot({ isDirected, attributes, nodes, edges, subgraphs }: Structure): string {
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
  for (const edge of edges)
    state(`${nodeKey(edge.tail)} ${isDirected ? '->' : '--'} ${nodeKey(edge.head)}`, edge.attributes);
  state('graph', attributes);
  return `${lines.join('\n')}\n}`;
}
