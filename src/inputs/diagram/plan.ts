// What both readers produce: a graph with every default resolved and every label measured, ready for Graphviz.
import type { Images } from './images.js';
import type { StandIns } from './stand-ins.js';

export type Value = string | { html: string };
/** Graphviz's attributes, by their DOT names. */
export type Attributes = Record<string, Value | undefined>;

/** Where each of a part's lists of draw operations leads. */
export type Links = Partial<Record<`_${string}draw_`, string>>;

export interface Part {
  attributes: Attributes;
  links?: Links;
}

export interface PlanNode extends Part {
  /** The user's name for it. Graphviz sees only its place in the list. */
  name: string;
}

export interface PlanEdge extends Part {
  tail: number;
  head: number;
}

export interface Subgraph extends Part {
  /** Unique in the graph. */
  id: number;
  name: string;
  isCluster: boolean;
  nodes: Set<number>;
  subgraphs: Subgraph[];
}

export interface Structure extends Part {
  isDirected: boolean;
  nodes: PlanNode[];
  edges: PlanEdge[];
  subgraphs: Subgraph[];
}

/** How the layout sits in the image. Lengths are in points, as x and y. */
export interface Page {
  pixelsPerPoint: number;
  /** Around the layout, and scaled with it. */
  pad: [number, number];
  /** Around the result, and not scaled by `size`. */
  margin: [number, number];
  /** The layout shrinks to fit this, or also grows. */
  size?: { width: number; height: number; grows: boolean };
  isLandscape: boolean;
  /** A CSS colour. By default it is the one that Graphviz draws. */
  background?: string;
}

export interface Plan extends Structure {
  engine: string;
  page: Page;
  standIns: StandIns;
  images: Images;
  /** Edges are routed again after the layout, in horizontal and vertical runs. */
  isOrthogonal?: boolean;
}

export const POINTS_PER_INCH = 72;

export const textOf = (value: Value | undefined): string => (typeof value === 'object' ? value.html : (value ?? ''));

/** A boolean as DOT spells it. */
export const isTrue = (value: Value | undefined): boolean => /^(true|yes|0*[1-9])/i.test(textOf(value));

export const nodeKey = (index: number): string => `node_${index}`;
export const subgraphKey = ({ id, isCluster }: Pick<Subgraph, 'id' | 'isCluster'>): string =>
  `${isCluster ? 'cluster' : 'subgraph'}_${id}`;

/** Parents come before their children. */
export const allSubgraphs = ({ subgraphs }: { subgraphs: Subgraph[] }): Subgraph[] =>
  subgraphs.flatMap((subgraph) => [subgraph, ...allSubgraphs(subgraph)]);
