// A page as a screen shows it.
import type { HtmlQuery } from '../../../schemas/query.js';
import { parseColor, type Rgba } from '../../base/color.js';
import { invalid, quote } from '../../base/errors.js';
import { WALK_LIMITS } from '../../base/limits.js';
import { parseSelectors } from '../../css/cascade/selectors.js';
import { type StyledDocument, scrollableArea } from '../../css/document.js';
import type { Element } from '../../css/element.js';
import type { Fragment } from '../../css/layout/fragment.js';
import { isPrincipal, isTransformed, transformOf } from '../../css/layout/positioning.js';
import { pathOf, Space } from '../../css/paint/space.js';
import { FragmentPainter, type PaintSettings } from '../../css/paint/stacking.js';
import type { Size } from '../../css/values/scope.js';
import { parseValues } from '../../css/values/tokens.js';
import { multiply, scaling, translation } from '../../geometry/2d/affine.js';
import { type Box, boxAt, isEmpty, NOWHERE, transformBox, union } from '../../geometry/2d/box.js';
import { backgroundOf, type Picture, scaledSide } from '../../render/picture.js';
import type { Meanings } from './meanings.js';

/** A page whose boxes have been made. */
export interface OpenPage {
  document: StyledDocument;
  elements: Element[];
  meanings: Meanings;
  painting: Omit<PaintSettings, 'viewport'>;
}

const DARK_CANVAS = parseColor('#121212', '');
const WHITE: Rgba = [1, 1, 1, 1];
const FOR_PAGES = ['paper', 'landscape', 'margin'] as const;

export const viewportOf = ({ width = 800, height = 600 }: HtmlQuery): Size => ({ width, height });

export const groundOf = ({ isDark }: StyledDocument, { background }: HtmlQuery): Rgba =>
  background === undefined ? (isDark ? DARK_CANVAS : WHITE) : backgroundOf(background);

function over(top: Rgba, ground: Rgba): Rgba {
  const shown = ground[3] * (1 - top[3]);
  const alpha = top[3] + shown;
  const mixed = (i: number): number => (top[i] * top[3] + ground[i] * shown) / alpha;
  return alpha ? [mixed(0), mixed(1), mixed(2), alpha] : ground;
}

function areaOf(element: Element, fragment: Fragment, x = 0, y = 0): Box {
  const own = boxAt(x, y, fragment.width, fragment.height);
  const isFound = fragment.box.element === element && !fragment.box.pseudo && fragment.role !== 'line';
  const area = isFound
    ? own
    : fragment.children.reduce((all, child) => union(all, areaOf(element, child, x + child.x, y + child.y)), NOWHERE);
  return !isEmpty(area) && isPrincipal(fragment) && isTransformed(fragment)
    ? transformBox(transformOf(fragment, own), area)
    : area;
}

function selectedArea({ document, elements }: OpenPage, selector: string, root: Fragment): Box {
  const selectors = parseSelectors(parseValues(selector));
  if (!selectors || selectors.some(({ pseudo }) => pseudo))
    throw invalid('/selector', `${quote(selector)} is not a CSS selector of elements.`);
  const element = elements.find((each) =>
    selectors.some(({ subject }) => document.cascade.matcher.matches(subject, each)),
  );
  if (!element) throw invalid('/selector', `No element matches ${quote(selector)}.`);
  const { left, top, right, bottom } = areaOf(element, root);
  if (!(right - left >= 0.5 && bottom - top >= 0.5))
    throw invalid('/selector', `The element that ${quote(selector)} finds is hidden, or has no size.`);
  return { left, top, right, bottom };
}

/** How far it would scroll. */
const heightOf = ({ children }: Fragment): number =>
  children.reduce(
    (most, child) =>
      Math.max(
        most,
        scrollableArea(child, child.x, child.y).bottom,
        child.box.isInFlow ? child.y + child.height + child.edges.margin[2] : 0,
      ),
    1,
  );

export function screenPicture(page: OpenPage, query: HtmlQuery): Picture {
  const { document, meanings, painting } = page;
  const { budget, warnings } = painting.context;
  const { scale = 1, selector } = query;
  for (const name of FOR_PAGES)
    if (query[name] !== undefined)
      warnings.add('unused_option', `${name} is used only for pages, which format=pdf or page gives.`);
  for (const { box } of document.builder.references) box.text = '';
  if (document.builder.references.length)
    warnings.add(
      'unsupported_feature',
      'target-counter and target-text are drawn only on pages, which format=pdf or page gives.',
    );
  let size = viewportOf(query);
  const fixed: Fragment[] = [];
  let root = document.layOut(size, undefined, query.height ? undefined : fixed);
  if (!query.height) size = { ...size, height: Math.round(heightOf(root)) };
  // What is fixed to the foot of the viewport belongs at the foot of the whole page.
  if (fixed.length) root = document.layOut(viewportOf(query), undefined, undefined, size);
  const viewport = boxAt(0, 0, size.width, size.height);
  const plain = new Space(scaling(scale), scale);
  const area = selector ? plain.snapped(selectedArea(page, selector, root)) : viewport;
  const space = new Space(multiply(scaling(scale), translation(-area.left, -area.top)), scale);
  const background = over(document.canvasColor, groundOf(document, query));
  return {
    width: scaledSide(area.right - area.left, scale),
    height: scaledSide(area.bottom - area.top, scale),
    background,
    document: painting.meaningOf && meanings.factsOf([[root, space.deviceFromPage]], undefined),
    async *displayList() {
      const refund = budget.loan(WALK_LIMITS);
      const canvas = document.canvasItems(root, area, viewport, space);
      yield canvas.concat(
        new FragmentPainter({ ...painting, viewport }).paint(root, space, [
          space.shape(pathOf(area), background),
          ...canvas,
        ]),
      );
      refund();
    },
  };
}
