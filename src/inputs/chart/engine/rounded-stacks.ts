// To round the ends of stacked bars, Vega-Lite puts each stack in two groups, of which the outer one clips. Vega gives
// every group a dataflow of its own, which costs ten times what its bars do. So the stacks' outlines and the bars are
// run as two flat marks, and the groups are only made afterwards, in the scene graph.
import { key } from 'vega';
import { cached } from '../../../base/cached.js';
import { type Fields, isFields } from '../host.js';
import type { Item, Mark } from './vega-internals.js';

interface MarkSpec extends Fields {
  from?: { data?: string; facet?: { name: string; data: string; groupby: string[]; aggregate: Fields } };
  encode: { update: Fields };
  marks?: MarkSpec[];
}

/** By the name of the mark of outlines, which the mark of bars follows. */
export type RoundedStacks = Map<string, { groupby: string[]; isVertical: boolean }>;

const STACK_DATA = 'stack_group_';
/** Any other property of the bars, such as `clip`, may depend on their groups. */
const PLAIN_PROPERTIES = ['name', 'type', 'style', 'from', 'encode', 'interactive', 'aria'];
const CORNERS = ['', 'TopLeft', 'TopRight', 'BottomLeft', 'BottomRight'].map((corner) => `cornerRadius${corner}`);

function flattened(group: MarkSpec, scope: Fields, stacks: RoundedStacks): MarkSpec[] {
  const { facet } = group.from ?? {};
  const [inner] = group.marks ?? [];
  const [bars] = inner?.marks ?? [];
  const isPlain =
    facet?.name.startsWith(STACK_DATA) &&
    bars?.type === 'rect' &&
    !group.encode.update.stroke &&
    !bars.encode.update.stroke &&
    Object.keys(bars).every((property) => PLAIN_PROPERTIES.includes(property));
  if (!facet || !isPlain) return [group];

  const name = `${STACK_DATA}outlines_${stacks.size}`;
  const { data, groupby, aggregate } = facet;
  const isVertical = 'width' in inner.encode.update;
  stacks.set(name, { groupby, isVertical });
  const outlineData = { name: `${name}_rows`, source: data, transform: [{ type: 'aggregate', groupby, ...aggregate }] };
  scope.data = [...((scope.data ?? []) as Fields[]), outlineData];
  delete bars.encode.update[isVertical ? 'width' : 'height'];
  return [
    { type: 'rect', name, from: { data: outlineData.name }, encode: group.encode },
    { ...bars, from: { data } },
  ];
}

/** Rewrites what Vega-Lite has compiled. */
export function flattenStacks(compiled: Fields): RoundedStacks {
  const stacks: RoundedStacks = new Map();
  const visit = (scope: Fields): void => {
    if (!scope.marks) return;
    scope.marks = (scope.marks as MarkSpec[]).flatMap((mark) => flattened(mark, scope, stacks));
    for (const mark of scope.marks as Fields[]) visit(mark);
  };
  // These would style the groups or the outlines.
  const { config } = compiled;
  if (!(isFields(config) && (config.group || config.rect || Object(config.mark).stroke))) visit(compiled);
  return stacks;
}

const groupsOf = (items: Item[]): Mark => ({ marktype: 'group', role: 'scope', items });

function stackOf(outline: Item, bars: Mark, isVertical: boolean): Item {
  const { x, y, width, height } = outline;
  for (const bar of bars.items) Object.assign(bar, isVertical ? { width } : { height });
  const inner = isVertical ? { y: -Number(y) } : { x: -Number(x) };
  const stack: Item = { x, y, width, height, clip: true, items: [groupsOf([{ ...inner, items: [bars] }])] };
  for (const corner of CORNERS) stack[corner] = outline[corner];
  return stack;
}

/** Puts the bars that `flattenStacks` took out of their groups into the groups that Vega-Lite meant. */
export function regroupStacks(mark: Mark, stacks: RoundedStacks): void {
  if (!stacks.size || mark.marktype !== 'group') return;
  for (const { items: marks = [] } of mark.items) {
    for (const [i, outlines] of marks.entries()) {
      const found = stacks.get(outlines.name ?? '');
      if (!found) {
        regroupStacks(outlines, stacks);
        continue;
      }
      const [bars, keyOf] = [marks[i + 1], key(found.groupby)];
      const byStack = new Map<string, Item[]>();
      for (const bar of bars.items) cached(byStack, keyOf(bar.datum), () => []).push(bar);
      const groups = outlines.items.map((outline) =>
        stackOf(outline, { ...bars, zdirty: true, items: byStack.get(keyOf(outline.datum)) ?? [] }, found.isVertical),
      );
      marks[i] = groupsOf(groups);
      marks[i + 1] = groupsOf([]);
    }
  }
}
