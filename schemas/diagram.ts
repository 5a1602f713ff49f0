import { type Static, type TSchema, Type } from '@sinclair/typebox';
import { Fonts } from './drawing.js';
import {
  between,
  Color,
  DataUri,
  define,
  Fallback,
  Flag,
  listOf,
  oneOf,
  optional,
  record,
  required,
  schemaLink,
  Text,
} from './fields.js';

const Id = Type.Union([Type.String({ minLength: 1 }), Type.Number()]);
const Label = Type.Union([Text, Type.Number()]);
const FontSize = between(4, 400);
const Pixels = between(0, 10_000);

const line = {
  style: optional(oneOf('solid', 'dashed', 'dotted', 'bold'), 'How its line is drawn. Default solid.'),
  dashed: optional(Flag, 'Short for the dashed style.'),
  stroke: optional(Color, 'The exact colour of its line.'),
  strokeWidth: optional(between(0, 100), 'The width of its line, in pixels.'),
  textColor: optional(Color, 'The colour of its label. By default one that reads well on what is behind it.'),
  fontSize: optional(FontSize, "The size of its label, in pixels. By default it follows the graph's."),
};

const area = {
  color: optional(Color, 'An accent, from which a soft fill and an outline are mixed.'),
  fill: optional(Color, 'The exact colour of its inside.'),
  ...line,
};

const Shape = oneOf(
  'rounded',
  'box',
  'rect',
  'rectangle',
  'square',
  'ellipse',
  'oval',
  'circle',
  'doublecircle',
  'diamond',
  'cylinder',
  'database',
  'hexagon',
  'octagon',
  'parallelogram',
  'trapezoid',
  'triangle',
  'note',
  'folder',
  'component',
  'box3d',
  'text',
);

const GraphNode = define(
  'GraphNode',
  'A labelled shape.',
  record({
    id: required(Id, 'Its name in edges and groups.'),
    label: optional(Label, 'Plain text, which wraps. A line feed starts a line. Default the id.'),
    shape: optional(Shape, 'Default rounded. It grows to hold the label.'),
    group: optional(Id, 'The group that holds it. If the graph lists no groups, each one named here is made.'),
    image: optional(DataUri, 'An image above the label, as a data URI or a listed URL.'),
    fallback: Fallback,
    imageSize: optional(
      between(4, 2000),
      'The side of the square into which the image is fitted, in pixels. Default 48.',
    ),
    width: optional(Pixels, 'Its least width, in pixels.'),
    height: optional(Pixels, 'Its least height, in pixels.'),
    ...area,
  }),
);

const Arrowhead = oneOf(
  'none',
  'arrow',
  'normal',
  'open',
  'vee',
  'triangle',
  'empty',
  'diamond',
  'open-diamond',
  'circle',
  'dot',
  'open-circle',
  'square',
  'bar',
  'crow',
);

const link = {
  label: optional(Label, 'Plain text, which wraps.'),
  arrow: optional(oneOf('forward', 'back', 'both', 'none'), 'Which ends have a mark. Default forward, if directed.'),
  arrowhead: optional(Arrowhead, 'The mark where it arrives, in place of what arrow gives.'),
  arrowtail: optional(Arrowhead, 'The mark where it leaves, in place of what arrow gives.'),
  color: optional(Color, 'The colour of its line and its label.'),
  ...line,
};

const from = required(Id, 'The node that it leaves; or a group, in the layered layout.');
const to = required(Id, 'The node at which it arrives; or a group, in the layered layout.');

const GraphEdge = define(
  'GraphEdge',
  'A line between two nodes, named by from and to, by source and target, or as a pair.',
  Type.Union([
    record({ from, to, ...link }),
    record({ source: from, target: to, ...link }),
    listOf<[Id, Id], typeof Id>(Id, 2),
  ]),
);

// An interface is resolved lazily, which lets the static type recurse as the schema does.
interface GroupSchema extends TSchema {
  static: GraphGroup;
}
const Groups = Type.Array(Type.Ref('GraphGroup') as unknown as GroupSchema);

const Group = record({
  id: optional(Id, "Its name in a node's group, a group's parent, or an edge. Default the label."),
  label: optional(Label, 'Its heading. Default the id.'),
  nodes: optional(Type.Array(Id), 'The nodes that it holds, besides those that name it.'),
  groups: optional(Groups, 'The groups inside it, besides those that name it.'),
  parent: optional(Id, 'The group that holds it.'),
  ...area,
});
define('GraphGroup', 'A box around nodes and other groups. Its color is the default for all that it holds.', Group);

export const Graph = define(
  'Graph',
  'Nodes and the edges between them, to be laid out and drawn.',
  record({
    ...schemaLink,
    nodes: required(Type.Array(Type.Union([GraphNode, Id])), 'Each is a node, or only its id.'),
    edges: optional(Type.Array(GraphEdge), 'The connections.'),
    groups: optional(Groups, 'Drawn in the layered and force layouts.'),
    title: optional(Text, 'A heading above the diagram.'),
    layout: optional(oneOf('layered', 'force', 'radial', 'circular'), 'How nodes are placed. Default layered.'),
    direction: optional(
      oneOf('down', 'right', 'up', 'left', 'TB', 'TD', 'LR', 'BT', 'RL'),
      'Which way edges run in the layered layout. Default down.',
    ),
    root: optional(Id, 'The node at the centre of the radial layout. By default the most central one.'),
    routing: optional(
      oneOf('curved', 'straight', 'orthogonal'),
      'The course of edges. Default curved; but outside the layered layout, straight past 100 nodes or if edges share both ends.',
    ),
    spacing: optional(between(0.25, 10), 'Multiplies the gaps between nodes. Default 1.'),
    directed: optional(Flag, 'False leaves edges without arrowheads, unless they ask for them. Default true.'),
    theme: optional(oneOf('light', 'dark'), 'The default colours. Default light.'),
    background: optional(Color, "In place of the theme's."),
    fontFamily: optional(Type.String({ maxLength: 1000 }), 'Families in order of preference. Default sans-serif.'),
    fontSize: optional(FontSize, "The size of nodes' labels in pixels, which other text follows. Default 14."),
    maxLabelWidth: optional(between(10, 10_000), 'Labels wrap at this width, in pixels. Default 13 times their size.'),
    fonts: optional(Fonts, 'Fonts for this diagram.'),
  }),
);

export type Id = string | number;
export type GraphNode = Static<typeof GraphNode>;
export type GraphEdge = Static<typeof GraphEdge>;
export type GraphGroup = Static<typeof Group>;
export type Graph = Static<typeof Graph>;
