import type { Abilities } from '../vector/abilities.js';
import { decimal } from '../vector/numbers.js';
import { pageOf } from '../vector/page.js';
import type { Writer } from '../writer.js';
import { withUniqueIds } from './definitions.js';
import { Elements } from './elements.js';
import { hasFilter } from './filters.js';
import { colorAttributes, escaped } from './markup.js';

const NAMESPACES = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"';
const ABILITIES: Abilities = {
  hasFilter,
  hasGradient: () => true,
  hasPlusLighter: true,
  hasAnyJpeg: false,
  hasColoredMasks: true,
};

export const writeSvg: Writer<'svg'> = async (picture, { query: { scale = 1 }, onDrawn }, context) => {
  const page = await pageOf(picture, scale, ABILITIES, context);
  onDrawn();
  const [width, height] = [page.width, page.height].map((side) => decimal(side));
  const elements = new Elements(scale);
  const body = elements.of(page.marks);
  const head = `<svg ${NAMESPACES} width="${decimal(page.width * scale, 2)}" height="${decimal(page.height * scale, 2)}" viewBox="0 0 ${width} ${height}">\n`;
  const ground = page.background[3]
    ? `<rect width="${width}" height="${height}" ${colorAttributes('fill', 'fill-opacity', page.background)}/>\n`
    : '';
  const { title, text } = picture.description ?? {};
  const about = (title ? `<title>${escaped(title)}</title>\n` : '') + (text ? `<desc>${escaped(text)}</desc>\n` : '');
  return Buffer.from(withUniqueIds(`${head}${about}${elements.definitions}${ground}${body}</svg>\n`));
};
