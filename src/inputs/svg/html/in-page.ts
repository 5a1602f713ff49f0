// SVG as a page of HTML uses it: as a file, in place, and for the clips, masks and filters of its boxes.
import type { Figure } from '../../../css/boxes/box.js';
import type { FigureSource } from '../../../css/boxes/figures.js';
import type { Cascade } from '../../../css/cascade/cascade.js';
import { changedStyle } from '../../../css/cascade/style.js';
import type { Element } from '../../../css/element.js';
import type { PaintSettings } from '../../../css/paint/stacking.js';
import { multiply, translation } from '../../../geometry/2d/affine.js';
import { Blend } from '../../../render/kernels/constants.js';
import type { FontBook } from '../../../text/font-book.js';
import type { SideFiles } from '../../side-files.js';
import { maskUrlOf } from '../clips.js';
import { DEPTH_OF_A_FILE, type Setting, SvgDocument } from '../document.js';
import { withEffects } from '../effects.js';
import { figureOf, inlineFigure } from '../figures.js';
import { openSvg, prepareForeign } from '../open.js';
import type { State } from '../state.js';
import { boxOfSize, sizeOf } from '../units.js';
import { Walker } from '../walker.js';
import { isAnimation } from '../xml/element.js';

export const figureOfFile = async (
  bytes: Uint8Array,
  fonts: FontBook,
  setting: Pick<Setting, 'files' | 'path'>,
  scale: number,
): Promise<Figure> => figureOf(await openSvg(bytes, fonts, { ...setting, depth: DEPTH_OF_A_FILE }), scale);

export async function svgInPage(
  elements: Element[],
  cascade: Cascade,
  files: SideFiles | undefined,
  path: string,
  scale: number,
): Promise<{ figureOf: FigureSource['inlineSvg']; effects: PaintSettings['svgEffects'] }> {
  const { fonts } = cascade.settings;
  const own = elements.filter(({ space }) => space === 'svg');
  if (own.some(isAnimation)) (await import('../smil/end-state.js')).endAnimations(own, fonts.context);
  const document = new SvgDocument(elements[0], cascade, fonts, { files, path, opened: new Map(), prepareForeign });
  await document.load(own);
  return {
    figureOf: (element, style) => inlineFigure(document, element, style, scale),
    effects(items, given, box, deviceFromPage) {
      // The box's own painter does the rest.
      const style = changedStyle(given, {
        opacity: 1,
        mixBlendMode: Blend.Normal,
        backdropFilter: [],
        clipPath: given.clipPath !== 'none' && 'url' in given.clipPath ? given.clipPath : 'none',
        maskImage: maskUrlOf(given)[0] === '#' ? given.maskImage : ['none'],
      });
      const [viewport, deviceFromUser] = [sizeOf(box), multiply(deviceFromPage, translation(box.left, box.top))];
      const state: State = {
        style,
        deviceFromUser,
        viewport,
        purpose: 'paint',
        host: undefined,
        backdrop: undefined,
        depth: 0,
      };
      return withEffects(items, { state, boxOf: () => boxOfSize(viewport) }, new Walker(document, scale));
    },
  };
}
