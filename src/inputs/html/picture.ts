// From a parsed page to a picture: one sheet as a screen shows it, or the pages that it prints on.
import type { HtmlQuery } from '../../../schemas/query.js';
import type { Context } from '../../base/context.js';
import { Cascade } from '../../css/cascade/cascade.js';
import type { Medium } from '../../css/cascade/conditions.js';
import { StyledDocument } from '../../css/document.js';
import { type Element, elementsFrom } from '../../css/element.js';
import type { Picture } from '../../render/picture.js';
import { FontBook } from '../../text/font-book.js';
import { addFontFaces } from '../style-sheets.js';
import type { Submission } from '../submission.js';
import { PageImages } from './images.js';
import type { Markup } from './markup.js';
import { Meanings } from './meanings.js';
import { screenPicture, viewportOf } from './screen.js';
import { isTailwindScript, sheetsOf } from './sheets.js';
import type { Upload } from './upload.js';

const RUNS = /^(|module|(text|application)\/(x-)?(java|ecma)script|text\/babel)$/i;

const isScript = (element: Element): boolean =>
  element.name === 'script'
    ? RUNS.test(element.attributes.type?.trim() ?? '') && !isTailwindScript(element)
    : element.attributes.onload !== undefined;

export async function pagePicture(
  { root, quirks }: Markup,
  sent: Upload,
  submission: Submission,
  given: Context,
): Promise<Picture> {
  const query = submission.query as HtmlQuery;
  const context: Context = { ...given, subject: 'page' };
  const { warnings } = context;
  const isPdf = query.format === 'pdf';
  const printing = query.page !== undefined || (isPdf && !query.selector) ? await import('./print.js') : undefined;
  const elements = elementsFrom(root);
  const baseUrl = elements.find(({ name, attributes }) => name === 'base' && attributes.href)?.attributes.href;
  const upload = { ...sent, base: context.resources.addressOf(baseUrl ?? '') ?? sent.base };
  if (elements.some(isScript)) warnings.add('unsupported_feature', 'The page has scripts, which are never run.');
  const prefersDark = query.theme === 'dark';
  const viewport = printing ? printing.plainAreaOf(query) : viewportOf(query);
  const medium: Medium = {
    type: printing ? 'print' : 'screen',
    isDark: prefersDark,
    density: query.scale ?? 1,
    viewportOf: () => viewport,
    warnings,
  };
  const sheets = await sheetsOf(elements, upload, medium, query.tailwind ?? false, context);
  const fonts = new FontBook(context);
  await addFontFaces(sheets.fontFaces, fonts, upload.files, upload.base);
  const cascade = new Cascade(sheets, { fonts, prefersDark, hasQuirks: quirks === 'all' });
  cascade.setRoot(viewport);
  if (printing) cascade.setRoot(printing.firstAreaOf(cascade, query));
  const images = new PageImages(cascade, upload, query.scale ?? 1);
  await images.prepareSvg(elements);
  const document = new StyledDocument(root, cascade, images, quirks);
  await document.figures.open();
  context.resources.stopIfLacking();
  const meanings = new Meanings(elements, isPdf);
  const meaningOf = isPdf || query.format === 'svg' ? meanings.of : undefined;
  const page = {
    document,
    elements,
    meanings,
    painting: { context, figures: document.figures, svgEffects: images.svgEffects, meaningOf },
  };
  return printing ? printing.printedPicture(page, query) : screenPicture(page, query);
}
