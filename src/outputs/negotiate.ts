// The format that an Accept header prefers.
import { DOCUMENT_TYPES, FORMATS, type Format, isBitmap } from './formats.js';

/** Java sends this when its caller has said nothing. */
const NO_REAL_WISH = /^text\/html, ?image\/gif, ?image\/jpeg, ?\*/;
/** A wildcard gets the first of these that is not refused. */
const PREFERRED: Format[] = ['png', 'webp', 'jpeg'];

/** A browser names these whatever it is asking for, so its order says nothing of this picture. */
const FROM_A_BROWSER = /(image\/(webp|apng|svg\+xml)|text\/html).*\*\/\*/;

/** What is known of the picture. */
export interface Needs {
  canServe(format: Format): boolean;
  isAnimated: boolean;
}

export function negotiate(accept: string, offersSvg: boolean, needs?: Needs): Format {
  const header = accept.toLowerCase();
  const ranges = (NO_REAL_WISH.test(header) ? [] : header.split(',')).map((entry) => ({
    type: entry.split(';')[0].trim(),
    weight: Number(/;\s*q=([\d.]+)/.exec(entry)?.[1] ?? 1),
  }));
  const types = new Map(Object.entries(FORMATS).map(([name, { mediaType }]) => [name as Format, mediaType]));
  if (offersSvg) types.set('svg', DOCUMENT_TYPES.svg);
  const wishes = [...new Set([...PREFERRED, ...types.keys()])].map((format) => {
    // The narrowest range that matches counts.
    const [named, ...wild] = [types.get(format), 'image/*', '*/*'].map((type) =>
      ranges.findIndex((range) => range.type === type),
    );
    const weight = ranges[[named, ...wild].find((index) => index >= 0) ?? -1]?.weight;
    // At equal weight, a named type beats a wildcard, and an earlier one a later.
    return { format, weight: weight === undefined ? 0 : weight || -1, place: named < 0 ? ranges.length : named };
  });
  wishes.sort((a, b) => b.weight - a.weight || a.place - b.place);
  const [best] = wishes;
  if (best.weight < 0) return 'png';
  const able = wishes.filter(({ format, weight }) => (weight > 0 || !best.weight) && (needs?.canServe(format) ?? true));
  const moving = able.find(
    ({ format, weight, place }) =>
      needs?.isAnimated &&
      isBitmap(format) &&
      FORMATS[format].animates &&
      ((ranges.length > 0 && FROM_A_BROWSER.test(header)) || (weight === best.weight && place < ranges.length)),
  );
  // If none can serve, the caller hears why the one that it wanted most cannot.
  return (moving ?? able[0] ?? best).format;
}
