import { type Affine, IDENTITY } from '../../geometry/2d/affine.js';
import { boxAt, transformBox } from '../../geometry/2d/box.js';
import { Path } from '../../geometry/2d/path.js';
import { PLAIN_STROKE } from '../../geometry/2d/stroke.js';
import type { Abilities } from '../vector/abilities.js';
import type { Mark, Page } from '../vector/marks.js';
import { decimal, matrixText } from '../vector/numbers.js';
import { pageOf } from '../vector/page.js';
import type { Writer } from '../writer.js';
import { boxText, Content } from './content.js';
import { addFonts } from './fonts.js';
import { addImages } from './images.js';
import { Objects } from './objects.js';
import { hasGradient } from './shadings.js';

const POINTS_A_PIXEL = 0.75;
/** Some readers refuse a longer page, unless it is measured in a larger unit. */
const LONGEST_PAGE = 14_400;
const ABILITIES: Abilities = {
  hasFilter: () => false,
  hasGradient,
  hasPlusLighter: false,
  hasAnyJpeg: true,
  hasColoredMasks: false,
};

function groundOf({ width, height, scale, background: color }: Page): Mark[] {
  const path = new Path().rect(0, 0, width * scale, height * scale);
  const fill = { paint: { kind: 'color', color }, opacity: color[3] } as const;
  const plain = { deviceFromPath: IDENTITY, isEvenOdd: false, strokeStyle: PLAIN_STROKE, antialias: true };
  return color[3] ? [{ kind: 'path', path, fill, ...plain }] : [];
}

/** Those within a link come later, and so lie over it. */
function linksOf(marks: Mark[], pageFromDevice: Affine): string[] {
  return marks.flatMap((mark) => {
    if (mark.kind !== 'group') return [];
    const inner = linksOf(mark.marks, pageFromDevice);
    if (!mark.link) return inner;
    const action = `/A<</S/URI/URI(${mark.link.replace(/[()\\]/g, '\\$&')})>>`;
    return [
      `<</Type/Annot/Subtype/Link/Rect${boxText(transformBox(pageFromDevice, mark.box))}/Border[0 0 0]${action}>>`,
      ...inner,
    ];
  });
}

export const writePdf: Writer<'pdf'> = async (picture, { query: { scale = 1 }, onDrawn }, context) => {
  const page = await pageOf(picture, scale, ABILITIES, context);
  onDrawn();
  const unit = Math.ceil((Math.max(page.width, page.height) * POINTS_A_PIXEL) / LONGEST_PAGE);
  const [width, height, pixel] = [page.width, page.height, 1 / scale].map((side) => (side * POINTS_A_PIXEL) / unit);
  const pageFromDevice: Affine = [pixel, 0, 0, -pixel, 0, height];
  const objects = new Objects();
  const [imageOf, codeOf] = [await addImages(page.marks, objects, context.budget), await addFonts(page.marks, objects)];
  const content = new Content(
    { objects, imageOf, codeOf, cells: new Map() },
    boxAt(0, 0, picture.width, picture.height),
    pageFromDevice,
  );
  const stream = objects.addStream(
    '',
    `${matrixText(pageFromDevice)} cm\n${content.of([...groundOf(page), ...page.marks])}`,
  );
  const links = linksOf(page.marks, pageFromDevice).map((link) => objects.add(link));
  const pages = objects.reserve();
  const entries = [
    `/Type/Page/Parent ${pages}/MediaBox[0 0 ${decimal(width)} ${decimal(height)}]/Contents ${stream}${content.resources}`,
    '/Group<</S/Transparency/I true/CS/DeviceRGB>>',
    unit > 1 ? `/UserUnit ${unit}` : '',
    links.length ? `/Annots[${links.join(' ')}]` : '',
  ];
  objects.set(pages, `<</Type/Pages/Count 1/Kids[${objects.add(`<<${entries.join('')}>>`)}]>>`);
  return objects.toFile(objects.add(`<</Type/Catalog/Pages ${pages}/ViewerPreferences<</PrintScaling/None>>>>`));
};
