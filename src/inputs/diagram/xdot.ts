// Graphviz's xdot output: the graph again as DOT, with draw operations among its attributes.
// Its json output holds the same, but is made by parsing this, which costs as much again as the layout.
import type { Box } from '../../geometry/2d/box.js';
import { Tokens } from './dot/tokens.js';
import { type Operation, readOperations } from './xdot-operations.js';

/** The lists of operations, in the order in which they are drawn. */
export const DRAW_LISTS = ['_draw_', '_tdraw_', '_hdraw_', '_ldraw_', '_hldraw_', '_tldraw_'] as const;
type ListName = (typeof DRAW_LISTS)[number];

export type Drawn = Partial<Record<ListName, Operation[]>> & {
  /** The left, bottom, right and top of a graph or cluster, with y up. */
  bb?: string;
  pos?: string;
  /** Some of it had no finite position, and is left out. */
  isIncomplete?: boolean;
  /** An edge's place in the plan. */
  id?: string;
};

export type DrawnEdge = Drawn & { tail: string; head: string };

/** Nodes and subgraphs go by the names that Graphviz was given. */
export interface Layout {
  graph: Drawn;
  subgraphs: Map<string, Drawn>;
  nodes: Map<string, Drawn>;
  edges: DrawnEdge[];
}

/** With y down. */
export function boxOf({ bb }: Drawn): Box {
  const [left, bottom, right, top] = (bb || '0,0,0,0').split(',').map(Number);
  return { left, top: -top, right, bottom: -bottom };
}

const isListName = (name: string): name is ListName => DRAW_LISTS.includes(name as ListName);

function readAttributes(tokens: Tokens, into: Drawn): Drawn {
  if (!tokens.accept('[')) return into;
  while (!tokens.accept(']')) {
    const name = tokens.take().text;
    tokens.expect('=');
    const value = tokens.take().text;
    if (name === 'bb' || name === 'pos' || name === 'id') into[name] = value;
    else if (isListName(name))
      into[name] = readOperations(value, () => {
        into.isIncomplete = true;
      });
    tokens.accept(',');
  }
  return into;
}

function nameBeforePort(tokens: Tokens): string {
  const { text } = tokens.take();
  while (tokens.accept(':')) tokens.take();
  return text;
}

function readBlock(tokens: Tokens, graph: Drawn, layout: Layout): void {
  tokens.expect('{');
  while (!tokens.accept('}')) {
    if (tokens.accept('graph')) readAttributes(tokens, graph);
    else if (tokens.accept('node') || tokens.accept('edge')) readAttributes(tokens, {});
    else if (tokens.accept('subgraph')) {
      const subgraph = {};
      layout.subgraphs.set(tokens.take().text, subgraph);
      readBlock(tokens, subgraph, layout);
      continue;
    } else {
      const name = nameBeforePort(tokens);
      if (tokens.accept('->') || tokens.accept('--'))
        layout.edges.push({ tail: name, head: nameBeforePort(tokens), ...readAttributes(tokens, {}) });
      else layout.nodes.set(name, readAttributes(tokens, layout.nodes.get(name) ?? {}));
    }
    tokens.expect(';');
  }
}

export function readXdot(source: string): Layout {
  const layout: Layout = { graph: {}, subgraphs: new Map(), nodes: new Map(), edges: [] };
  readBlock(new Tokens(source.slice(source.indexOf('{'))), layout.graph, layout);
  return layout;
}
