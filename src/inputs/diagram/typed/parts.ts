// Graphviz's attributes for each node, edge and group of a typed graph.
import type { Graph, GraphEdge, GraphGroup, GraphNode } from '../../../../schemas/diagram.js';
import { cssColor } from '../../../base/color.js';
import { LINE_BREAK, measureText } from '../../../text/layout.js';
import { textBlock } from '../dot/html-text.js';
import type { Images } from '../images.js';
import type { Attributes } from '../plan.js';
import { type Font, printable, type Span, type StandIns } from '../stand-ins.js';
import { inches, RANK_DIRECTIONS } from './engines.js';
import type { Colors } from './theme.js';

export type Link = Omit<Extract<GraphEdge, { from: unknown }>, 'from' | 'to'>;
type Wrapped = { font: Font; lines: string[] };
type Lined = Pick<GraphGroup, 'style' | 'dashed' | 'strokeWidth'>;

/** Each name that is not also Graphviz's. */
const SHAPES: Record<string, string> = { rounded: 'box', database: 'cylinder', trapezoid: 'trapezium', text: 'box' };
const ARROWHEADS: Record<string, string> = {
  arrow: 'normal',
  open: 'vee',
  triangle: 'onormal',
  'open-diamond': 'odiamond',
  circle: 'dot',
  'open-circle': 'odot',
  square: 'box',
  bar: 'tee',
};
/** Graphviz draws these around the label's box, which leaves them room enough. */
const ROOMY = /^(ellipse|oval|circle|doublecircle|diamond|hexagon|octagon|parallelogram|trapezoid|triangle)$/;
const COMPACT = /^(circle|doublecircle|square|text)$/;
/** The others need to be larger to be told apart. */
const PLAIN_MARKS = /^(none|arrow|normal)$/;
/** In ems. */
const WRAP_WIDTH = 13;
const IMAGE_SIZE = 48;

function lineOf({ style, dashed, strokeWidth }: Lined, colors: Colors, width: number, more: string[] = []): Attributes {
  const dashes = style === 'dashed' || style === 'dotted' ? [style] : dashed ? ['dashed'] : [];
  return {
    style: [...more, ...dashes].join(),
    penwidth: String(strokeWidth ?? (style === 'bold' ? width * 2 : width)),
    color: cssColor(colors.stroke),
    fontcolor: cssColor(colors.text),
  };
}

export class Parts {
  private readonly fontSize: number;

  constructor(
    private readonly graph: Graph,
    private readonly standIns: StandIns,
    private readonly images: Images,
  ) {
    this.fontSize = graph.fontSize ?? 14;
  }

  title(text: string, colors: Colors): Attributes {
    const label = this.label(text, { fontSize: this.fontSize * 1.4, fontWeight: 'bold' }, 40, {});
    // The blank line keeps it clear of the diagram.
    return { ...label, label: `${label.label}\\n`, labelloc: 't', fontcolor: cssColor(colors.text) };
  }

  node(node: GraphNode, pointer: string, colors: Colors): Attributes {
    const { shape = 'rounded', fontSize = this.fontSize } = node;
    const [isRoomy, isCompact] = [ROOMY.test(shape), COMPACT.test(shape)];
    const [marginX, marginY] = isRoomy || shape === 'text' ? [0.3, 0.25] : [1.1, 0.7];
    const isCylinder = (SHAPES[shape] ?? shape) === 'cylinder';
    // A cylinder's lid takes up the top of it.
    const span = isCylinder ? { drop: fontSize * 0.35 } : {};
    const [text, ems] = [node.label ?? node.id, isRoomy ? WRAP_WIDTH * 0.7 : WRAP_WIDTH];
    const { image: src, fallback, imageSize = IMAGE_SIZE } = node;
    const image = src !== undefined && this.images.add({ src, fallback, scale: 'true', pointer: `${pointer}/image` });
    return {
      ...(image
        ? this.captioned(image, imageSize, this.wrapped(text, { fontSize }, ems))
        : this.label(text, { fontSize }, ems, span)),
      ...lineOf(node, colors, 1.5, shape === 'rounded' ? ['filled', 'rounded'] : ['filled']),
      fillcolor: cssColor(colors.fill),
      shape: SHAPES[shape] ?? shape,
      margin: `${inches(fontSize * marginX)},${inches(fontSize * marginY)}`,
      width: inches(node.width ?? (isCompact ? (node.height ?? fontSize * 3.2) : fontSize * 7)),
      height: inches(node.height ?? (isCompact && node.width && shape !== 'text' ? node.width : fontSize * 3.2)),
    };
  }

