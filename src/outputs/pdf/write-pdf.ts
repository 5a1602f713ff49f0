import { type Affine, IDENTITY } from '../../geometry/2d/affine.js';
import { boxAt } from '../../geometry/2d/box.js';
import { Path } from '../../geometry/2d/path.js';
import { PLAIN_STROKE } from '../../geometry/2d/stroke.js';
import { warnOfBlank } from '../../render/frames.js';
import type { Abilities } from '../vector/abilities.js';
import type { Mark, Page } from '../vector/marks.js';
import { decimal, matrixText } from '../vector/numbers.js';
import { pageOf, sizeOf } from '../vector/page.js';
import type { ImageFiles } from '../vector/rasters.js';
import type { Writer } from '../writer.js';
import { Content } from './content.js';
import { Fonts } from './fonts.js';
import { Images } from './images.js';
import { Navigation } from './navigation.js';
import { Objects, textString } from './objects.js';
import { hasGradient } from './shadings.js';
import { StructureTree, type TaggedStream } from './structure.js';

const POINTS_A_PIXEL = 0.75;
/** Some readers refuse a longer page, unless it is measured in a larger unit. */
const LONGEST_PAGE = 14_400;
const BYTES_A_PAGE = 100_000;
const ABILITIES: Abilities = {
  hasFilter: () => false,
  hasGradient,
  hasPlusLighter: false,
  hasAnyJpeg: true,
  hasTintedImages: true,
  hasColoredMasks: false,
};

function groundOf({ width, height, scale, background: color }: Page): Mark[] {
  const path = new Path().rect(0, 0, width * scale, height * scale);
  const fill = { paint: { kind: 'color', color }, opacity: color[3] } as const;
  const plain = { deviceFromPath: IDENTITY, isEvenOdd: false, strokeStyle: PLAIN_STROKE, antialias: true };
  return color[3] ? [{ kind: 'path', path, fill, ...plain }] : [];
}

function geometryOf(page: Pick<Page, 'width' | 'height'>, scale: number): { entries: string; pageFromDevice: Affine } {
  const unit = Math.ceil((Math.max(page.width, page.height) * POINTS_A_PIXEL) / LONGEST_PAGE);
  const [width, height, pixel] = [page.width, page.height, 1 / scale].map((side) => (side * POINTS_A_PIXEL) / unit);
  return {
    entries: `/MediaBox[0 0 ${decimal(width)} ${decimal(height)}]${unit > 1 ? `/UserUnit ${unit}` : ''}`,
    pageFromDevice: [pixel, 0, 0, -pixel, 0, height],
  };
}

export const writePdf: Writer<'pdf'> = async (picture, { query: { scale = 1 }, onDrawn }, context) => {
  const facts = picture.document;
  const [pictures, abilities] = [facts?.pages ?? [picture], { ...ABILITIES, hasInnerLinks: Boolean(facts) }];
  const objects = new Objects();
  const [images, fonts, tree, list] = [
    new Images(objects, context.budget),
    new Fonts(objects),
    new StructureTree(objects),
    objects.reserve(),
  ];
  const document = { objects, imageOf: images.referenceOf, codeOf: fonts.codeOf, cells: new Map(), tree };
  const placed = pictures.map((each) => ({ ...geometryOf(sizeOf(each, scale), scale), reference: objects.reserve() }));
  const navigation = new Navigation(placed, facts, objects, tree, context.warnings);
  const files: ImageFiles = new Map();
  let hasMarks = false;
  // Each page is written before the next is drawn, so that a long document is never held whole.
  for (const [i, each] of pictures.entries()) {
    context.budget.reserve(BYTES_A_PAGE, 'pages');
    const page = await pageOf(each, scale, abilities, context, files);
    if (i === pictures.length - 1) onDrawn();
    hasMarks ||= page.marks.length > 0;
    await images.add(page.marks);
    await fonts.add(page.marks);
    const { reference, entries, pageFromDevice } = placed[i];
    const tagged: TaggedStream | undefined = facts && { page: reference };
    const content = new Content(
      document,
      boxAt(0, 0, Math.round(page.width * scale), Math.round(page.height * scale)),
      pageFromDevice,
      tagged,
    );
    const stream = objects.addStream(
      '',
      `${matrixText(pageFromDevice)} cm\n${content.of([...groundOf(page), ...page.marks])}`,
    );
    const links = navigation.linksOf(page.marks, placed[i]);
    const more = `${links.length ? `/Annots[${links.join(' ')}]` : ''}${tagged?.key === undefined ? '' : `/StructParents ${tagged.key}/Tabs/S`}`;
    objects.set(
      reference,
      `<</Type/Page/Parent ${list}${entries}/Contents ${stream}${content.resources}/Group<</S/Transparency/I true/CS/DeviceRGB>>${more}>>`,
    );
  }
  if (picture.paper && !hasMarks) warnOfBlank(context);
  await fonts.finish();
  objects.set(
    list,
    `<</Type/Pages/Count ${pictures.length}/Kids[${placed.map(({ reference }) => reference).join(' ')}]>>`,
  );
  const catalog = [
    `/Type/Catalog/Pages ${list}/ViewerPreferences<</PrintScaling/None${facts?.title ? '/DisplayDocTitle true' : ''}>>`,
    facts?.lang ? `/Lang${textString(facts.lang)}` : '',
    tree.finish(),
    navigation.addBookmarks(),
  ];
  return objects.toFile(
    objects.add(`<<${catalog.join('')}>>`),
    facts?.title ? objects.add(`<</Title${textString(facts.title)}>>`) : undefined,
  );
};
