// What the engine may ask of the service: fonts, images, limits and warnings.

import { isUtf8 } from 'node:buffer';
import type { ChartQuery } from '../../../schemas/query.js';
import { cached } from '../../base/cached.js';
import { clockOf } from '../../base/clock.js';
import { parseColor } from '../../base/color.js';
import { asBuffer, fromWindows1252, toUtf8, tryBytesOfDataUri } from '../../base/encoding.js';
import { quote, type RequestError } from '../../base/errors.js';
import { overFixedLimit } from '../../base/limits.js';
import { polygonsOf } from '../../geometry/2d/polygons.js';
import { openInField } from '../../images/in-field.js';
import { sharp } from '../../images/sharp.js';
import type { FontBook } from '../../text/font-book.js';
import { measureText, type TextStyle, textPath } from '../../text/layout.js';
import { svgBytesOf } from '../svg/detect.js';
import { openSvg } from '../svg/open.js';
import { ownSizeOf } from '../svg/picture.js';
import type { Host } from './host.js';
import { localeOf } from './locale.js';

const MOST_ROWS = 1e6;
/** A row of a few fields, or the item that draws it with its bounds. */
const BYTES_A_ROW = 320;
const FEW_ROWS = 4096;

function styleOf(font: string): TextStyle {
  const [, face = '', size = 0, fontFamily] = /^(.*?)(\S+)px (.*)$/s.exec(font) ?? [];
  const weight = /\b\d+\b/.exec(face)?.[0] ?? (face.includes('bold') ? 700 : face.includes('lighter') ? 100 : 400);
  const fontStyle = /italic|oblique/.test(face) ? 'italic' : 'normal';
  return { fontFamily, fontSize: Number(size), fontWeight: Number(weight), fontStyle };
}

/** As SVG shows it. */
const onOneLine = (text: string): string => text.replace(/[ \t\r\n]+/g, ' ');

export function hostFor(fonts: FontBook, query: ChartQuery): Host {
  const { budget, warnings, resources } = fonts.context;
  const widths = new Map<string, number>();
  // The text is counted again when it is drawn, and a label that is cut to fit is measured many times.
  const uncounted = <T>(work: () => T): T => budget.refunding(['textLength'], work);
  const bytesAt = (url: string, what: string, remedy: string): Uint8Array | undefined => {
    const address = resources.addressOf(url);
    if (address) return resources.find(address)?.bytes;
    const bytes = tryBytesOfDataUri(url);
    if (!bytes)
      warnings.add(
        'external_reference',
        `${what} ${quote(url)} is left out, as unlisted URLs and paths are never opened. ${remedy}`,
      );
    return bytes;
  };
  return {
    budget,
    clock: clockOf(query),
    hasNow: query.now !== undefined,
    locale: query.locale === undefined ? undefined : localeOf(query.locale),
    warn: (code, message) => warnings.add(code, message),
    spendRows(count, counts, weight = 1) {
      if (count * weight > MOST_ROWS) throw overFixedLimit(counts, count, MOST_ROWS / weight);
      if (count * weight > FEW_ROWS) budget.reserve(count * weight * BYTES_A_ROW, `the ${counts}`);
    },
    refuseCount(...reasons) {
      throw overFixedLimit(...reasons);
    },
    checkColor(text) {
      try {
        if (!/^(none|currentcolor|)$/i.test(text)) parseColor(text, '');
      } catch (error) {
        warnings.add('invalid_value', (error as RequestError).errors?.[0].message as string);
      }
    },
    textWidth: (text, font) =>
      cached(widths, `${font}\n${text}`, () =>
        uncounted(() => measureText(onOneLine(text), styleOf(font), fonts).width),
      ),
    polygonsOf: (path, view, style) => polygonsOf(path, view, style, budget),
    textOutline: (text, font) => uncounted(() => textPath(onOneLine(text), styleOf(font), fonts)),
    textAt(url) {
      const bytes = bytesAt(url, 'The data at', 'Give it inline, as "values".');
      const text = bytes && asBuffer(toUtf8(bytes));
      return text && (isUtf8(text) ? text.toString() : fromWindows1252(text));
    },
    async imageSize(url) {
      const bytes = bytesAt(url, 'The image', 'Use a data: URI.');
      if (!bytes) return undefined;
      const svg = svgBytesOf(bytes, budget);
      if (svg) return ownSizeOf(await openSvg(svg, fonts));
      const refund = budget.loan(['imagePixels']);
      return openInField(bytes, '', budget).finally(refund);
    },
    async pngDataUri(pixels, width, height) {
      const png = sharp(Buffer.from(pixels), { raw: { width, height, channels: 4 } }).png({ compressionLevel: 1 });
      return `data:image/png;base64,${(await png.toBuffer()).toString('base64')}`;
    },
    atob,
    btoa,
  };
}
