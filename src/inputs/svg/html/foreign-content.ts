// Makes the boxes of the HTML in a `foreignObject`, and opens its images. It is loaded only for a file that has one.

import { linkOf } from '../../../css/boxes/box.js';
import { BoxBuilder } from '../../../css/boxes/build.js';
import { Figures } from '../../../css/boxes/figures.js';
import type { Element } from '../../../css/element.js';
import { LayoutEngine } from '../../../css/layout/engine.js';
import { positioned } from '../../../css/layout/positioning.js';
import { Space } from '../../../css/paint/space.js';
import { FragmentPainter } from '../../../css/paint/stacking.js';
import type { ForeignContent, SvgDocument } from '../document.js';
import { figureOf, inlineFigure } from '../figures.js';
import { boxOfSize } from '../units.js';

export async function foreignContentOf(element: Element, document: SvgDocument): Promise<ForeignContent> {
  const { cascade, fonts } = document;
  const figures = new Figures({
    open: async (url) => {
      await document.openImage(url);
      const image = document.imageAt(url);
      return image && figureOf(image, 1);
    },
    inlineSvg: (svg, style) => inlineFigure(document, svg, style, 1),
  });
  const root = new BoxBuilder(cascade, figures).blockWithin(element, cascade.styleInPlace(element));
  await figures.open();
  const layout = new LayoutEngine(fonts);
  return (size, deviceFromPort, scale) => {
    const viewport = boxOfSize(size);
    const fragment = positioned(layout, layout.fragmentOf(root, { container: size, ...size }), viewport);
    const meaningOf = (box: Parameters<typeof linkOf>[0]) => (linkOf(box) ? { link: linkOf(box) } : undefined);
    return new FragmentPainter({ context: fonts.context, figures, viewport, meaningOf }).paint(
      fragment,
      new Space(deviceFromPort, scale),
    );
  };
}
