// Paints a page: its own background and border, the canvas, the content, and then the boxes in its margins.
import type { Rgba } from '../../base/color.js';
import { type Affine, multiply, scaling, translation } from '../../geometry/2d/affine.js';
import { boxAt } from '../../geometry/2d/box.js';
import type { Item } from '../../render/2d/display-list.js';
import { Box } from '../boxes/box.js';
import { warnOfUndrawn } from '../cascade/left-out.js';
import type { StyledDocument } from '../document.js';
import { backgroundItems } from '../paint/backgrounds.js';
import { pathOf, Space, square } from '../paint/space.js';
import { FragmentPainter, type PaintSettings } from '../paint/stacking.js';
import { marginFragments } from './margin-boxes.js';
import { areaOf } from './page-styles.js';
import type { Page } from './paginate.js';

/** The content starts on a whole pixel, so that its edges stay sharp. */
export const deviceFromContent = ({ style: { margins }, zoom }: Page, scale: number): Affine =>
  multiply(translation(Math.round(margins[3] * scale), Math.round(margins[0] * scale)), scaling(scale * zoom));

export function pageItems(
  page: Page,
  count: number,
  document: StyledDocument,
  painting: Omit<PaintSettings, 'viewport'>,
  scale: number,
  ground: Rgba,
): Item[] {
  const { style, content, zoom } = page;
  const [sheet, area] = [square(boxAt(0, 0, Math.ceil(style.width), Math.ceil(style.height))), areaOf(style)];
  const [outer, inner] = [new Space(scaling(scale), scale), new Space(deviceFromContent(page, scale), scale * zoom)];
  const frame = document.newLayout().edgesOf(new Box('block', style.style), style.width);
  if (frame.across || frame.down) warnOfUndrawn('The border or padding of @page', painting.context.warnings);
  const viewport = boxAt(0, 0, area.width / zoom, area.height / zoom);
  const canvas = inner.snapped(viewport);
  const under = [
    ...backgroundItems(
      style.style,
      { clip: () => sheet, origin: () => sheet, viewport: sheet, text: () => [] },
      painting.figures,
      outer,
    ),
    ...(document.canvasColor[3] ? [inner.shape(pathOf(canvas), document.canvasColor)] : []),
    ...document.canvasItems(content, canvas, viewport, inner),
  ];
  const inMargins = new FragmentPainter({ ...painting, viewport: sheet, meaningOf: undefined });
  return under.concat(
    new FragmentPainter({ ...painting, viewport }).paint(content, inner, [
      outer.shape(pathOf(sheet), ground),
      ...under,
    ]),
    marginFragments(page, count, document).flatMap((fragment) => inMargins.paint(fragment, outer)),
  );
}
