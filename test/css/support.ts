import { createContext } from '../../src/base/context.js';
import { Cascade } from '../../src/css/cascade/cascade.js';
import { StyledDocument } from '../../src/css/document.js';
import { elementsFrom } from '../../src/css/element.js';
import { visitFragments } from '../../src/css/layout/fragment.js';
import { renderHtml } from '../../src/index.js';
import { parseHtml } from '../../src/inputs/html/parse-html.js';
import { sheetsOf } from '../../src/inputs/html/sheets.js';
import { FontBook } from '../../src/text/font-book.js';
import { pixelsOf } from '../support.js';

export const PLAIN = '<!doctype html><style>body { margin: 0; font: 16px/1.25 Arial }</style>';

/** The border box of each element that has an id, as `[x, y, width, height]`. */
export async function boxesOf(html, viewport = { width: 800, height: 600 }) {
  const context = createContext();
  const { root, quirks } = parseHtml(html, context.budget);
  const medium = { type: 'screen', isDark: false, viewportOf: () => viewport, warnings: context.warnings };
  const sheets = await sheetsOf(elementsFrom(root), { base: '' }, medium, false, context);
  const cascade = new Cascade(sheets, {
    fonts: new FontBook(context),
    prefersDark: false,
    hasQuirks: quirks === 'all',
  });
  cascade.setRoot(viewport);
  const boxes = {};
  visitFragments(
    new StyledDocument(root, cascade, {}, quirks).layOut(viewport),
    ({ box, role, width, height }, x, y) => {
      const id = box.element?.attributes.id;
      if (id && !box.pseudo && (role === 'box' || role === 'wrapper')) boxes[id] ??= [x, y, width, height];
    },
  );
  return boxes;
}

export async function drawHtml(html, options = {}, settings = {}) {
  const image = await renderHtml(PLAIN + html, { width: 100, height: 100, compression: 0, ...options }, settings);
  return { ...image, ...(await pixelsOf(image.bytes)), codes: image.warnings.map(({ code }) => code) };
}