  group(group: GraphGroup, colors: Colors): Attributes {
    const { fontSize = this.fontSize * 0.93 } = group;
    const font = { fontSize, fontWeight: 'bold' } as const;
    const { layout = 'layered', direction = 'down' } = this.graph;
    const rankdir = layout === 'layered' && RANK_DIRECTIONS[direction];
    return {
      ...this.label(group.label ?? group.id ?? '', font, WRAP_WIDTH * 2, { padding: 5, drop: 5 }),
      ...lineOf(group, colors, 1, ['filled', 'rounded']),
      fillcolor: cssColor(colors.fill),
      // Graphviz turns a cluster over with the graph.
      labeljust: rankdir === 'RL' ? 'r' : 'l',
      labelloc: rankdir === 'BT' ? 'b' : 't',
      margin: '16',
    };
  }

  edge(edge: Link, colors: Colors): Attributes {
    const { layout = 'layered', directed = true, routing, spacing = 1 } = this.graph;
    const { arrow = directed ? 'forward' : 'none', fontSize = this.fontSize * 0.86 } = edge;
    const { arrowhead = arrow === 'forward' || arrow === 'both' ? 'arrow' : 'none' } = edge;
    const { arrowtail = arrow === 'back' || arrow === 'both' ? 'arrow' : 'none' } = edge;
    // Only the layered layout keeps a place clear for each label, and orthogonal edges do not pass that place.
    const span =
      layout === 'layered' && routing !== 'orthogonal'
        ? { padding: 5, drop: -2 }
        : { padding: 5, backing: cssColor(colors.surface) };
    const { label, ...font } = this.label(edge.label ?? '', { fontSize }, WRAP_WIDTH, span);
    return {
      ...font,
      ...lineOf(edge, colors, 1.4),
      label: label || undefined,
      dir: 'both',
      arrowhead: ARROWHEADS[arrowhead] ?? arrowhead,
      arrowtail: ARROWHEADS[arrowtail] ?? arrowtail,
      arrowsize: [arrowhead, arrowtail].every((mark) => PLAIN_MARKS.test(mark)) ? '0.8' : '1.1',
      len: layout === 'force' ? inches(this.fontSize * (label ? 14 : 10) * spacing) : undefined,
    };
  }

  /** `ems` is the width at which it wraps, unless the graph gives one. */
  private wrapped(text: string | number, style: Font, ems: number): Wrapped {
    const { standIns, graph } = this;
    const { fonts } = standIns;
    const font = { ...style, fontFamily: graph.fontFamily };
    const maxWidth = graph.maxLabelWidth ?? ems * font.fontSize;
    const { lines } = fonts.context.budget.refunding(['textLength'], () =>
      measureText(String(text).split(LINE_BREAK).map(printable).join('\n'), font, fonts, { maxWidth }),
    );
    return { font, lines: text === '' ? [] : lines };
  }

  private label(text: string | number, style: Font, ems: number, span: Partial<Span>): Attributes {
    const { standIns } = this;
    const { font, lines } = this.wrapped(text, style, ems);
    const face = standIns.newFace();
    const label = lines.map((line, i) => `${standIns.addLine(face, { ...span, text: line, font }, !i)}\\n`).join('');
    return { label, fontname: face, fontsize: String(font.fontSize) };
  }

  /** A table with the image in a square, over the text. */
  private captioned(image: string, size: number, { font, lines }: Wrapped): Attributes {
    const style = { font, lineSize: font.fontSize, shift: 0 };
    const runs = lines.map((text) => ({ runs: text ? [{ ...style, text }] : [], ending: { style } }));
    const side = Math.round(size);
    const cells = [`<TD FIXEDSIZE="true" WIDTH="${side}" HEIGHT="${side}"><IMG SRC="${image}" SCALE="both"/></TD>`];
    if (lines.length) cells.push('<TD HEIGHT="4"></TD>', `<TD>${textBlock(runs, this.standIns)}</TD>`);
    const rows = cells.map((cell) => `<TR>${cell}</TR>`).join('');
    return { label: { html: `<TABLE BORDER="0" CELLPADDING="0" CELLSPACING="0">${rows}</TABLE>` } };
  }
}
