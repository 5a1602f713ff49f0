// The bundled fonts for emoji and for the scripts that the main families lack. Each is in slices by Unicode range, and
// neither a slice nor a list of ranges is read until a character needs it.
import { readFileSync } from 'node:fs';
import { brotliDecompressSync } from 'node:zlib';
import { packageFile } from '../base/package.js';
import { type Face, facesOf } from './font-sources.js';
import { isInRanges, NORMAL_STRETCH } from './sfnt.js';

const FAMILIES = {
  arabic: ['Noto Sans Arabic'],
  devanagari: ['Noto Sans Devanagari'],
  bengali: ['Noto Sans Bengali'],
  tamil: ['Noto Sans Tamil'],
  thai: ['Noto Sans Thai'],
  telugu: ['Noto Sans Telugu'],
  kannada: ['Noto Sans Kannada'],
  malayalam: ['Noto Sans Malayalam'],
  gujarati: ['Noto Sans Gujarati'],
  gurmukhi: ['Noto Sans Gurmukhi'],
  sinhala: ['Noto Sans Sinhala'],
  ethiopic: ['Noto Sans Ethiopic'],
  khmer: ['Noto Sans Khmer'],
  lao: ['Noto Sans Lao'],
  myanmar: ['Noto Sans Myanmar'],
  sc: ['Noto Sans SC', 'Noto Sans CJK SC'],
  tc: ['Noto Sans TC', 'Noto Sans CJK TC'],
  jp: ['Noto Sans JP', 'Noto Sans CJK JP'],
  kr: ['Noto Sans KR', 'Noto Sans CJK KR'],
  emoji: ['Noto Color Emoji', 'emoji'],
};

export type NotoFamily = keyof typeof FAMILIES;
export const NOTO_FAMILIES = Object.entries(FAMILIES) as [NotoFamily, string[]][];

const loaded = new Map<NotoFamily, Face[]>();

export function notoFaces(family: NotoFamily): Face[] {
  const known = loaded.get(family);
  if (known) return known;
  const read = (name: string): Buffer => readFileSync(packageFile(`dist/fonts/${family}/${name}`));
  const isColor = family === 'emoji';
  const slices: number[][] = JSON.parse(read('ranges.json').toString());
  const faces = slices.flatMap((ranges, i) =>
    facesOf(
      [
        {
          index: 0,
          families: FAMILIES[family],
          weights: isColor ? [400, 400] : [100, 900],
          isItalic: false,
          stretch: NORMAL_STRETCH,
          isColor,
          covers: (codePoint) => isInRanges(ranges, codePoint),
        },
      ],
      () => brotliDecompressSync(read(`${i}.br`), { chunkSize: 2 ** 20 }),
    ),
  );
  // The commonest characters are in the last slices, and a later slice wins where two overlap.
  loaded.set(family, faces.reverse());
  return faces;
}

/** The family whose forms a language uses, where several have the same characters. */
export function familyFor(lang = ''): NotoFamily | undefined {
  if (/^(ar|fa|ur|ps|sd|ug|ckb)\b/i.test(lang)) return 'arabic';
  if (/^zh.*-(hant|tw|hk|mo)\b/i.test(lang) && !/-hans\b/i.test(lang)) return 'tc';
  return ({ zh: 'sc', ja: 'jp', ko: 'kr', bn: 'bengali' } as const)[lang.toLowerCase().split('-')[0] as 'zh'];
}
