// The sixteen boxes in a page's margins, which hold running heads and page numbers.
import { withChildren } from '../boxes/anonymous.js';
import { Box } from '../boxes/box.js';
import { contentBoxes, type Generator } from '../boxes/generated.js';
import { changedStyle, type Style } from '../cascade/style.js';
import type { StyledDocument } from '../document.js';
import type { Fragment } from '../layout/fragment.js';
import type { Layout } from '../layout/layout.js';
import { statedSize } from '../layout/sizes.js';
import type { ContentPart } from '../values/content.js';
import { counterText } from '../values/counter-styles.js';
import type { Page } from './paginate.js';

/** A stretch of one axis. */
type Span = [start: number, length: number];

function generatorOf(
  { number, strings }: Page,
  count: number,
  { builder, figures, element }: StyledDocument,
): Generator {
  const textOf = (part: ContentPart, style: Style): string => {
    if (part.kind === 'counter' && /^pages?$/.test(part.name))
      return counterText(part.name === 'page' ? number : count, part.style);
    if (part.kind !== 'string') return builder.generatorFor(element).textOf(part, style);
    const values = strings.get(part.name) ?? [''];
    if (part.which === 'first-except') return values.length > 1 ? '' : values[0];
    return part.which === 'last'
      ? values[values.length - 1]
      : part.which === 'start'
        ? values[0] || (values[1] ?? '')
        : (values[1] ?? values[0]);
  };
  return {
    textOf,
    show: (box, image) =>
      Object.assign(box, { figure: figures.of(image, box.style) ?? { width: 0, height: 0, items: () => [] } }),
  };
}

/** Shares a side among its three boxes. The middle one stays in the middle. */
function spansOf(boxes: (Box | undefined)[], [start, length]: Span, isAcross: boolean, layout: Layout): Span[] {
  const [first, middle, last] = boxes.map((box) => {
    if (!box) return { stated: 0, wanted: 0 };
    const { across, down, margin } = layout.edgesOf(box, length);
    const outside = isAcross ? margin[1] + margin[3] : margin[0] + margin[2];
    const stated = statedSize(
      isAcross ? box.style.width : box.style.height,
      length,
      isAcross ? across : down,
      box.style,
    );
    return {
      stated: stated === undefined ? undefined : stated + outside,
      wanted: isAcross ? layout.widthsOf(box).max + across + outside + 1 : 1,
    };
  });
  const shareOf = (own: typeof first, other: typeof first): number =>
    own.stated ??
    (other.stated === undefined ? (length * own.wanted) / (own.wanted + other.wanted) : length - other.stated);
  const beside = 2 * Math.max(...[first, last].map(({ stated, wanted }) => stated ?? wanted));
  const center = boxes[1] ? shareOf(middle, { stated: undefined, wanted: beside }) : 0;
  const [before, after] = boxes[1]
    ? [first, last].map(({ stated }) => stated ?? (length - center) / 2)
    : [shareOf(first, last), shareOf(last, first)];
  return [
    [start, before],
    [start + (length - center) / 2, center],
    [start + length - after, after],
  ];
}

function placed(box: Box, [x, across]: Span, [y, down]: Span, layout: Layout): Fragment {
  const edges = layout.edgesOf(box, across);
  const [top, right, bottom, left] = edges.margin;
  const width = Math.max(0, statedSize(box.style.width, across, edges.across, box.style) ?? across - left - right);
  const height = Math.max(0, statedSize(box.style.height, down, edges.down, box.style) ?? down - top - bottom);
  const fragment = layout.fragmentOf(box, {
    container: { width: across, height: down },
    width: Math.min(width, across),
    height,
  });
  return fragment.at(x + left, y + (y ? top : Math.max(top, down - bottom - height)));
}

export function marginFragments(page: Page, count: number, document: StyledDocument): Fragment[] {
  const {
    width,
    height,
    margins: [top, right, bottom, left],
    marginBoxes,
  } = page.style;
  if (!marginBoxes.size) return [];
  const [layout, generator] = [document.newLayout(), generatorOf(page, count, document)];
  const boxNamed = (name: string): Box | undefined => {
    const given = marginBoxes.get(name);
    const alignContent =
      given?.verticalAlign === 'top' ? 'start' : given?.verticalAlign === 'bottom' ? 'end' : 'center';
    const style =
      given && changedStyle(given, { alignContent, display: 'flow-root', position: 'static', float: 'none' });
    return (
      style && withChildren(new Box('block', style), contentBoxes(style.content as ContentPart[], style, generator))
    );
  };
  const spans: Record<string, Span> = {
    top: [0, top],
    bottom: [height - bottom, bottom],
    left: [0, left],
    right: [width - right, right],
  };
  const fragments: Fragment[] = [];
  for (const [side, span] of Object.entries(spans).filter(([, [, length]]) => length > 0)) {
    const isAcross = side === 'top' || side === 'bottom';
    const boxes = (isAcross ? ['left', 'center', 'right'] : ['top', 'middle', 'bottom']).map((place) =>
      boxNamed(`${side}-${place}`),
    );
    const shares = spansOf(
      boxes,
      isAcross ? [left, width - left - right] : [top, height - top - bottom],
      isAcross,
      layout,
    );
    for (const [i, box] of boxes.entries())
      if (box) fragments.push(isAcross ? placed(box, shares[i], span, layout) : placed(box, span, shares[i], layout));
    for (const corner of isAcross ? ['left', 'right'] : []) {
      const box = boxNamed(`${side}-${corner}-corner`);
      if (box) fragments.push(placed(box, spans[corner], span, layout));
    }
  }
  return fragments;
}
