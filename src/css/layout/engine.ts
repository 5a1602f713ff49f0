// The layout engine. It hands each box to its kind of layout, and keeps every answer, so that no nesting is exponential.
import { overFixedLimit } from '../../base/limits.js';
import type { FontBook } from '../../text/font-book.js';
import { type Box, hasColumns, type Widths } from '../boxes/box.js';
import { DEFAULT_SIZE } from '../values/scope.js';
import { blockWidths, layOutBlock } from './block.js';
import { columnWidths, layOutColumns } from './columns.js';
import type { Edges } from './edges.js';
import { flexWidths, layOutFlex } from './flex.js';
import { Fragment } from './fragment.js';
import { gridWidths, layOutGrid } from './grid/grid.js';
import { inlineWidths } from './inline/pieces.js';
import type { Constraint, Layout } from './layout.js';
import { heightsOf, ratioOf, usedWidth, within } from './sizes.js';
import { usedEdgesOf } from './table/collapsed-borders.js';
import { tableWidths } from './table/columns.js';
import { layOutTable } from './table/table.js';

const MOST_STEPS = 2e7;
const STEPS_A_LAYOUT = 10;
const BYTES_A_LAYOUT = 1500;

function layOutLeaf(_: Layout, box: Box, edges: Edges, constraint: Constraint): Fragment {
  const measured = box.leaf?.measure(Math.max(0, constraint.width - edges.across));
  const height = within(
    measured?.height ?? box.figure?.height ?? DEFAULT_SIZE.height,
    heightsOf(box, edges, constraint),
  );
  const fragment = new Fragment('box', box, constraint.width, height + edges.down, edges);
  fragment.baseline = fragment.lastBaseline = measured && edges.top + measured.baseline;
  return fragment;
}

function contentWidths(box: Box, layout: Layout): Widths {
  const { kind, style, leaf, naturalWidth } = box;
  if (leaf) return leaf.widths();
  if (style.contain.length && (style.contain.includes('size') || style.contain.includes('inline-size')))
    return { min: 0, max: 0 };
  if (naturalWidth !== undefined) return { min: naturalWidth, max: naturalWidth };
  if (kind === 'replaced') {
    const { width, height = DEFAULT_SIZE.height } = box.figure ?? {};
    const size = width ?? (ratioOf(box) * height || DEFAULT_SIZE.width);
    return { min: size, max: size };
  }
  if (kind === 'flex' || kind === 'grid' || kind === 'table')
    return { flex: flexWidths, grid: gridWidths, table: tableWidths }[kind](layout, box);
  const widths = box.hasLines ? inlineWidths(layout, box) : blockWidths(layout, box.children);
  return hasColumns(style) ? columnWidths(box, widths) : widths;
}

/** Whether the height of its containing block can matter to it. */
function usesOuterHeight(box: Box, layout: Layout): boolean {
  const { height, minHeight, maxHeight } = box.style;
  if ([height, minHeight, maxHeight].some((size) => typeof size === 'object' || size === 'stretch')) return true;
  return (!box.isNamed || box.kind === 'inline' || layout.quirks === 'all') && layout.kept(box, usesOwnHeight);
}

const usesOwnHeight = (box: Box, layout: Layout): boolean =>
  box.children.some(
    (child) => child.kind !== 'text' && (typeof child.style.top === 'object' || layout.kept(child, usesOuterHeight)),
  );

const isPlainBlock = ({ kind, style }: Box): boolean =>
  kind === 'block' && !hasColumns(style) && style.alignContent === 'normal';

const LAYOUTS = {
  flex: layOutFlex,
  grid: layOutGrid,
  table: layOutTable,
  replaced: layOutLeaf,
  leaf: layOutLeaf,
} as const;

export class LayoutEngine implements Layout {
  private readonly notes = new Map<unknown, Map<Box, unknown>>();
  private readonly fragments = new Map<Box, [Constraint, Fragment][]>();
  private steps = 0;

  constructor(
    readonly fonts: FontBook,
    readonly quirks: Layout['quirks'] = 'none',
  ) {}

  /** For a box whose width nothing else settles. */
  rootFragmentOf(box: Box, container: Constraint['container'], fills = true): Fragment {
    const width = usedWidth(this, box, this.edgesOf(box, container.width), container, {
      available: container.width,
      fills,
    });
    return this.fragmentOf(box, { container, width });
  }

  edgesOf(box: Box, whole: number): Edges {
    return usedEdgesOf(this, box, whole);
  }

  fragmentOf(box: Box, constraint: Constraint): Fragment {
    const { container, width, height, isIndefinite } = constraint;
    const edges = constraint.edges ?? this.edgesOf(box, container.width || 0);
    // A block that is only stretched holds what it held before.
    if (typeof height === 'number' && isPlainBlock(box) && !this.kept(box, usesOwnHeight))
      return Object.assign(this.fragmentOf(box, { container, width, height: 'content', edges }), {
        height: Math.max(height, edges.down),
      });
    const earlier = this.fragments.get(box) ?? [];
    this.spend(earlier.length);
    for (const [other, fragment] of earlier) {
      const isSame = other.width === width && other.height === height && other.isIndefinite === isIndefinite;
      const hasSameEdges = fragment.edges === edges || Object.is(other.container.width, container.width);
      if (isSame && hasSameEdges && (other.container.height === container.height || !this.kept(box, usesOuterHeight)))
        return fragment.copy();
    }
    this.spend(STEPS_A_LAYOUT + box.children.length);
    this.fonts.context.budget.reserve(BYTES_A_LAYOUT, 'the layout');
    const layOut =
      box.kind in LAYOUTS
        ? LAYOUTS[box.kind as keyof typeof LAYOUTS]
        : hasColumns(box.style)
          ? layOutColumns
          : layOutBlock;
    const fragment = layOut(this, box, edges, constraint);
    // A list that has grown has room for sixteen more, and these are kept for every box.
    fragment.children = fragment.children.slice();
    // A cell is asked for only by its table, which is itself kept.
    if (box.kind === 'cell') return fragment;
    this.fragments.set(box, earlier.concat([[constraint, fragment]]));
    return fragment.copy();
  }

  widthsOf(box: Box): Widths {
    return this.kept(box, contentWidths);
  }

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps > MOST_STEPS) throw overFixedLimit('steps of layout', this.steps, MOST_STEPS);
  }

  kept<T>(box: Box, make: (box: Box, layout: Layout) => T, most = Infinity): T {
    const known = this.notes.get(make) ?? new Map<Box, unknown>();
    if (known.size > most) known.clear();
    if (!known.has(box)) this.notes.set(make, known).get(make)?.set(box, make(box, this));
    return known.get(box) as T;
  }
}
